"""Where two traces part."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from attrs import frozen

from clair_machine.base.errors import LimitError
from clair_machine.base.json_values import Json, first_difference
from clair_machine.base.runs import Outcome
from clair_machine.trace.records import Ending, Header, StepRecord, Trace


@frozen
class Divergence:
    step: int
    """0 if the start terms differ or a trace has no partner; one past the last step if only the endings differ."""
    sides: tuple[StepRecord | Ending | None, StepRecord | Ending | None]
    """What each trace has there. A start term is given as step 0, and an ending comes with its final term if known."""
    before: Any = None
    """The term before that step, if either trace holds it."""
    languages: tuple[str, str] | None = None
    """Their names, if the start states are of different kinds and cannot be set side by side."""


class Verdict(NamedTuple):
    header: Header
    divergence: Divergence | None


def compare(first: Trace, second: Trace) -> Divergence | None:
    """Reads both traces as far as their first difference. What only one of them records is not compared."""
    starts = [StepRecord(0, None, None, trace.header.term) for trace in (first, second)]
    ours, theirs = first.header.language, second.header.language
    if ours.traits.suffix != theirs.traits.suffix:
        return Divergence(0, (starts[0], starts[1]), languages=(ours.name, theirs.name))
    if first.header.term != second.header.term:
        return Divergence(0, (starts[0], starts[1]))
    previous = starts[0], starts[1]
    for left, right in zip(first.records, second.records, strict=False):
        if isinstance(left, StepRecord) and isinstance(right, StepRecord):
            if _steps_agree(left, right):
                previous = left, right
                continue
        else:
            left, right = _with_final_term(left, previous[0], right), _with_final_term(right, previous[1], left)
            if _ends_agree(left, right):
                return None
        before = previous[0].term
        return Divergence(previous[0].number + 1, (left, right), previous[1].term if before is None else before)
    raise AssertionError("every trace has an ending")


def compare_files(first: Iterator[Trace], second: Iterator[Trace]) -> Iterator[Verdict]:
    """Pairs traces by position."""
    for left, right in zip_longest(first, second):
        if left and right:
            yield Verdict(left.header, compare(left, right))
        else:
            header = (left or right).header
            start = StepRecord(0, None, None, header.term)
            yield Verdict(header, Divergence(0, (start, None) if left else (None, start)))


def _agree(left: object, right: object) -> bool:
    return left is None or right is None or left == right


def _same_json(left: Json, right: Json) -> bool:
    return left is None or right is None or first_difference(left, right) is None


def _steps_agree(left: StepRecord, right: StepRecord) -> bool:
    term = right.term
    if term is None or left.after is None:
        left.term  # noqa: B018 (decoded, so that a malformed term is refused although nothing is set against it)
    elif not left.has_term(term):
        return False
    if left.change is not None and not _same_json(left.change, right.change):
        return False
    return _agree(left.rule, right.rule) and _agree(left.context, right.context)


def _with_final_term(record: StepRecord | Ending, last: StepRecord, other: StepRecord | Ending) -> StepRecord | Ending:
    """A full trace has its final term in its last step. It is needed only against an ending that has one."""
    if isinstance(record, Ending) and record.term is None and isinstance(other, Ending) and other.term is not None:
        return record._replace(term=last.term)
    return record


def _ends_agree(left: StepRecord | Ending, right: StepRecord | Ending) -> bool:
    cut_short = [side for side in (left, right) if isinstance(side, Ending) and side.outcome is Outcome.TOO_LARGE]
    if cut_short:
        if len(cut_short) == 1 and isinstance(cut_short[0].error, LimitError):
            raise cut_short[0].error  # our own run was refused, so the rest of the other trace cannot be checked
        return True
    if isinstance(left, Ending) and isinstance(right, Ending):
        same_result = _agree(left.term, right.term) and _same_json(left.answer, right.answer)
        return left.outcome == right.outcome and _agree(left.cause, right.cause) and same_result
    return False
