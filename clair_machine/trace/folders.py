"""Lists the files beneath a folder, following symbolic links."""

import os
from collections import deque
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import STANDARD_STREAM, name_of
from clair_machine.seam.findings import Code, Finding, place_in, report

_LINK_SKIPPED = Code("link-skipped", "A symbolic link leads nowhere, or to a folder that holds it.", fails_goldens=True)


class Listing(NamedTuple):
    files: list[Path]
    """All that is not a folder, broken links too."""
    loops: list[Path]
    """The ways to a folder that was listed already, or that holds the link itself."""
    findings: list[Finding]


def listing(root: Path, *, hidden: bool) -> Listing:
    """Lists each folder once. Links are followed last, so a folder keeps its own name if it has one beneath `root`."""
    found = Listing([], [], [])
    seen: set[Path] = set()
    pending = deque([root])
    while pending:
        folder = pending.popleft()
        real = Path(os.path.realpath(folder))
        if real in seen:
            found.loops.append(folder)
        elif folder != root and _leads_up(folder, real, root):
            found.loops.append(folder)
            found.findings.append(_skipped(folder, "leads to a folder that holds it"))
        else:
            seen.add(real)
            _list(folder, hidden, found, pending)
    return found


def _leads_up(folder: Path, real: Path, root: Path) -> bool:
    """Following such a link would take in the neighbours of the folder that was asked for, or the whole disk."""
    return any(Path(os.path.realpath(below)).is_relative_to(real) for below in (folder.parent, root))


def _list(folder: Path, hidden: bool, found: Listing, pending: deque[Path]) -> None:
    try:
        with os.scandir(folder) as scan:
            entries = sorted((entry for entry in scan if hidden or entry.name[0] != "."), key=lambda entry: entry.name)
        for entry in entries:
            path = folder / entry.name
            if entry.is_dir(follow_symlinks=False):
                pending.appendleft(path)
            elif entry.is_symlink() and os.path.isdir(path):  # noqa: PTH112 (it never raises)
                pending.append(path)
            else:
                found.files.append(path)
                if entry.is_symlink() and not os.path.exists(path):  # noqa: PTH110
                    found.findings.append(_skipped(path, "leads nowhere"))
    except OSError as error:
        raise ClairError(f"cannot read the folder {name_of(folder)}: {(error.strerror or '').lower()}") from None


def _skipped(link: Path, reason: str) -> Finding:
    message = f"this link {reason}, and was not followed"
    return _LINK_SKIPPED.finding(message, place_in(name_of(link)), "point it elsewhere, or delete it")


def trace_files(paths: Iterable[str]) -> list[str | Path]:
    """The paths, with each folder replaced by the `.jsonl` files beneath it."""
    files: list[str | Path] = []
    for path in paths:
        if path == STANDARD_STREAM or not Path(path).is_dir():
            files.append(path)
            continue
        found = listing(Path(path), hidden=True)
        report(*found.findings)
        traces = sorted(file for file in found.files if file.name.endswith(".jsonl"))
        if not traces:
            raise ClairError(f"{name_of(path)} holds no .jsonl file, so there is nothing to compare")
        files += traces
    return files
