"""Reduces a term for many steps, as Lean's `evalFuel` does, but tells being stuck from running out of fuel."""

from collections.abc import Iterator

from clair_machine.base.runs import Outcome, Result, Run  # noqa: F401 (pickles of 13676c7 look for them here)
from clair_machine.calculus.arms import Arms, Step
from clair_machine.calculus.step import step
from clair_machine.calculus.terms import Term


class TermRun(Run[Term]):
    """A reduction by the arms of one semantics."""

    def __init__(self, term: Term, arms: Arms, fuel: int) -> None:
        super().__init__(term, fuel)
        self.arms = arms

    def _is_final(self, term: Term) -> bool:
        return term.is_value


class ReferenceRun(TermRun):
    """Calls `step` on the whole term, again and again."""

    latest: Step

    def _reductions(self) -> Iterator[str]:
        while taken := step(self.term(), self.arms):
            self.latest = taken
            yield taken.rule

    def term(self) -> Term:
        return self.latest.term if self.steps else self.start

    def context(self) -> tuple[str, ...]:
        return self.latest.context
