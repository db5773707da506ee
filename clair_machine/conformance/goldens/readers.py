"""Finds the programs that read a file, such as a CSV file."""

import os
from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from clair_machine.base.errors import ClairError
from clair_machine.base.files import from_system, opened, read_source
from clair_machine.conformance.goldens.cases import PROGRAM, Case, owner_of
from clair_machine.seam import table
from clair_machine.seam.findings import Findings
from clair_machine.seam.options import Options


def readers_of(files: Iterable[Path]) -> dict[Path, list[Path]]:
    """The programs that read each file, among those in its own folder and below the current one.

    The file need not exist any more. The tree is walked once, and only a program that mentions the file is parsed.
    """
    identities = {file: _identity(file) for file in files}
    if not identities:
        return {}
    readers: dict[Hashable, list[Path]] = {identity: [] for identity in identities.values()}
    programs, links = _programs_and_links({file.parent for file in identities})
    names: dict[str, set[Hashable]] = {}
    for path in (*identities, *links):
        identity = _identity(path)
        if identity in readers:
            names.setdefault(_as_written(path.name), set()).add(identity)
            owner = owner_of(path.parent, path.name)
            if owner and path not in identities:  # a world file that is a link to a shared one
                readers[identity].append(owner.program)
    for program in programs:
        for identity in _read_by(program, names) & readers.keys():
            readers[identity].append(program)
    return {file: readers[identity] for file, identity in identities.items()}


def _identity(path: Path) -> Hashable:
    """What all the paths to one file have in common."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _as_written(name: str) -> str:
    """The part of a file's name that a string literal holds as it is, with no escape."""
    return from_system(name).replace("\\", '"').rpartition('"')[2].casefold()


def _programs_and_links(folders: Collection[Path]) -> tuple[list[Path], list[Path]]:
    """Those in the folders and below the current one. What is hidden, or cannot be listed, is left out."""
    programs, links, suffixes = set(), set(), tuple(table.suffixes())
    entries = (entry for folder in folders for entry in _entries(folder))
    for entry in chain(entries, _entries_below_here()):
        if entry.name.endswith(suffixes):
            programs.add(Path(entry.path))
        elif entry.is_symlink():
            links.add(Path(entry.path))
    return sorted(programs), sorted(links)


def _entries_below_here() -> Iterator[os.DirEntry[str]]:
    pending: list[str] = [os.curdir]
    while pending:
        for entry in _entries(pending.pop()):
            if entry.is_dir(follow_symlinks=False):
                pending.append(entry.path)
            else:
                yield entry


def _entries(folder: str | Path) -> Iterator[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as scan:
        yield from (entry for entry in scan if not entry.name.startswith("."))


def _read_by(program: Path, names: dict[str, set[Hashable]]) -> set[Hashable]:
    """The files that a program reads, if it mentions one of the names."""
    text = _text_of(program).casefold()
    mentioned = {identity for name in names if name in text for identity in names[name]}
    if not mentioned:
        return set()
    options = Options(unchecked=True, path=program)
    try:
        with Findings(), table.limits_for(table.language_for(options)):  # the check that follows gives the findings
            return set(map(_identity, table.read(read_source(program), options).files))
    except ClairError:
        # The file may be what broke it. Without a golden, though, it may be no program at all.
        case = Case(program.parent, program.name.removesuffix(PROGRAM))
        return mentioned if os.path.lexists(case.golden) else set()


def _text_of(program: Path) -> str:
    with suppress(ClairError):
        if os.path.isfile(program):  # noqa: PTH113 (it never raises)
            with opened(program) as stream:
                return stream.read()
    return ""
