"""A trace as a `Subject`: the program that it starts from, under the trace's own settings."""

from clair_machine.base.errors import ClairError
from clair_machine.seam import table
from clair_machine.seam.subject import Opening, Subject
from clair_machine.trace.reading import traces_if_any


def subject_in(opening: Opening) -> Subject:
    """`--fuel` outranks the trace's. So do `--semantics` and `--world`, where the language takes a world file."""
    source, options = opening.source, opening.options
    traces = traces_if_any(source)
    assert traces is not None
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
