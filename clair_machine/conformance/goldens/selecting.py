"""Finds the cases that the user's files and folders stand for."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.conformance.goldens.cases import PROGRAM, Case, cases_among, is_there
from clair_machine.conformance.goldens.documents import is_document
from clair_machine.seam import table
from clair_machine.seam.options import World
from clair_machine.trace.caveats import Caveat, Kind
from clair_machine.trace.folders import listing


class Contents(NamedTuple):
    cases: list[Case]
    caveats: list[Caveat]
    """Those that belong to no case."""
    loops: list[Path]
    """The links to folders that must not be entered."""


def contents_of(paths: Sequence[Path], given_world: World | None = None, *, recording: bool = False) -> Contents:
    """Each case once. A file that may be another tool's is only a caveat, unless we are `recording`."""
    found = Contents([], [], [])
    beside: dict[Path, dict[str, Case]] = {}
    for path in paths:
        if path.is_dir():
            _add_folder(found, path, given_world, recording)
        else:
            _add_file(found, path, beside, given_world)
    cases = found.cases
    if len(paths) > 1 or beside:
        cases = _each_once(case._replace(shows_folder=True) for case in cases)
    if any(case.lacks for case in cases):
        cases = _with_renames(cases, (case for by_name in beside.values() for case in by_name.values()))
    if not recording:
        found.caveats.extend(Caveat(Kind.NO_GOLDEN, name_of(case.program)) for case in cases if case.may_be_foreign)
        cases = [case for case in cases if not case.may_be_foreign]
    if not cases:
        message = "none of these files is a program or a golden, so there is nothing to compare"
        raise ClairError("\n  ".join([message, *(caveat.text for caveat in found.caveats)]))
    return Contents(cases, list(dict.fromkeys(found.caveats)), found.loops)


def _world_suffix() -> str:
    return table.world_suffix(table.language_named(table.DEFAULT)) or ""


def _add_folder(found: Contents, folder: Path, given_world: World | None, recording: bool) -> None:
    """Hidden files and folders are left out: editors and other tools keep their own things there."""
    paths, loops, caveats = listing(folder, hidden=False)
    files = sorted(path.relative_to(folder).as_posix() for path in paths)
    cases = [case for case in cases_among(folder, files) if not is_document(case)]
    if all(case.may_be_foreign and not recording for case in cases):
        message = f"{name_of(folder)} holds no {PROGRAM} file and no golden, so there is nothing to compare"
        if any(file.endswith(PROGRAM) for file in files):
            message = f"{name_of(folder)} holds belief documents and no program, so there is nothing to compare"
        lines = [message, *(caveat.text for caveat in caveats), *(name_of(case.program) for case in cases)]
        raise ClairError("\n  ".join(lines), hint="record goldens with --update" if cases else None)
    stems, end, suffixes = {case.stem for case in cases}, _world_suffix(), tuple(table.suffixes()[1:])
    hidden_by_clair = {case.stem for case in cases if not case.keeps_suffix}  # x.ar.clair has the golden of x.ar
    for file in files:
        if file.endswith(end) and file.removesuffix(end) not in stems and not _holds(folder / file, given_world):
            caveats.append(Caveat(Kind.STRAY_WORLD, name_of(folder / file)))
        elif file.endswith(suffixes) and file in hidden_by_clair:
            caveats.append(Caveat(Kind.NO_GOLDEN, name_of(folder / file)))
    found.cases.extend(cases)
    found.caveats.extend(caveats)
    found.loops.extend(loops)


def _add_file(found: Contents, path: Path, beside: dict[Path, dict[str, Case]], given_world: World | None) -> None:
    """A program, its golden and its world file each stand for the case, even one that has just been deleted."""
    if path.parent not in beside:
        beside[path.parent] = _cases_by_file(path.parent)
    if case := beside[path.parent].get(path.name):
        found.cases.extend([] if is_document(case) else [case._replace(is_named=True)])
    elif not os.path.lexists(path):
        kind = "" if path.suffix else "the folder "
        raise ClairError(f"cannot read {kind}{name_of(path)}: no such file or directory")
    elif not (path.name.endswith(_world_suffix()) and _holds(path, given_world)):
        found.caveats.append(Caveat(Kind.NO_CASE, name_of(path)))


def _cases_by_file(folder: Path) -> dict[str, Case]:
    try:
        names = [path.name for path in folder.iterdir() if not path.is_dir()]
    except OSError as error:
        raise ClairError(f"cannot read the folder {name_of(folder)}: {(error.strerror or '').lower()}") from None
    by_file: dict[str, Case] = {}
    suffixes, world = tuple(table.suffixes()[1:]), _world_suffix()
    for case in cases_among(folder, names):
        by_file |= dict.fromkeys((case.program.name, case.golden.name, case.stem + world), case)
        if case.lacks == "program" and case.stem.endswith(suffixes):
            by_file[case.stem] = case
    return by_file


def _holds(path: Path, world: World | None) -> bool:
    """Whether this is the world that `--world` gave, which needs no program of its own."""
    if world is None:
        return False
    try:
        return is_there(path) and table.load_world(table.language_named(table.DEFAULT), path) == world
    except ClairError:
        return False


def _place(case: Case) -> tuple[str, str]:
    return os.path.realpath(case.golden.parent), case.golden.name


def _each_once(cases: Iterable[Case]) -> list[Case]:
    by_place: dict[tuple[str, str], Case] = {}
    for case in cases:
        first = by_place.setdefault(place := _place(case), case)
        by_place[place] = first._replace(is_named=first.is_named or case.is_named)
    return list(by_place.values())


def _with_renames(cases: list[Case], neighbours: Iterable[Case]) -> list[Case]:
    """Makes one case of each renamed program and its golden. One of the two may be a neighbour of a named file."""
    from clair_machine.conformance.goldens.renames import renames

    candidates = [case for case in cases if case.lacks]
    if others := [case._replace(shows_folder=True) for case in neighbours if case.lacks]:
        candidates = _each_once(candidates + others)
    joined = {side: new._replace(former=old) for new, old in renames(candidates) for side in (new, old)}
    claimed = {joined[case].former for case in cases if case.lacks == "golden" and case in joined}
    return [joined.get(case, case) for case in cases if case not in claimed]
