"""Finds the errors of a document: what keeps its beliefs from being a graph."""

from collections.abc import Container, Iterable, Iterator, Sequence

from clair_machine.base.digraphs import components
from clair_machine.base.errors import ClairError, clipped, did_you_mean
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import joined
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.seam.findings import Code, Finding, Severity, in_file_order

_CONFIDENCE_RANGE = Code("confidence-range", "A confidence is outside [0, 1].", Severity.ERROR)
_UNKNOWN_ID = Code("unknown-id", "A premise is not stated in the document.", Severity.ERROR)
_LEVEL = Code("level", "A belief rests on one of a higher level.", Severity.ERROR)
_CYCLE = Code("cycle", "A belief rests on itself.", Severity.ERROR)

_MOST_SUGGESTIONS = 20
"""A suggestion searches all the ids, so only the first few unknown ones get one."""


def errors_of(reading: Reading) -> list[Finding]:
    found = [*reading.errors, *_out_of_range(reading), *_unknown(reading), *_cyclic(reading), *_upward(reading)]
    return in_file_order(found)


def refuse(errors: Sequence[Finding], fatal: Container[str] | None = None) -> None:
    """Raises the first of a document's errors or, with `fatal`, the first that has one of those codes."""
    if first := next((error for error in errors if fatal is None or error.code in fatal), None):
        others = f"\nthis is one of {len(errors):,} errors, which `clair check` lists" * (len(errors) > 1)
        raise ClairError(first.message + others, first.origin, first.hint, code=first.code)


def quoted_ids(ids: Iterable[str]) -> str:
    return joined(f"`{clipped(id)}`" for id in ids)


def _out_of_range(reading: Reading) -> Iterator[Finding]:
    for id, belief in reading.beliefs.items():
        above, below = belief.confidence.as_integer_ratio()
        if not 0 <= above <= below:
            message = f"`{clipped(id)}` has the confidence {brief_text(belief.confidence)}, which is outside [0, 1]"
            hint = "write a decimal from 0 to 1, such as .9 for 90%"
            yield reading.finding(_CONFIDENCE_RANGE, id, "confidence", message, hint)


def _unknown(reading: Reading) -> Iterator[Finding]:
    known, suggestions = reading.beliefs.keys() | reading.excused, _MOST_SUGGESTIONS
    for id, belief in reading.beliefs.items():
        if not known.issuperset(belief.premises):
            missing = [premise for premise in belief.premises if premise not in known]
            suggestions -= 1
            others = (other for other in reading.beliefs if other != id and other not in belief.premises)
            hint = did_you_mean(missing[0], others, 0.7) if suggestions >= 0 else None
            message = f"`{clipped(id)}` rests on {quoted_ids(missing)}, which this document does not state"
            yield reading.finding(_UNKNOWN_ID, id, "support", message, hint or "state it, or take it off this line")


def _upward(reading: Reading) -> Iterator[Finding]:
    beliefs = reading.beliefs
    raised = {id for id, belief in beliefs.items() if belief.level}
    for id, belief in beliefs.items() if raised else ():
        if higher := [each for each in belief.premises if each in raised and beliefs[each].level > belief.level]:
            level = brief_text(max(beliefs[each].level for each in higher))
            message = f"`{clipped(id)}` is at level {brief_text(belief.level)}, below its premise {quoted_ids(higher)}"
            hint = f"a belief rests only on its own level and lower ones: write L{level}, or drop the premise"
            yield reading.finding(_LEVEL, id, "support", message, hint)


def _cyclic(reading: Reading) -> Iterator[Finding]:
    beliefs, rows = reading.beliefs, reading.rows

    def premises(id: str) -> list[str]:
        return [premise for premise in beliefs[id].premises if premise in beliefs]

    # Each cycle has a member that cites its own line or a later one.
    starts = [id for id, belief in beliefs.items() for each in belief.premises if rows.get(each, -1) >= rows[id]]
    for members in map(set, components(starts, premises)):
        for id in members:
            if way := next((premise for premise in beliefs[id].premises if premise in members), None):
                message = f"`{clipped(id)}` rests on itself" + f", by way of `{clipped(way)}`" * (way != id)
                yield reading.finding(_CYCLE, id, "support", message, "drop one of the premises that form the circle")
