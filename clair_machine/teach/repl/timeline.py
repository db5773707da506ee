"""A place in a reduction, which moves both ways.

Reduction is deterministic, so there is no history to store: an earlier term is computed again from the nearest of a
few that are kept. Long moves use the fast machine, in legs that grow. After each leg a short look ahead tells
whether the term comes back, and only then is the start of the loop searched for.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from clair_machine.calculus.arms import Step
from clair_machine.calculus.runs import ReferenceRun, Result
from clair_machine.calculus.terms import Term
from clair_machine.programs import Program
from clair_machine.teach.lookahead import steps_between

_KEPT_TERMS = 16
_SHORTEST_LEG, _GROWTH = 64, 3
_STEPS_BACK_AT_HAND = 100
_LEAST_EFFORT = 50_000


class Loop(NamedTuple):
    """The term after step `again` is the first that came before, after step `first`."""

    first: int
    again: int


class Timeline:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.semantics = program.semantics
        self.term = program.term
        self.position = 0
        self.furthest = 0
        self.loop: Loop | None = None
        self._kept: dict[int, Term] = {}
        self._next: ReferenceRun | None = None

    def term_at(self, position: int) -> Term:
        """The term after that many steps, which must exist."""
        nearest = max((kept for kept in self._kept if kept <= position), default=0)
        term = self._kept.get(nearest, self.program.term)
        for stop in (position - _STEPS_BACK_AT_HAND, position):
            if stop > nearest:
                term = self._kept_as(stop, self.semantics.start(term, stop - nearest).finish().term)
                nearest = stop
        return term

    def _kept_as(self, position: int, term: Term) -> Term:
        self._kept[position] = term
        if len(self._kept) > _KEPT_TERMS:
            del self._kept[next(iter(self._kept))]
        return term

    def outlook(self) -> Step | Result | Loop:
        """The next step, or how the reduction ends here."""
        if self.loop and self.position == self.loop.again:
            return self.loop
        if self._next is None or self._next.start is not self.term:
            self._next = ReferenceRun(self.term, self.semantics.arms, 1)
        try:
            result = self._next.finish()
        except KeyboardInterrupt:
            self._next = None  # half a step must not pass for none
            raise
        return self._next.latest if result.steps else Result(result.outcome, self.position, self.term, result.error)

    def go_back(self, position: int) -> None:
        self.term, self.position = self.term_at(position), position

    def go_forward(self, target: int, until: str | None = None, halted: Callable[[], bool] = bool) -> bool:
        """Moves to step `target`, or as far as the ending, a step that uses the rule `until`, or `halted` allow.

        It tells whether it stopped at that rule.
        """
        in_context = until is not None and self.semantics.rules[until].is_context
        while self.position < (goal := min(target, self.loop.again) if self.loop else target):
            leg = min(goal - self.position, max(_SHORTEST_LEG, _GROWTH * self.position))
            run, found = self.semantics.start(self.term, leg), False
            for rule in run:
                found = rule == until or (in_context and until in run.context())
                if found or halted():
                    break
            position = self.position + run.steps
            self.term, self.position = self._kept_as(position, run.term()), position
            if position > self.furthest and not self.loop and not halted():
                self._look_for_loop()
            self.furthest = max(self.furthest, self.position)
            if found or halted() or run.steps < leg:
                return found and self.position == position
        return False

    def _look_for_loop(self) -> None:
        effort = _LEAST_EFFORT + (self.position - self.furthest) // 4
        period = steps_between(self.term, self.term, self.semantics, self.position, effort)
        if period is None:
            return

        def comes_back(position: int) -> bool:
            return self.term_at(position) == self.term_at(position + period)

        first = bisect_left(range(self.position), True, key=comes_back)
        self.loop = Loop(first, first + period)
        if self.position > self.loop.again:
            self.go_back(self.loop.again)
