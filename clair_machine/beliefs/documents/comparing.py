"""Tells which beliefs came, went or changed between two documents. Beliefs are paired by their ids."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, Source, printable
from clair_machine.base.json_values import Json
from clair_machine.base.numbers import brief_text, fraction_text
from clair_machine.base.phrases import counted
from clair_machine.beliefs.documents.errors import errors_of, refuse
from clair_machine.beliefs.documents.grammar import literal_of
from clair_machine.beliefs.documents.markdown import document_in
from clair_machine.beliefs.documents.reading import Belief
from clair_machine.beliefs.documents.warnings import gist
from clair_machine.beliefs.documents.writing import line_of
from clair_machine.seam.findings import report
from clair_machine.seam.signs import looks_like_document, looks_like_markdown

_UNREADABLE = ("syntax", "duplicate-id")
"""The errors that would hide a belief from the comparison. A document with any other can still be compared."""


class Changed(NamedTuple):
    before: Belief
    after: Belief
    fields: tuple[str, ...]


class Difference(NamedTuple):
    """The order of beliefs, premises and conditions does not count, and neither do comments."""

    came: list[Belief]
    went: list[Belief]
    changed: list[Changed]

    def __bool__(self) -> bool:
        return bool(self.came or self.went or self.changed)


def difference(old: Mapping[str, Belief], new: Mapping[str, Belief]) -> Difference:
    pairs = [(old[id], belief) for id, belief in new.items() if old.get(id, belief) != belief]
    return Difference(
        came=[belief for id, belief in new.items() if id not in old],
        went=[belief for id, belief in old.items() if id not in new],
        changed=[Changed(*pair, fields) for pair in pairs if (fields := _differing(*pair))],
    )


def _differing(before: Belief, after: Belief) -> tuple[str, ...]:
    sides: Iterator[tuple[str, Any, Any]] = zip(Belief._fields, before, after, strict=True)
    return tuple(field for field, old, new in sides if (set(old) != set(new) if type(old) is tuple else old != new))


def difference_lines(found: Difference, total: int) -> Iterator[str]:
    """`total` counts the beliefs of the second document."""
    if not found:
        yield f"the documents state the same {counted(total, 'belief')}"
        return
    gone = {gist(belief.content): belief.id for belief in found.went}
    gone |= {gist(each.before.content): each.before.id for each in found.changed if "content" in each.fields}
    yield from (printable(f"- {line_of(belief)}") for belief in found.went)
    for belief in found.came:
        earlier = gone.get(gist(belief.content))
        yield printable(f"+ {line_of(belief)}" + f"  ; {earlier} said this before" * bool(earlier))
    for before, after, fields in found.changed:
        yield printable(f"~ {after.id} {literal_of(after.content)}")
        for field in fields:
            yield printable(f"    {field}: {_shown(before, field)} → {_shown(after, field)}")
    same = total - len(found.came) - len(found.changed)
    yield f"{len(found.came):,} came, {len(found.went):,} went, {len(found.changed):,} changed, {same:,} stayed"


def _shown(belief: Belief, field: str) -> str:
    value = getattr(belief, field)
    if field in ("premises", "conditions"):
        return ", ".join(value if field == "premises" else map(literal_of, value)) or "none"
    if field in ("confidence", "level"):
        return brief_text(value)
    return literal_of(value) if field == "content" else "@" * (field == "source") + str(value)


def difference_json(found: Difference) -> dict[str, Json]:
    changed = [
        {"id": after.id, "before": _members(before, fields), "after": _members(after, fields)}
        for before, after, fields in found.changed
    ]
    came, went = ([_members(belief, Belief._fields) for belief in side] for side in (found.came, found.went))
    return {"equal": not found, "came": came, "went": went, "changed": changed}


def _members(belief: Belief, fields: tuple[str, ...]) -> dict[str, Any]:
    values = {field: getattr(belief, field) for field in fields}
    return {field: fraction_text(value) if isinstance(value, Fraction) else value for field, value in values.items()}


def beliefs_of_both(old: Source, new: Source, block: int | None) -> list[Mapping[str, Belief]]:
    """Reads two documents to compare. If only one of them is Markdown, the `block` is in that one."""
    has_markdown = looks_like_markdown(old) or looks_like_markdown(new)
    for source in (old, new):
        if not (looks_like_markdown(source) or looks_like_document(source.text)):
            raise ClairError(f"{source.name} is no belief document, so it cannot be compared with one")
    both: list[Mapping[str, Belief]] = []
    for source in (old, new):
        reading = document_in(source, block if looks_like_markdown(source) or not has_markdown else None)
        refuse(errors_of(reading), _UNREADABLE)
        report(*reading.warnings)
        both.append(reading.beliefs)
    return both
