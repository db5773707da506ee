"""How a run ended, in one sentence, for pages and handouts. They mark the culprit where a terminal would quote it."""

from typing import NamedTuple

from clair_machine.calculus.runs import Outcome, Result
from clair_machine.calculus.terms import Path
from clair_machine.semantics import Semantics
from clair_machine.trace.reporting import counted


class Explanation(NamedTuple):
    sentence: str
    culprit: Path | None = None
    """The subterm of the last term that is to blame."""


def explained(result: Result, semantics: Semantics) -> Explanation:
    steps = counted(result.steps, "step")
    if result.outcome is Outcome.VALUE:
        return Explanation(f"A value, after {steps}.")
    if result.outcome is Outcome.OUT_OF_FUEL:
        return Explanation(f"Out of fuel after {steps}, with no value yet.")
    if result.error:
        label = f"Error {result.cause}" if result.cause else "Too large"
        return Explanation(f"{label} after {steps}: {result.error.message}.")
    obstacle = semantics.obstacle(result.term)
    return Explanation(f"Stuck after {steps}: {obstacle.reason}.", obstacle.path)
