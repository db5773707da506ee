"""Tells what format a file has, which files belong with it, and which commands give its verdict."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tests.slips import formats
from tests.slips.formats import Format

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent.parent / "examples"
SAMPLES = HERE / "samples"

_BELIEF = r"^[ \t>]*[a-z][\w.]*\s+-?[\d.]+\s+(?:⊕\s+)?(?:L\d+\s+)?@"


class TextOf(NamedTuple):
    """An argument that stands for the text of a file."""

    path: Path


Command = tuple[str | Path | TextOf, ...]


class Target(NamedTuple):
    """A file in which to make slips."""

    format: Format
    path: Path
    commands: tuple[Command, ...]
    """Together they give the verdict. Each gets `--json`."""
    files: tuple[Path, ...]
    """All that the commands read."""


def encoding_of(path: Path) -> str:
    with path.open("rb") as stream:
        return "utf-16" if stream.read(2) in (b"\xff\xfe", b"\xfe\xff") else "utf-8"


def read(path: Path) -> str:
    return path.read_bytes().decode(encoding_of(path), "surrogateescape")


def targets_in(paths: Iterable[Path]) -> list[Target]:
    """The targets in these files, in their companions, and in all files beneath these folders."""
    found: dict[Target, None] = {}
    for path in map(_absolute, paths):
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.is_file():
                found |= dict.fromkeys(_targets_of(file))
    return list(found)


def _absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def _targets_of(path: Path) -> Iterator[Target]:
    reader = _BY_SUFFIX.get(path.suffix.lower())
    if reader:
        yield from reader(path, read(path))


def _named_in(path: Path, pattern: str, text: str) -> list[Path]:
    """The files that a text names. One with an absolute path is left out, since a copy of it would not be read."""
    names = [name for name in re.findall(pattern, text) if not Path(name).is_absolute()]
    return [file for file in dict.fromkeys(_absolute(path.parent / name) for name in names) if file.is_file()]


def _through_owners(path: Path, pattern: str) -> Iterator[Target]:
    """The targets for a file that has no verdict of its own, from the programs beside it that read it."""
    for owner in sorted(path.parent.glob(pattern)):
        yield from (target for target in _targets_of(owner) if target.path == path)


def _clair(path: Path, text: str) -> Iterator[Target]:
    if re.search(_BELIEF, text, re.MULTILINE):
        yield Target(formats.DOCUMENT, path, (("check", path), ("explain", path)), (path,))
        return
    is_extended = re.search(r"^#semantics\s+extended", text, re.MULTILINE)
    format = formats.EXTENDED if is_extended else formats.LEAN
    # The world of x.clair is x.world.toml, or one that its comments name.
    worlds = [
        world
        for world in sorted(path.parent.glob("*.toml"))
        if world == path.with_suffix(".world.toml") or (is_extended and world.name in text)
    ]
    if not worlds:
        yield Target(format, path, (("run", path), ("check", path)), (path,))
    for world in worlds:
        commands = (("run", path, "--world", world), ("check", path, "--world", world))
        yield Target(format, path, commands, (path, world))
        yield Target(formats.WORLD, world, commands, (path, world))


def _markdown(path: Path, text: str) -> Iterator[Target]:
    blocks = re.split(formats.FENCE, text, flags=re.MULTILINE)[1::2]
    count = sum(bool(re.search(_BELIEF, block, re.MULTILINE)) for block in blocks)
    if count:
        explained = [("explain", path, "--block", str(block)) for block in range(1, count + 1)]
        yield Target(formats.MARKDOWN, path, (("check", path), *explained), (path,))


def _toml(path: Path, text: str) -> Iterator[Target]:
    if not re.search(r"^\s*\[agents", text, re.MULTILINE):
        yield from _through_owners(path, "*.clair")
        return
    documents = _named_in(path, r"""\bdocument\s*=\s*["']([^"'\n]+)""", text)
    commands, files = (("panel", path),), (path, *documents)
    yield Target(formats.PANEL, path, commands, files)
    yield from (Target(formats.PANEL_DOCUMENT, document, commands, files) for document in documents)


def _argon(path: Path, text: str) -> Iterator[Target]:
    tables = _named_in(path, r'\bfrom\s+"([^"\n]+)"', text)
    commands, files = (("run", path),), (path, *tables)
    yield Target(formats.ARGON, path, commands, files)
    yield from (Target(formats.CSV, table, commands, files) for table in tables)


def _plain(path: Path, _: str) -> Iterator[Target]:
    answers = path.with_suffix(".answers.json")
    if answers.is_file():
        commands = (("run", path, "--answers", answers),)
        yield Target(formats.PLAIN, path, commands, (path, answers))
        yield Target(formats.ANSWERS, answers, commands, (path, answers))
    else:
        yield Target(formats.PLAIN, path, (("run", path),), (path,))


def _json(path: Path, text: str) -> Iterator[Target]:
    if path.name.endswith(".answers.json"):
        yield from _through_owners(path, "*.plain")
    elif '"nodes"' in text:
        yield Target(formats.GRAPH, path, (("explain", path),), (path,))
    elif '"worlds"' in text:
        # The table of this formula depends on each atom at each world, and on the edges.
        valuation = text.partition('"valuation"')[2]
        atoms = dict.fromkeys(re.findall(r'"(\w+)"\s*:\s*["\d]', valuation)) or ["p"]
        formula = " & ".join(f"[]{atom} & []~{atom}" for atom in atoms)
        yield Target(formats.MODEL, path, (("cpl", "eval", formula, path, "--table"),), (path,))


def _homework(path: Path, _: str) -> Iterator[Target]:
    exercise = path.with_suffix(".clair")
    if exercise.is_file():
        yield Target(formats.HOMEWORK, path, (("grade", path, "--program", exercise),), (path, exercise))
    else:
        yield Target(formats.HOMEWORK, path, (("grade", path),), (path,))


_BY_SUFFIX = {
    ".clair": _clair,
    ".md": _markdown,
    ".toml": _toml,
    ".ar": _argon,
    ".csv": lambda path, _: _through_owners(path, "*.ar"),
    ".plain": _plain,
    ".json": _json,
    ".ftl": lambda path, _: [Target(formats.FORTHEL, path, (("run", path),), (path,))],
    ".cpl": lambda path, _: [Target(formats.FORMULA, path, (("cpl", "decide", TextOf(path)),), (path,))],
    ".jsonl": lambda path, _: [Target(formats.TRACE, path, (("conform", path),), (path,))],
    ".txt": _homework,
}
