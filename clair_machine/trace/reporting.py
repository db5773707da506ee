"""A divergence in words."""

from typing import Any

from clair_machine.base.errors import clipped
from clair_machine.base.json_values import first_difference
from clair_machine.base.marks import with_marks
from clair_machine.base.phrases import counted
from clair_machine.seam.language import state_after
from clair_machine.seam.narration import rule_in_context
from clair_machine.seam.options import View
from clair_machine.trace.comparing import Divergence
from clair_machine.trace.records import Ending, Header, StepRecord

_BUDGET = 60
_WIDEST_MARGIN = 16


def describe(header: Header, divergence: Divergence, labels: tuple[str, str], width: int = 80) -> str:
    """`labels` name the two sides."""
    number, sides = divergence.step, divergence.sides
    title = f"{clipped(header.name, 200)}: diverges at step {number}"
    if None in sides:
        return f"{title}\n  only {labels[sides[0] is None]} has this trace"
    if divergence.languages:
        return f"{title}\n  the traces are of different languages, {' and '.join(divergence.languages)}"
    language, noun = header.language, header.language.traits.wording.noun
    margin = max(map(len, labels)) + 2

    def view(indent: int) -> View:
        return View(max(width - indent, 30), _BUDGET)

    def shown(term: Any, heading: str) -> list[str]:
        text = with_marks(language.show(term, view(4)))
        return [f"  {heading}", _indented("    ", text)] if text else []

    def both(heading: str, texts: list[str], *, beneath: bool = False) -> list[str]:
        leads = [f"    {label}:\n      " if beneath else f"    {label + ':':{margin}}" for label in labels]
        return [f"  {heading}", *map(_indented, leads, texts)]

    lines = [title]
    if number:
        if divergence.before is None:
            before = state_after(language, header.term, number - 1)
            lines += shown(before, f"the {noun} before, as this machine computes it")
        else:
            lines += shown(divergence.before, f"the {noun} before")
        lines += both("what happens", [_event(side) for side in sides if side])
    terms = [side.term for side in sides if side and side.term is not None]
    squeezed = margin > _WIDEST_MARGIN  # beside a long label there is no room for a term
    if len(terms) == 2 and terms[0] != terms[1]:
        found = language.difference(terms[0], terms[1], view(6 if squeezed else margin + 4))
        heading = found.heading + ("" if number else f", in the start {noun}s") + found.remark
        lines += both(heading, [found.left, found.right], beneath=squeezed)
    elif len(terms) == 1:
        label = labels[sides[0] is None or sides[0].term is None]
        lines += shown(terms[0], f"the {noun} after, in {label}")
    for kind, key in ((StepRecord, "change"), (Ending, "answer")):
        values = [getattr(side, key) for side in sides if isinstance(side, kind) and getattr(side, key) is not None]
        if len(values) == 2 and (part := first_difference(*values)):
            place = f" (at {part.place})" if part.place else ""
            lines += both(f"the first part of the {key} that differs{place}", [part.left, part.right], beneath=squeezed)
    return "\n".join(lines)


def _indented(lead: str, text: str) -> str:
    """`text` after `lead`, with its other lines beneath its first."""
    return lead + text.replace("\n", "\n" + " " * len(lead.rpartition("\n")[2]))


def _event(record: StepRecord | Ending) -> str:
    if isinstance(record, Ending):
        cause = f" ({clipped(record.cause)})" if record.cause else ""
        return f"ends as {record.outcome}{cause} after {counted(record.steps, 'step')}"
    return (
        "steps, by a rule that is not recorded"
        if record.rule is None
        else rule_in_context(record.rule, record.context or ())
    )
