"""What a user can ask of a language: how a program is read and run, and how its states are shown."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeAlias

World: TypeAlias = Mapping[str, Any]
"""What a run may know of the outside, as JSON. A trace's header holds it."""

SYNTAXES = ("ml", "sexpr", "lean", "json")
ENGINES = ("machine", "reference")
SCREENFUL = 300
"""As many parts of a state as a reader can take in."""


class Flag(NamedTuple):
    """A command-line option that one language adds to the shared commands."""

    name: str
    """Without the dashes. The value is `Options.flags[name]`, which is absent if the flag was not given."""
    help: str
    metavar: str | None = None
    """None for a switch. `N` is read as a whole number, `OUT` must not name an input, and all else is text."""
    commands: tuple[str, ...] | None = None
    """None for every command that reads a program."""
    repeats: bool = False


class Console(Protocol):
    """A person at a terminal, whom a run may ask."""

    def width(self) -> int: ...

    def say(self, text: str) -> None: ...

    def ask(self, prompt: str) -> str | None:
        """The line that was typed, or None at the end of input."""


class Options(NamedTuple):
    """How a program is to be read."""

    semantics: str | None = None
    """The language that the user named. It outranks the file's suffix and its `#semantics` line."""
    world: World | None = None
    syntax: str | None = None
    unchecked: bool = False
    flags: Mapping[str, Any] = {}
    path: Path | None = None
    """The program's file. Files that it names are found beside it, or else in the working folder."""
    console: Console | None = None
    definitions: Mapping[str, Any] = {}
    """The states that `:let` has named in the REPL."""
    as_recorded: bool = False
    """Whether a trace is opened for its own steps. Nothing then outranks its settings, and it may hold several runs."""


class Definition(NamedTuple):
    """A part of a state that a step gave a name to, such as a function. Later states may show it by that name."""

    name: str
    """No other definition of the run has it."""
    term: Any
    renamed: bool = False
    """Whether the program has another name for it, which was taken."""


class View(NamedTuple):
    """How a state is to be shown."""

    width: int | None = 80
    """None puts it on one line, where the language can."""
    budget: int | None = SCREENFUL
    """About how many nodes or lines to show, nearest to the focus. None shows everything."""
    indices: bool = False
    """Whether variables are shown as de Bruijn indices."""
    height: int | None = None
    """A narrator lowers the budget until a state has at most about this many lines."""
    names: tuple[Definition, ...] = ()
    """What may be shown by its name."""
    arrival: Any = None
    """The `Step` that led to the state, if the places where its values landed are to be marked."""
