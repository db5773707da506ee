"""What a language states about itself, as data: its files, its flags, its defaults and its words."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.seam.options import Flag, World


class Wording(NamedTuple):
    """The few words in which the tools' sentences differ between languages."""

    noun: str = "state"
    finished: str = "Finished"
    unfinished: str = "with more to do"
    how_to_begin: str = "type a program, or `:load` one"
    how_to_step: str = "Enter takes the next step."
    at_the_end: str = "The run is finished: no step is left to take."
    entries: str = "Type a program, and press Enter for each step."
    """What can be typed in the REPL: a sentence, and then any lines of examples."""
    about_rules: str = "each step is one of these rules"
    derivation: str = ""
    """How `:why` orders what it shows."""


class WorldFile(NamedTuple):
    """The kind of file that holds a program's world."""

    suffix: str
    """How its name ends, when it lies beside the program."""
    load: Callable[[str | Path], World]


class Traits(NamedTuple):
    suffix: str
    wording: Wording = Wording()
    keywords: Collection[str] = ()
    """For highlighting and completion."""
    flags: tuple[Flag, ...] = ()
    shared_flags: Collection[str] = ()
    """Which of `--syntax`, `--unchecked`, `--world`, `--indices`, `--expand` and `--calls` suit it, less the dashes."""
    default_fuel: int = DEFAULT_FUEL
    source_limit: int | None = None
    """Its own default for the limit on source text."""
    records_changes: bool = True
    """Whether a trace holds each step's `change` and the run's `answer`. Otherwise it holds each whole state."""
    self_contained: bool = True
    """Whether it runs in pure Python, with no other program such as a prover. The playground offers only those."""
    world_file: WorldFile | None = None
