"""Writes trials for a person: each as a small diff, and all as a tally."""

import difflib
import json
import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from tests.slips.trials import Fate, Trial, original, text_of

WIDTH = 100
MOST_SHOWN = 3


def account(trial: Trial) -> str:
    """Where the slip was made, the lines that it changed, and what came of it."""
    slip = trial.slip
    whole = text_of(slip.target).whole
    line = whole.count("\n", 0, slip.edit.start) + 1
    column = slip.edit.start - (whole.rfind("\n", 0, slip.edit.start) + 1)
    labels = " ".join([slip.target.format.name, slip.kind, *(f"[{code}]" for code in trial.codes)])
    lines = [f"{os.path.relpath(slip.target.path)}:{line}: {trial.fate}: {labels}"]
    for row in list(difflib.unified_diff(whole.splitlines(), slip.text().splitlines(), n=0))[2:]:
        if not row.startswith("@@"):
            lines.append(f"  {row[0]} {_around(row[1:], column)}")
    if trial.verdict is None:
        lines.extend(f"  {row}" for row in trial.crash.splitlines())
    elif trial.fate in (Fate.SILENT, Fate.FAILED):
        changes = list(dict.fromkeys(_changes(original(slip.target).values, trial.verdict.values, "")))
        lines.extend(f"  {change}" for change in changes[:MOST_SHOWN])
        if len(changes) > MOST_SHOWN:
            lines.append(f"  and {len(changes) - MOST_SHOWN} more")
    else:
        lines.extend(f"  {row}" for row in _new_headlines(trial)[:MOST_SHOWN])
    return "\n".join(lines)


def _new_headlines(trial: Trial) -> list[str]:
    known = original(trial.slip.target).stderr.splitlines()
    rows = dict.fromkeys(trial.verdict.stderr.splitlines())
    return [row for row in rows if row.startswith(("error", "warning", "note")) and row not in known]


def _around(text: str, column: int, width: int = WIDTH) -> str:
    """The part of a long text that is near a column."""
    start = max(0, min(column - width // 2, len(text) - width))
    before = "…" if start else ""
    after = "…" if start + width < len(text) else ""
    return before + text[start : start + width] + after


def _changes(before: Any, after: Any, way: str) -> Iterator[str]:
    """Names each part of a verdict that differs, with its two values."""
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _changes(before.get(key), after.get(key), f"{way}.{key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for old, new in zip(before, after, strict=True):
            yield from _changes(old, new, way)
    else:
        texts = [json.dumps(value, ensure_ascii=False) for value in (before, after)]
        column = next(at for at, (old, new) in enumerate(zip_longest(*texts)) if old != new)
        old, new = (_around(text, column, WIDTH // 2) for text in texts)
        yield f"{way.lstrip('.') or 'verdict'}: {old} → {new}"


def tally(trials: Sequence[Trial]) -> str:
    """A table with a row for each format and kind, and the commonest codes that caught its slips."""
    groups: dict[tuple[str, str], list[Trial]] = defaultdict(list)
    for trial in trials:
        groups[trial.slip.target.format.name, trial.slip.kind].append(trial)
    rows = [_row("format", "kind", list(Fate), "caught by")]
    for (format, kind), group in groups.items():
        codes = Counter(code for trial in group for code in trial.codes)
        caught_by = ", ".join(f"{code} {count}" for code, count in codes.most_common(MOST_SHOWN))
        rows.append(_row(format, kind, _counts(group), caught_by))
    rows.append(_row("all", f"{len(trials)} slips", _counts(trials), ""))
    return "\n".join(rows)


def _counts(trials: Sequence[Trial]) -> list[str]:
    counts = Counter(trial.fate for trial in trials)
    return [str(counts[fate] or "·") for fate in Fate]


def _row(format: str, kind: str, cells: list[str], rest: str) -> str:
    columns = " ".join(cell.rjust(len(fate)) for cell, fate in zip(cells, Fate, strict=True))
    return f"{format:15}{kind:19}{columns}  {rest}".rstrip()
