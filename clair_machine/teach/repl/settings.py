"""The commands that change what a session works on: definitions, files, the semantics and its world."""

import json
import os
import re
from collections.abc import Iterator
from itertools import islice

from clair_machine.base.errors import ClairError, LimitError, Source, clipped, did_you_mean, printable
from clair_machine.base.files import STANDARD_STREAM, file_at, name_for, name_of, read_lines, writing
from clair_machine.base.phrases import counted
from clair_machine.programs.definitions import NAME, normalised
from clair_machine.programs.language import semantics_of
from clair_machine.programs.names import can_be_named
from clair_machine.seam import table
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import Definition
from clair_machine.seam.signs import is_trace, read_input
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import STEP, Session
from clair_machine.trace.comparing import Divergence
from clair_machine.trace.reading import traces_if_any
from clair_machine.trace.records import Header, Trace, record
from clair_machine.trace.replay import replay
from clair_machine.trace.reporting import describe
from clair_machine.trace.writing import write_trace

_DEFINITION = re.compile(rf"\s*({NAME.pattern})\s*=")
_FILE_AND_MORE = re.compile(r"""(?:"([^"]*)"|'([^']*)'|(\S+))\s*(.*)""", re.DOTALL)
_COMPACT = "--compact"


@command("let", "[NAME = TERM]", needs_terms=True)
def let(session: Session, argument: Argument) -> None:
    """Name a term for later use, or list the names.

    The name stands for the term as it was written: it is put in when a later term is read, and takes no step. A
    function is still shown by that name. The list also has the functions that the program's own lets have named.
    """
    reserved = semantics_of(session.language, "`:let`").notation.reserved
    if not argument.text:
        for name in session.definitions:
            _show_definition(session, name)
        timeline = session.loaded
        own = timeline.names_at(timeline.position)[len(timeline.given_names) :] if timeline else ()
        for defined in own:
            session.screen.say(session.narrator.definition(defined))
        if not (session.definitions or own):
            session.tell("no name is defined: write `:let name = term`")
        return
    text = normalised(argument.source.text)
    if (found := _DEFINITION.match(text)) is None:
        raise ClairError("expected a name, `=` and a term", hint="for example, :let id = \\x:Nat. x")
    if (name := found[1]) in reserved:
        raise ClairError(f"`{name}` is a reserved word", hint="choose another name")
    head, equals, rest = argument.source.text.partition("=")
    source = argument.source._replace(text=re.sub(".", " ", head + equals) + rest)
    session.definitions[name] = session.read_term(source)
    _show_definition(session, name)


def _show_definition(session: Session, name: str) -> None:
    narrator = Narrator(session.language, session.narrator.view._replace(names=()))
    session.screen.say(narrator.aside(f"{clipped(name, 30)} =", session.definitions[name]))


def functions_for(session: Session, source: Source) -> list[Definition]:
    """The functions that `:let` has named, for an entry that mentions one of its names."""
    if "expand" not in session.language.traits.shared_flags or not session.definitions.keys() & NAME.findall(
        source.text
    ):
        return []
    return [Definition(name, term) for name, term in session.definitions.items() if can_be_named(term)]


@command("expand", "[on|off]", needs_terms=True)
def expand(session: Session, argument: Argument) -> None:
    """Switch between functions' names and their text.

    A function that `let`, `let rec` or `:let` named is shown by that name. The machine has no such names: it holds a
    copy of the whole function in each place, as this shows.
    """
    if "expand" not in session.language.traits.shared_flags:
        raise ClairError(f"{session.language.name} has no named functions")
    session.expand = argument.choice("setting", ["on", "off"]) == "on" if argument.text else not session.expand
    session.tell("functions are written out" if session.expand else "functions are shown by their names")
    if session.loaded:
        session.show()


@command("load", "FILE [NAME]")
def load(session: Session, argument: Argument) -> None:
    """Open a program, or a trace where it diverges.

    A trace is replayed, and opened just before the first step at which this machine differs from it. Of a file with
    many traces, it opens the one called NAME, or else the first that diverges, or else the first.
    """
    found = _FILE_AND_MORE.fullmatch(argument.text)
    if found is None or os.path.isfile(_path(argument.text)):  # noqa: PTH113 (Path raises for a long name)
        path, wanted = _path(argument.text), ""
    else:
        path, wanted = _path(found[1] or found[2] or found[3] or ""), found[4]
    with table.limits_for(table.language_named(table.name_by_suffix(path, session.chosen))):
        source = read_input(path)
    open_source(session, source, path, wanted)


def _path(text: str) -> str:
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1]
    if not text or text == STANDARD_STREAM or "\0" in text:
        raise ClairError("expected the name of a file")
    return os.path.expanduser(text)  # noqa: PTH111 (Path's version raises for an unknown user)


def open_source(session: Session, source: Source, path: str, wanted: str = "", semantics: str | None = None) -> None:
    """`semantics`, when given, overrides a program's own `#semantics` line."""
    if (traces := traces_if_any(source)) is not None:
        _open_trace(session, traces, source.name, wanted)
        return
    if wanted:
        raise ClairError(f"{source.name} is a program, so it has no trace called `{clipped(wanted)}`")
    language = table.language_named(semantics or table.name_by_suffix(path, session.chosen))
    options = session.options_for(language)._replace(semantics=semantics, path=file_at(path))
    with table.limits_for(language):
        session.begin(language.read(source, options)._replace(name=name_for(path)))
    session.show()


def _open_trace(session: Session, traces: Iterator[Trace], file: str, wanted: str) -> None:
    header, divergence, replayed = _first_divergence(traces, file, wanted)
    session.use_own_order()
    session.begin(header.program)
    if divergence is None:
        which = "this trace agrees" if replayed == 1 else f"all {replayed:,} traces agree"
        session.tell(f"{which} with this machine; here is the start of {clipped(header.name)}")
    else:
        session.screen.say(describe(header, divergence, ("recorded", "this machine"), session.screen.width()))
        session.timeline.go_forward(divergence.step - 1)
        session.tell(f"opened after step {session.timeline.position:,}, the last term on which both agree", STEP)
    session.show()


def _first_divergence(traces: Iterator[Trace], file: str, wanted: str) -> tuple[Header, Divergence | None, int]:
    """Also how many traces were replayed."""
    first, replayed, others = None, 0, []
    for trace in traces:
        if wanted and trace.header.name != wanted:
            others.append(trace.header.name)
            continue
        first, replayed = first or trace.header, replayed + 1
        if divergence := replay(trace):
            return trace.header, divergence, replayed
    if first is None:
        raise ClairError(f"{file} has no trace called `{clipped(wanted)}`", hint=did_you_mean(wanted, others))
    return first, None, replayed


@command("save", f"[{_COMPACT}] FILE")
def save(session: Session, argument: Argument) -> None:
    """Write the trace of the whole reduction.

    It is what `clair trace` writes: from the program to its ending, wherever you are in it. It replaces an older
    trace, but no other file.
    """
    timeline = session.timeline
    if timeline.picks:
        message = f"a trace holds only the steps of the {session.language.name} semantics, and you picked others"
        raise ClairError(message, hint=f"`:goto {min(timeline.picks) - 1}` returns to before the first of them")
    text, compact = re.subn(rf"(^|\s){_COMPACT}(\s|$)", "", argument.text)
    path = _path(text.strip())
    if os.path.isfile(path) and not all(is_trace(line.text) for line in islice(read_lines(path), 1)):  # noqa: PTH113
        raise ClairError(f"{name_of(path)} is no trace, and would be lost", hint="name another file")
    header = Header.of(timeline.program, max(session.fuel, timeline.furthest))
    with writing(path) as stream:
        ending = write_trace(record(header, compact=bool(compact)), stream.write)
    session.tell(f"saved {counted(ending.steps, 'step')}, ending as {ending.outcome}, in {name_of(path)}")
    if isinstance(ending.error, LimitError):
        raise ending.error


@command("semantics", "[LANGUAGE]")
def semantics(session: Session, argument: Argument) -> None:
    """Show or switch the semantics.

    `lean` is what CLAIR's Lean sources compute, oddities and all. `extended` mends them and adds the rest of the
    language. The program starts again under the new one. The other languages are chosen in the same way.
    """
    name = argument.choice("semantics", table.LANGUAGES) if argument.text else session.language.name
    session.tell(f"the semantics is {name}")
    if argument.text:
        session.chosen = name
        _restart(session, name)


def _restart(session: Session, name: str) -> None:
    language = table.language_named(name)
    if (world := session.options_for(language).world) is not None:
        language = language.in_world(world)
    is_same, session.language = name == session.language.name, language
    if session.loaded and (language.teaching.admits(session.loaded.program.term) or is_same):
        program, moral, names = session.loaded.program, session.moral, session.loaded.given_names
        session.begin(program._replace(language=language) if language.teaching.admits(program.term) else program, names)
        session.moral = moral
        session.tell("at the start", STEP)
        session.show()
    elif session.loaded:
        session.loaded = None
        session.tell(f"the program is put away, since it uses more than the {name} semantics has")


@command("world", "[FILE|none]", needs_terms=True)
def world(session: Session, argument: Argument) -> None:
    """Show or change what `valid` and `use` know.

    FILE is TOML, as for --world. The program starts again in the new world.
    """
    if argument.text:
        if "world" not in session.language.traits.shared_flags:
            raise ClairError(f"`:world FILE` does not suit {session.language.name}")
        loaded = None if argument.text == "none" else table.load_world(session.language, _path(argument.text))
        session.options = session.options._replace(world=loaded)
    given = session.options_for(session.language).world
    known = (given if argument.text else session.language.world or given) or {}
    for key, value in known.items():
        session.tell(printable(f"{key} = {json.dumps(value, ensure_ascii=False)}"))
    if not known:
        session.tell("the world is empty: nothing has changed, and no time has passed")
    if argument.text:
        _restart(session, session.language.name)
    if known and session.language.world is None:
        session.tell(f"no rule of the {session.language.name} semantics looks at it")
