"""The program that a command is given: FILE, `-` or `-e TEXT`, and the options on how to read it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from attrs import frozen

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import (
    STANDARD_STREAM,
    file_at,
    from_system,
    is_one_of,
    name_for,
    name_of,
    source_from,
)
from clair_machine.cli import language_flags, terminal
from clair_machine.cli.options import Command
from clair_machine.seam import table
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import SYNTAXES, Options, World
from clair_machine.seam.signs import read_input
from clair_machine.seam.subject import Opening, Subject

if TYPE_CHECKING:
    from clair_machine.programs.reading import TermProgram
    from clair_machine.trace.records import Trace

_WORLD_FILE, _OUTPUTS = "clair.world_file", "clair.outputs"


class _LanguageName(click.Choice[str]):
    """A choice among the languages as they are when the command runs, since a test may add one."""

    def __init__(self) -> None:
        self.case_sensitive = True

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(table.LANGUAGES)


def semantics(help: str) -> Callable[[Command], Command]:
    return click.option("--semantics", type=_LanguageName(), help=help)


def _world(context: click.Context, _option: click.Parameter, path: str | None) -> World | None:
    if path is None:
        return None
    context.meta[_WORLD_FILE] = path
    return table.load_world(table.language_named(table.DEFAULT), path)


def world(help: str = "A TOML file that conditions are tested against.") -> Callable[[Command], Command]:
    return click.option("--world", metavar="FILE", callback=_world, help=help)


def reading(command: Command) -> Command:
    """Adds the options on how to read programs. The command gets them as `reading`."""

    @click.option("--syntax", type=click.Choice(SYNTAXES), help="The notation of the input (default: detect it).")
    @semantics("The language. It overrides the file's suffix and its #semantics line.")
    @click.option("--unchecked", is_flag=True, help="Admit confidences outside [0, 1].")
    @world()
    @wraps(command)
    def with_reading(syntax: str | None, semantics: str | None, unchecked: bool, world: Any, **arguments: Any) -> Any:
        return command(reading=Options(semantics, world, syntax, unchecked, language_flags.given_flags()), **arguments)

    return with_reading


@frozen
class Input:
    """FILE, `-` or `-e TEXT`, not yet read."""

    file: str | None
    text: str | None
    reading: Options

    @property
    def given(self) -> bool:
        return self.file is not None or self.text is not None

    @property
    def name(self) -> str:
        """What messages call it."""
        return "<-e>" if self.file is None else name_of(self.file)

    @property
    def options(self) -> Options:
        """The options for reading it, with its path and the person at the terminal, if there is one."""
        has_person = self.file != STANDARD_STREAM and terminal.is_attended()
        return self.reading._replace(path=file_at(self.file), console=terminal.Person() if has_person else None)

    def language(self) -> Language[Any]:
        """The language that `--semantics` or the suffix picks. A `#semantics` line may still pick its sibling."""
        return table.language_for(self.options)

    def source(self) -> Source:
        if self.text is not None:
            return source_from(from_system(self.text), self.name)
        if self.file is None:
            raise click.UsageError("Give a FILE, or - for standard input, or -e TEXT.")
        with table.limits_for(self.language()):
            return read_input(self.file)

    def program(self, source: Source | None = None) -> Program:
        """Pass `source` if it was read already, since standard input can be read only once."""
        self.check_flags(self.language())
        program = table.read(source or self.source(), self.options, name_for(self.file or STANDARD_STREAM))
        protect_inputs(program.files)
        return program

    def subject(self, fuel: int | None = None, block: int | None = None) -> Subject:
        """Opens it as something to ask about, whatever kind of input it is."""
        source = self.source()
        self._protect_from_flags()
        name = name_for(self.file or STANDARD_STREAM)
        return table.open_subject(Opening(source, self.options, name, fuel, block))

    def term_program(self, source: Source | None = None, feature: str | None = None) -> "TermProgram":
        """The program, for a command or a `feature` that belongs to CLAIR. Any other language is refused."""
        from clair_machine.programs.language import semantics_of, term_program

        feature = feature or f"`clair {click.get_current_context().command_path.partition(' ')[2]}`"
        semantics_of(self.language(), feature)
        return term_program(self.program(source), feature)

    def traces(self, source: Source) -> "Iterator[Trace] | None":
        """The traces in `source`, or None if it is a program."""
        from clair_machine.trace.reading import traces_if_any

        return traces_if_any(source)

    def check_flags(self, language: Language[Any]) -> None:
        """Refuses the flags that mean nothing to the language, and outputs that would replace an input."""
        table.refuse_unsuited(language, self.reading)
        self._protect_from_flags()

    def _protect_from_flags(self) -> None:
        for name in language_flags.given_outputs():
            protect(self.reading.flags[name], self.file, f"--{name}")

    def protect_from(self, output: str) -> None:
        protect(output, self.file)


def protect(output: str, file: str | None = None, flag: str = "-o") -> None:
    """Refuses an output that would replace `file`, the world, or a file that a language's flag names."""
    named = [
        value for name, value in language_flags.given_flags().items() if type(value) is str and f"--{name}" != flag
    ]
    meta = click.get_current_context().meta
    meta.setdefault(_OUTPUTS, {})[flag] = output  # the program may name more inputs, once it is read
    _refuse_if_among(output, filter(None, (file, meta.get(_WORLD_FILE), *named)), flag)


def protect_inputs(files: Collection[Path]) -> None:
    """Refuses any output so far that would replace one of these files."""
    for flag, output in click.get_current_context().meta.get(_OUTPUTS, {}).items():
        _refuse_if_among(output, files, flag)


def _refuse_if_among(output: str, files: Iterable[str | Path], flag: str) -> None:
    if is_one_of(output, files):
        raise ClairError(f"{name_of(output)} is an input, and would be lost", hint=f"name another file after {flag}")


def program_input(command: Command) -> Command:
    """Adds FILE, `-e` and the options of `reading`. The command gets them as `given`."""

    @click.argument("file", required=False)
    @click.option("-e", "text", metavar="TEXT", help="The program itself, in place of FILE.")
    @reading
    @wraps(command)
    def with_input(file: str | None, text: str | None, reading: Options, **arguments: Any) -> Any:
        if file is not None and text is not None:
            raise click.UsageError("Give FILE or -e TEXT, not both.")
        return command(given=Input(file, text, reading), **arguments)

    return with_input
