"""States as text: the sentence that a step is about, or the whole text with what is known of each sentence."""

import textwrap
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from clair_machine.base.marks import marked
from clair_machine.reasoners.forthel.events import Event, Inference, Rewrite, Task, events_of
from clair_machine.reasoners.forthel.logic.formulas import Formula
from clair_machine.reasoners.forthel.logic.printing import formula_text, term_text
from clair_machine.reasoners.forthel.reading.sections import Sentence
from clair_machine.reasoners.forthel.translation.printing import unit_text
from clair_machine.seam.history import History
from clair_machine.seam.options import View

_DEEPEST_INDENT = 8
_FAILURES = {"refuted": "refuted", "timeout": "timed out", "unknown": "given up", "unintroduced": "not introduced"}


class Standing(NamedTuple):
    """What is known of a sentence from some step on."""

    position: int
    status: str
    thesis: Formula | None = None
    """The thesis after it, if it stands in a proof."""


class Record(History[Task, Event]):
    """A history that can tell how each sentence stands at any position, without reading all events again."""

    def __init__(self, task: Task) -> None:
        super().__init__(task, events_of)
        self._standings: dict[Sentence, list[Standing]] = {}
        self._read = 0

    def standing(self, sentence: Sentence, position: int) -> Standing | None:
        for event in self.events[self._read :]:
            self._note(event, self._standings.setdefault(event.sentence, []))
        self._read = len(self.events)
        standings = self._standings.get(sentence, [])
        count = bisect_left(standings, position, key=lambda each: each.position)
        return standings[count - 1] if count else None

    def _note(self, event: Event, standings: list[Standing]) -> None:
        if event.rule == "formula":
            standings.append(Standing(event.position, "translated"))
        elif isinstance(event, Inference):
            _, status, thesis = standings[-1]
            status = f"failed: {outcome_word(event)}" if event.has_failed else event.move.status or status
            keeps_thesis = event.rule in ("close", "goal", "proposition") or (event.rule == "defined" and thesis)
            is_own = event.rule in ("induction-thesis", "comprehension", "defined") and not event.sentence.depth
            standings.append(Standing(event.position, status, thesis if keeps_thesis or is_own else event.move.thesis))


def outcome_word(event: Inference) -> str:
    return _FAILURES.get(event.outcome.status, "proved") if event.outcome else ""


@lru_cache(maxsize=4096)
def _wrapped(label: str, text: str, width: int | None, indent: int = 0) -> str:
    lead = " " * indent + label
    if width is None:
        return lead + text
    margin = " " * (len(lead) if label else indent + 4)
    return textwrap.fill(
        text,
        max(width, len(lead) + 20),
        initial_indent=lead,
        subsequent_indent=margin,
        break_on_hyphens=False,
        break_long_words=False,
    )


_formula_text = lru_cache(maxsize=4096)(formula_text)


def step_text(event: Event, is_before: bool, width: int | None) -> str:
    if isinstance(event, Inference):
        return _inference_text(event, is_before, width)
    return _wrapped("", rewritten_text(event, is_before, has_marks=True), width)


def rewritten_text(event: Rewrite, is_before: bool, has_marks: bool = False) -> str:
    if (unit := event.before if is_before else event.after) is not None:
        return unit_text(unit, event.path if has_marks else None)
    text = event.sentence.words if is_before else formula_text(event.sentence.formula)
    return marked(text) if has_marks else text


def _inference_text(event: Inference, is_before: bool, width: int | None) -> str:
    move, sentence = event.move, event.sentence
    lines = [_wrapped("", marked(sentence.text) if is_before and not move.obligation else sentence.text, width)]
    if move.obligation and move.obligation.occurrence:
        lines.append(_wrapped("defines: ", term_text(move.obligation.occurrence), width))
    if move.obligation:
        lines.append(_wrapped("goal:    ", marked(formula_text(move.formula)), width))
    elif event.rule not in ("close", "induction-thesis"):
        lines.append(
            _wrapped(
                "formula: ", formula_text(move.formula) if is_before else marked(formula_text(move.formula)), width
            )
        )
    if move.thesis is not None and (not move.obligation or move.thesis != move.formula):
        lines.append(_wrapped("thesis:  ", formula_text(move.thesis), width))
    if not is_before and move.obligation:
        lines.append(f"status:  {outcome_word(event)}")
    return "\n".join(lines)


def overview(record: Record, position: int, view: View) -> str:
    """The text, or as many of its sentences as the budget allows, around the latest step."""
    text = record.program.text
    count, latest = len(text.sentences), record.events[position - 1].sentence.number if position else 0
    room = count if view.budget is None else max(view.budget // (1 if view.budget >= 100 else 4), 1)
    first = max(min(latest - room // 2, count - room), 0)
    headers = {min(each.number for each in section.sentences): section for section in text.sections}
    lines = [f"… {first:,} more above"] if first else []
    for sentence in text.sentences[first : first + room]:
        if section := headers.get(sentence.number):
            lines.append(f"{section.kind.capitalize()} {section.label or ''}".rstrip() + ".")
        indent = 2 + 2 * min(sentence.depth, _DEEPEST_INDENT)
        standing = record.standing(sentence, position)
        status = f"  [{standing.status}]" if standing and standing.status != "translated" else ""
        has_failed = standing and standing.status.startswith("failed")
        lines.append(
            _wrapped("", (marked(sentence.text) if has_failed else sentence.text) + status, view.width, indent)
        )
        if standing:
            lines.append(_wrapped("│ formula: ", _formula_text(sentence.formula), view.width, indent))
        if standing and standing.thesis is not None:
            lines.append(_wrapped("│ thesis:  ", _formula_text(standing.thesis), view.width, indent))
    return "\n".join(lines + [f"… {count - first - room:,} more below"] * (first + room < count))
