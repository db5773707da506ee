"""Recovers the settings of a golden that is about to be written again, even from a damaged file."""

from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, LimitError, Source
from clair_machine.base.files import name_of, read_lines
from clair_machine.base.json_text import load_json
from clair_machine.base.phrases import listed
from clair_machine.trace.conflicts import is_marker, without_ancestor
from clair_machine.trace.reading import header_from
from clair_machine.trace.records import Header

_CHOOSE = "keep one side, as with `git checkout --ours` or `--theirs`, and run --update again"


class Salvaged(NamedTuple):
    header: Header | None
    compact: bool | None


def salvaged(path: Path, *, settle: bool, force: bool = False) -> Salvaged:
    """The first header and form that can be read. With `settle`, the sides of a merge conflict must agree.

    With `force` the golden's fuel and form are not kept, so the sides may differ in those.
    """
    headers: list[Header | None] = []
    forms: dict[bool, None] = {}
    conflicted = False
    try:
        for source in without_ancestor(read_lines(path)):
            if is_marker(source):
                conflicted = True
            elif '"format"' in source.text and "clair-trace" in source.text:
                headers.append(_header(source))
            elif (compact := _is_compact(source)) is not None:
                forms[compact] = None
    except LimitError:
        raise  # it may be sound, and must not be replaced for being large
    except ClairError:
        pass
    if conflicted and settle:
        _check_agreement(path, headers, len(forms), force)
    return Salvaged(next(filter(None, headers), None), next(iter(forms), None))


def _header(source: Source) -> Header | None:
    try:
        return header_from(source)
    except LimitError:
        raise
    except ClairError:
        return None


def _is_compact(source: Source) -> bool | None:
    """None if the line does not tell."""
    try:
        line: Any = load_json(source)
    except LimitError:
        raise
    except ClairError:
        return None
    if isinstance(line, dict) and "step" in line:
        return line.get("term") is None and line.get("change") is None
    if isinstance(line, dict) and "outcome" in line and line.get("steps") == 0:
        return line.get("term") is not None
    return None


def _check_agreement(path: Path, headers: list[Header | None], forms: int, force: bool) -> None:
    sides = [header for header in headers if header]
    if not sides or len(sides) < len(headers):
        raise ClairError(f"{name_of(path)} has a merge conflict, and a header in it cannot be read", hint=_CHOOSE)
    first = sides[0]
    differs = {
        "fuel": not force and any(side.fuel != first.fuel for side in sides),
        "semantics": any(side.language.name != first.language.name for side in sides),
        "world": any((side.language.world or {}) != (first.language.world or {}) for side in sides),
        "form (full or compact)": not force and forms > 1,
    }
    if disputed := [setting for setting in differs if differs[setting]]:
        message = f"{name_of(path)} has a merge conflict whose sides differ in their {listed(disputed, 'and')}"
        raise ClairError(message, hint=_CHOOSE)
