"""Checks a claim of several steps, such as `->*` or `->^3`, within a bounded effort."""

from itertools import islice
from typing import NamedTuple

from clair_machine.base.errors import ClairError, LimitError
from clair_machine.base.runs import Outcome
from clair_machine.calculus.arms import Step
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.omitted import agree
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.terms import Term
from clair_machine.programs.semantics import Semantics
from clair_machine.teach.grading.layout import Claim

_EFFORT, _FUEL = 300_000, 100_000
_PER_STEP, _TO_FIND_A_LOOP = 10, 50_000


class Leap(NamedTuple):
    steps: list[Step] | None
    """Those on the way, unless they are too many to keep."""
    reached: Term | None
    """The machine's own term, if the one that was written comes."""


def leap(before: Term, written: Term, claim: Claim, semantics: Semantics, *, needs_steps: bool) -> Leap | None:
    """How `before` comes to `written`, or None if the run is too long to tell."""
    is_same = claim.least == 0 and agree(written, before)
    is_last = semantics.step(written) is None
    # The fast machine can tell of a last term, so the slow one is needed for little more than to find a loop.
    effort = min(_EFFORT, _TO_FIND_A_LOOP) if is_last and not needs_steps else _EFFORT
    run = ReferenceRun(before, semantics.arms, effort if claim.most is None else claim.most)
    loops, steps = _LoopWatch(before), []
    for _ in run:
        steps.append(run.latest)
        if run.steps >= claim.least and agree(run.term(), written):
            return Leap(steps, run.term())
        if claim.most is None and loops.has_seen(run):
            break
        if (effort := effort - (100 if is_same else 1) * (len(run.latest.path) + _PER_STEP)) < 0:
            if is_same:
                break
            return _to_the_end(before, written, claim, semantics) if is_last or claim.most else None
    if isinstance(run.error, LimitError):
        raise run.error
    return Leap([], before) if is_same else Leap(None, None)


def undecided(written: Term) -> ClairError:
    message = "the reduction is too long to tell whether it comes to this term"
    return ClairError(message, written.origin, "write some of the terms on the way")


class _LoopWatch:
    """Brent's test for a cycle. A comparison may visit the whole term, so it gives up on a term that keeps growing."""

    def __init__(self, start: Term) -> None:
        self._milestone, self._cost, self._effort = start, 0, _EFFORT

    def has_seen(self, run: ReferenceRun) -> bool:
        self._effort -= self._cost
        if self._effort < 0:
            return False
        if run.term() == self._milestone:
            return True
        if run.steps.bit_count() == 1:
            self._milestone, self._cost = run.term(), sum(1 for _ in islice(distinct(run.term()), _EFFORT))
        return False


def _to_the_end(before: Term, written: Term, claim: Claim, semantics: Semantics) -> Leap | None:
    """Asks the fast machine, which can tell only of the term at which it stops."""
    run = semantics.start(before, claim.most or _FUEL)
    if sum(1 for _ in run) == _FUEL and claim.most is None:  # before `finish`, which builds a term that may be huge
        return None
    result = run.finish()
    if result.outcome is Outcome.TOO_LARGE:
        return None
    comes = claim.most in (None, result.steps) and agree(result.term, written)
    return Leap(None, result.term if comes else None)
