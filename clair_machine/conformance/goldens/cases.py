"""Pairs programs with their goldens, by the names of their files."""

import os
from collections.abc import Collection
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import from_system, name_of
from clair_machine.seam import table
from clair_machine.seam.findings import Code, Finding, place_in

_NO_GOLDEN = Code("no-golden", "A file with the suffix of another language has no golden.", fails_goldens=True)

GOLDEN = ".trace.jsonl"
PROGRAM = table.LANGUAGES[table.DEFAULT].suffix


class Case(NamedTuple):
    """A program and its golden, of which at least one exists.

    They are `x.clair` and `x.trace.jsonl`. In any other language the golden keeps the suffix, as in `x.ar.trace.jsonl`.
    """

    folder: Path
    stem: str
    """The way from the folder to the golden, without `.trace.jsonl`."""
    keeps_suffix: bool = False
    lacks: Literal["program", "golden"] | None = None
    """What was absent when the folder was listed."""
    is_named: bool = False
    """Whether the user named one of its files, and not just a folder."""
    shows_folder: bool = False
    """Whether its name begins with the folder, as it must among the cases of several."""
    former: "Case | None" = None
    """The orphan that holds its golden, if the program was renamed."""

    @property
    def name(self) -> str:
        way = (self.folder / self.stem).as_posix() if self.shows_folder else self.stem
        return from_system(way).encode(errors="replace").decode()

    @property
    def program(self) -> Path:
        return self.folder / (self.stem if self.keeps_suffix else self.stem + PROGRAM)

    @property
    def golden(self) -> Path:
        return self.folder / (self.stem + GOLDEN)

    @property
    def world(self) -> Path | None:
        """Where the program's world would be, if its language has worlds."""
        suffix = _world_suffix(table.name_by_suffix(self.program))
        return None if suffix is None else self.program.with_name(self.program.stem + suffix)

    @property
    def may_be_foreign(self) -> bool:
        """Other tools use the suffixes of the other languages too, so a file with no golden may be no program."""
        return self.keeps_suffix and self.lacks == "golden" and not self.is_named and self.former is None


def cases_among(folder: Path, files: Collection[str]) -> list[Case]:
    """The cases that these files make, in order. Each file is given as the way to it from `folder`."""
    programs, goldens = ({file.removesuffix(end) for file in files if file.endswith(end)} for end in (PROGRAM, GOLDEN))
    suffixes = tuple(table.suffixes()[1:])
    others = {file for file in files if file.endswith(suffixes)} - programs
    present = programs | others
    return [
        Case(folder, stem, stem in others, "golden" if stem not in goldens else None if stem in present else "program")
        for stem in sorted(present | goldens)
    ]


def owner_of(folder: Path, file: str) -> Case | None:
    """The case whose world the file would be, going by its name. The case need not exist."""
    for name, entry in table.LANGUAGES.items():
        ending = _world_suffix(name)
        if ending and file.endswith(ending):
            stem = file.removesuffix(ending)
            return Case(folder, stem) if entry.suffix == PROGRAM else Case(folder, stem + entry.suffix, True)
    return None


@cache
def _world_suffix(language: str) -> str | None:
    return table.world_suffix(table.language_named(language))


def unchecked_file(path: Path, reason: str = "has no golden, and was not checked") -> Finding:
    """The finding for a file that may be a program, and has no golden."""
    hint = "record a program's golden with --update, or move what is no program out of the folder"
    return _NO_GOLDEN.finding(f"this file {reason}", place_in(name_of(path)), hint)


def is_there(path: Path) -> bool:
    """A broken link or a pipe is refused, and never taken for a file that is absent."""
    if os.path.lexists(path) and not os.path.isfile(path):  # noqa: PTH113 (it never raises)
        raise ClairError(f"{name_of(path)} is not a file that can be read")
    return os.path.lexists(path)
