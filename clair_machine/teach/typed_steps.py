"""The type of each term of a reduction, and where progress or preservation fails."""

from attrs import define

from clair_machine.base.runs import Outcome, Result
from clair_machine.calculus.terms import Term
from clair_machine.checker.derivations import IllTyped, Judgement, at_grade
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.narration import Narrator
from clair_machine.syntax.display import display


@define
class TypeWatch:
    """Is shown the terms of one run in turn."""

    semantics: Semantics
    narrator: Narrator
    _latest: Judgement | None = None

    def notes(self, term: Term) -> tuple[str, str | None]:
        """The type of the next term, and an alarm if the step to it lost the type."""
        before, self._latest = self._latest, None
        try:
            now = self._latest = before.recheck(term) if before else self.semantics.check(term)
        except IllTyped as error:
            line = self._wrapped("ill typed: " + error.message.partition("\n")[0])
            if before is None:
                return line, None
            return line, self._wrapped(f"TYPE LOST: it was {self._type(before)}, and now there is none")
        line = self._wrapped(f": {self._type(now)}{at_grade(now.confidence)}")
        if before is None or now.refines(before):
            return line, None
        return line, self._wrapped(f"TYPE LOST: {self._type(now)} is no subtype of {self._type(before)}")

    def ending(self, result: Result) -> str | None:
        """An alarm if the run ended stuck on a term that has a type."""
        if result.outcome is Outcome.STUCK and self._latest:
            return self._wrapped("NO PROGRESS: this term is well typed, and yet it is stuck")
        return None

    def _type(self, judgement: Judgement) -> str:
        return display(judgement.type, budget=60, notation=self.semantics.notation)

    def _wrapped(self, sentence: str) -> str:
        return self.narrator.wrapped(f"  {sentence}")
