"""A trace as a `Subject`: the program that it starts from, under the trace's own settings."""

from collections.abc import Iterator
from itertools import chain

from clair_machine.base.errors import ClairError
from clair_machine.seam import table
from clair_machine.seam.subject import Opening, Subject
from clair_machine.trace.reading import traces_if_any
from clair_machine.trace.records import Trace


def subject_in(opening: Opening) -> Subject:
    """`--fuel` outranks the trace's. So do `--semantics` and `--world`, where the language takes a world file."""
    source, options = opening.source, opening.options
    traces = traces_if_any(source)
    assert traces is not None
    if options.as_recorded:
        return _as_recorded(traces, opening)
    header = next(traces).header
    if next(traces, None):
        raise ClairError(f"{source.name} holds several traces, and only one run can be asked about")
    for flag in options.flags:
        raise ClairError(f"--{flag} does not suit a trace", hint="give the program's own file")
    language = header.language
    if "world" in language.traits.shared_flags:
        world = language.world if options.world is None else options.world
        other = table.language_named(options.semantics or language.name, world)
        if other.traits.suffix != language.traits.suffix:
            raise ClairError(f"{source.name} is a trace of {language.name}, which {other.name} cannot run")
        language = other
    fuel = header.fuel if opening.fuel is None else opening.fuel
    return language.subject(header.program._replace(language=language), opening._replace(fuel=fuel))


def _as_recorded(traces: Iterator[Trace], opening: Opening) -> Subject:
    """A language's flag is let through, since it may be meant for a program that the trace is compared with."""
    first = next(traces)
    header = first.header
    subject = header.language.subject(header.program, opening._replace(fuel=header.fuel))
    subject.noun = "a trace"
    subject.flags = [*subject.flags, *(f"--{flag}" for flag in opening.options.flags)]
    subject.traces = chain([first], traces)
    return subject
