"""Finds the cases that the user's files and folders stand for."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.conformance.goldens.cases import (
    GOLDEN,
    PROGRAM,
    Case,
    cases_among,
    is_there,
    owner_of,
    unchecked_file,
)
from clair_machine.conformance.goldens.documents import is_document
from clair_machine.conformance.goldens.readers import readers_of
from clair_machine.seam import table
from clair_machine.seam.findings import Code, Finding, place_in
from clair_machine.seam.options import World
from clair_machine.trace.folders import listing

_NO_CASE = Code(
    "no-case", "A file that was named is no program or golden, and no program reads it.", fails_goldens=True
)
_STRAY_WORLD = Code("stray-world", "A world file has no program.", fails_goldens=True)
_STRAY_INPUT = Code("stray-input", "A file such as `x.answers.json` is named after a program that is not there.")


class Contents(NamedTuple):
    cases: list[Case]
    findings: list[Finding]
    """Those about files that belong to no case."""
    loops: list[Path]
    """The links to folders that must not be entered."""
    absent: list[Path]
    """The paths that are not there, and stand for no program."""

    def refuse_absent(self) -> None:
        """Raises an error that names the absent paths, if there are any."""
        if self.absent:
            hint = "a deleted file can be named only if a program reads it, or if its program or its golden is left"
            raise ClairError("\n".join(dict.fromkeys(map(_absence, self.absent))), hint=hint)


def contents_of(paths: Sequence[Path], given_world: World | None = None, *, recording: bool = False) -> Contents:
    """Each case once. A file that may be another tool's is only a finding, unless we are `recording`."""
    found = Contents([], [], [], [])
    beside: dict[Path, dict[str, Case]] = {}
    readers = readers_of(path for path in paths if not (path.is_dir() or _is_of_a_case(path.name)))
    for path in paths:
        if path.is_dir():
            _add_folder(found, path, given_world, recording)
        else:
            _add_file(found, path, readers.get(path, []), beside, given_world)
    cases = found.cases
    if len(paths) > 1 or beside:
        cases = _each_once(case._replace(shows_folder=True) for case in cases)
    if any(case.lacks for case in cases):
        cases = _with_renames(cases, (case for by_name in beside.values() for case in by_name.values()))
    if not recording:
        found.findings.extend(unchecked_file(case.program) for case in cases if case.may_be_foreign)
        cases = [case for case in cases if not case.may_be_foreign]
    if not cases:
        found.refuse_absent()
        message = "none of these files is a program or a golden, so there is nothing to compare"
        raise ClairError("\n  ".join([message, *map(_in_brief, found.findings)]))
    return found._replace(cases=cases, findings=list(dict.fromkeys(found.findings)))


def _absence(path: Path) -> str:
    if not path.parent.is_dir():
        return f"cannot read the folder {name_of(path.parent)}: no such file or directory"
    kind = "" if path.suffix else "the folder "
    return f"cannot read {kind}{name_of(path)}: no such file or directory"


def _in_brief(finding: Finding) -> str:
    return f"{finding.file}: {finding.message}"


def _is_of_a_case(file: str) -> bool:
    """Whether it is named as a program or a golden."""
    return file.endswith((GOLDEN, *table.suffixes()))


def _add_folder(found: Contents, folder: Path, given_world: World | None, recording: bool) -> None:
    """Hidden files and folders are left out: editors and other tools keep their own things there."""
    paths, loops, findings = listing(folder, hidden=False)
    files = sorted(path.relative_to(folder).as_posix() for path in paths)
    cases = [case for case in cases_among(folder, files) if not is_document(case)]
    if all(case.may_be_foreign and not recording for case in cases):
        message = f"{name_of(folder)} holds no {PROGRAM} file and no golden, so there is nothing to compare"
        if any(file.endswith(PROGRAM) for file in files):
            message = f"{name_of(folder)} holds belief documents and no program, so there is nothing to compare"
        lines = [message, *map(_in_brief, findings), *(name_of(case.program) for case in cases)]
        raise ClairError("\n  ".join(lines), hint="record goldens with --update" if cases else None)
    stems, suffixes = {case.stem for case in cases}, tuple(table.suffixes()[1:])
    hidden_by_clair = {case.stem for case in cases if not case.keeps_suffix}  # x.ar.clair has the golden of x.ar
    for file in files:
        owner = None if _is_of_a_case(file) else owner_of(folder, file)
        if owner and owner.stem not in stems and not _holds(folder / file, given_world):
            findings.append(_stray(_STRAY_INPUT if owner.keeps_suffix else _STRAY_WORLD, folder / file, owner))
        elif file.endswith(suffixes) and file in hidden_by_clair:
            findings.append(unchecked_file(folder / file))
    found.cases.extend(cases)
    found.findings.extend(findings)
    found.loops.extend(loops)


def _stray(code: Code, path: Path, owner: Case) -> Finding:
    message = f"there is no {name_of(owner.program)}, so this file was not used"
    return code.finding(message, place_in(name_of(path)), "name it after its program, or delete it")


def _add_file(
    found: Contents, path: Path, readers: list[Path], beside: dict[Path, dict[str, Case]], given_world: World | None
) -> None:
    """A program, its golden and each file that it reads stand for its case, even one that has just been deleted."""
    owner = None if _is_of_a_case(path.name) else owner_of(path.parent, path.name)
    cases = []
    for file in (owner.golden if owner else path, *readers):
        if file.parent not in beside:
            beside[file.parent] = _cases_by_file(file.parent)
        if file.name in beside[file.parent]:
            cases.append(beside[file.parent][file.name])
    found.cases.extend(case._replace(is_named=True) for case in cases if not is_document(case))
    if cases or (owner and _holds(path, given_world)):
        return
    if not os.path.lexists(path):
        found.absent.append(path)
    elif owner:
        found.findings.append(_stray(_NO_CASE, path, owner))
    else:
        message = "this is no program or golden, and no program was found that reads it"
        hint = "leave it out, or run the command in a folder that holds its programs"
        found.findings.append(_NO_CASE.finding(message, place_in(name_of(path)), hint))


def _cases_by_file(folder: Path) -> dict[str, Case]:
    try:
        names = [path.name for path in folder.iterdir() if not path.is_dir()]
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise ClairError(f"cannot read the folder {name_of(folder)}: {(error.strerror or '').lower()}") from None
    by_file: dict[str, Case] = {}
    suffixes = tuple(table.suffixes()[1:])
    for case in cases_among(folder, names):
        by_file |= dict.fromkeys((case.program.name, case.golden.name), case)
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
