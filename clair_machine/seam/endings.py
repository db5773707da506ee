"""How a run ended, in words. The terminal, the page, the handout and the notebook all say it this way."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from clair_machine.base.errors import clipped
from clair_machine.base.phrases import counted
from clair_machine.base.runs import Outcome, Result

_OPENINGS = {
    Outcome.STUCK: "Stuck",
    Outcome.OUT_OF_FUEL: "Out of fuel",
    Outcome.TOO_LARGE: "Too large",
    Outcome.ERROR: "Error",
}


class _Obstacle(Protocol):
    @property
    def reason(self) -> str: ...


class Account(NamedTuple):
    """One sentence on how a run ended."""

    sentence: str
    obstacle: Any = None
    """What is to blame, if the run is stuck."""

    @property
    def phrase(self) -> str:
        """The sentence for the terminal, with no capital and no full stop."""
        return self.sentence[0].lower() + self.sentence[1:-1]


def headline(outcome: Outcome, steps: int, cause: str | None, finished: str) -> str:
    return f"{_OPENINGS.get(outcome, finished)}{f' {clipped(cause)}' if cause else ''} after {counted(steps, 'step')}"


def account_of(
    result: Result[Any], obstacle_in: Callable[[Any], _Obstacle] | None, finished: str = "A value,"
) -> Account:
    """Describes an ending. `obstacle_in` tells why a state is stuck."""
    opening = headline(result.outcome, result.steps, result.cause, finished)
    if result.error:
        return Account(f"{opening}: {result.error.message}.")
    if result.outcome is Outcome.STUCK and obstacle_in:
        obstacle = obstacle_in(result.term)
        return Account(f"{opening}: {obstacle.reason}.", obstacle)
    return Account(f"{opening}.")
