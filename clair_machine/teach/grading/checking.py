"""Judges each term of an answer from the one before, with the claims that stand beside it."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from attrs import evolve, field, frozen

from clair_machine.base.errors import ClairError, LimitError, clipped
from clair_machine.base.phrases import counted
from clair_machine.base.runs import Result
from clair_machine.calculus.arms import Step
from clair_machine.calculus.omitted import agree, with_types_of
from clair_machine.calculus.terms import Term
from clair_machine.programs.judging import Kind, judge, left_over
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.teachable import Mistake
from clair_machine.teach.grading.layout import Claim
from clair_machine.teach.grading.leaps import Leap, leap, undecided
from clair_machine.teach.grading.names import Names, defined_by, usable_after
from clair_machine.teach.grading.notes import RESTATING, folded, spellings
from clair_machine.teach.grading.pieces import Piece, Scope, Sheet

_ENDINGS = {"value": "a value", "stuck": "stuck", "error": "a run-time error", "loop": "a loop"}


class Fault(NamedTuple):
    """A wrong step. Step 0 is the program."""

    step: int
    mistake: Mistake
    line: int
    before: Term
    written: Term | str | None
    """Text if it is no term, and None if the step is missing."""
    text: str = ""
    """What was written, on one line."""


@frozen(eq=False)
class Progress:
    """An answer, as far as one reading of it has come."""

    term: Term
    piece: Piece | None = None
    """The latest, or None before the first."""
    previous: "Progress | None" = None
    steps: int = 0
    """As written: `->*` is one step, and a restatement is none."""
    fault: Fault | None = None
    names: Names = field(factory=dict)
    notes_look_ahead: bool = False
    """A rule's name beside the program shows that each such name is about the step to the next line."""

    @property
    def position(self) -> int:
        return self.piece.stop if self.piece else 0

    def history(self) -> Iterator["Progress"]:
        """From the latest to the first."""
        progress: Progress | None = self
        while progress:
            yield progress
            progress = progress.previous

    def scope(self, semantics: Semantics, *, latest: bool = False) -> Scope:
        return Scope(cache(lambda: usable_after(self.term, self.names, semantics, latest=latest)))


def begun(piece: Piece, term: Term) -> Progress:
    return Progress(term, piece, notes_look_ahead=bool(piece.rules_after))


def advanced(progress: Progress, piece: Piece, sheet: Sheet, *, diagnose: bool = True) -> Progress:
    """`progress` with one more piece. After text that is no term, the work goes on from the right term.

    Without `diagnose`, no time is spent on the kind of a mistake.
    """
    before, written, semantics = progress.term, piece.term, sheet.semantics
    fragment, right = sheet.fragments[piece.first], semantics.step(progress.term)
    taken: list[Step] | None = [right] if right else []
    model, is_step = right.term if right else before, True
    beside = progress.piece if progress.notes_look_ahead else piece
    rules = fragment.rules_before + (beside.rules_after if beside else ())
    if isinstance(written, ClairError):
        mistake: Mistake | None = left_over(before, written) or Mistake(Kind.UNREADABLE, f"{written.message}.")
    elif fragment.claim.most != 1:
        taken, reached = _leap(before, written, fragment.claim, sheet, needs_steps=bool(rules))
        mistake = None if reached else _not_reached(fragment.claim)
        model, is_step = reached or before, taken != []
    elif right and agree(right.term, written):
        mistake = None
    elif agree(written, before) and _may_restate(progress, piece, fragment.claim):
        model, taken, mistake, is_step = before, [], None, False
    else:
        mistake = judge(before, written, semantics) if diagnose else Mistake(Kind.WRONG_RESULT, "")
    if not mistake and rules:
        mistake = _misnamed(rules, taken, semantics)
    steps = progress.steps + (is_step or mistake is not None)
    shown = written if isinstance(written, Term) else piece.text
    fault = mistake and Fault(
        steps, mistake, sheet.line_of(piece.first), before, shown, re.sub(r"\s*\n\s*", " ", piece.text)
    )
    # Types that this line leaves out are carried on, so that a later line cannot write them wrongly.
    term = with_types_of(model, written) if isinstance(written, Term) else model
    defined = defined_by(taken or [])
    names = {**progress.names, **defined} if defined else progress.names
    return evolve(progress, term=term, piece=piece, previous=progress, steps=steps, fault=fault, names=names)


def _may_restate(progress: Progress, piece: Piece, claim: Claim) -> bool:
    """After `=`, or where a function's name is traded for its definition."""
    return claim.least == 0 or (progress.piece is not None and piece.names_used != progress.piece.names_used)


def _leap(before: Term, written: Term, claim: Claim, sheet: Sheet, *, needs_steps: bool) -> Leap:
    """The search for a reading and the verdict ask the same question, and it may take long."""
    if (key := (before, written, claim, needs_steps)) not in sheet.leaps:
        sheet.leaps[key] = leap(before, written, claim, sheet.semantics, needs_steps=needs_steps)
    if (found := sheet.leaps[key]) is None:
        raise undecided(written)
    return found


def _not_reached(claim: Claim) -> Mistake:
    amount = "any number of steps" if claim.most is None else f"exactly {counted(claim.most, 'step')}"
    return Mistake(Kind.NOT_REACHED, f"The term before does not come to this one in {amount}.")


def _misnamed(names: tuple[str, ...], steps: list[Step] | None, semantics: Semantics) -> Mistake | None:
    """A name is right if it is that of a step's rule, or of one of the context rules around it."""
    if steps is None:
        raise ClairError("a run is too long to check the rules named beside it", hint="put the names after `--`")
    used = {name for step in steps for name in (step.rule, *step.context)}
    allowed = spellings(semantics.rules[name] for name in used) if steps else RESTATING
    for name in names:
        if folded(name) not in allowed:
            is_rule = folded(name) in spellings(semantics.rules.values()) | RESTATING
            why = "is not the rule that leads to it" if is_rule else "names no rule. A remark goes after `--`"
            return Mistake(Kind.WRONG_RULE, f"The term is right, but `{clipped(name)}` {why}.")
    return None


def ended(progress: Progress, sheet: Sheet) -> Result | Fault | None:
    """How a reduction that stops here ends: in a result, in a mistake, or (None) in a loop."""
    last = progress.term
    result = sheet.semantics.start(last, 1).finish()
    if isinstance(result.error, LimitError):
        raise result.error

    def fault(kind: Kind, explanation: str) -> Fault:
        return Fault(progress.steps + 1, Mistake(kind, explanation), sheet.line_of(-1), last, None)

    if result.steps and not _has_come_back(progress):
        return fault(Kind.STOPPED_EARLY, "The last term is no value, and it can still take a step.")
    if not result.steps and progress.notes_look_ahead and progress.piece and progress.piece.rules_after:
        return fault(Kind.WRONG_RULE, "A rule is named for a step from the last term, but that term has no step.")
    actual = "loop" if result.steps else result.outcome.value
    for claimed in sheet.endings:
        if claimed not in (actual, "any"):
            return fault(Kind.WRONG_ENDING, f"The ending is {_ENDINGS[actual]}, not {_ENDINGS[claimed]}.")
    return None if result.steps else Result(result.outcome, progress.steps, last, result.error)


def _has_come_back(progress: Progress) -> bool:
    """Whether right steps have led from the last term to itself."""
    for later in progress.history():
        if later.fault:
            return False
        if later.previous and later.previous.steps < progress.steps and later.previous.term == progress.term:
            return True
    return False
