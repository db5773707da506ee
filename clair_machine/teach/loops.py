"""Tells that a run loops, in any language that knows when a state comes back (`Teachable.period`)."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, NamedTuple

from clair_machine.base.phrases import counted
from clair_machine.seam.language import Language, state_after
from clair_machine.seam.teachable import Teachable

SHORTEST_LEG, GROWTH = 64, 3
"""A long run is taken in legs that grow, with a look for a loop after each."""
_LEAST_EFFORT = 50_000


class Loop(NamedTuple):
    """The state after step `again` is the first that came before, after step `first`."""

    first: int
    again: int

    def phrase(self, noun: str) -> str:
        earlier = f"the {noun} after step {self.first:,}" if self.first else "the program"
        return f"a loop, after {counted(self.again, 'step')}: {earlier} has come back, so it loops for ever"

    def sentence(self, noun: str) -> str:
        return f"A{self.phrase(noun)[1:]}."


def loop_through(
    language: Language[Any], term: Any, span: range, term_at: Callable[[int], Any], new: int
) -> Loop | None:
    """The loop that `term` lies on, which is the state at the end of `span`. The `new` steps pay for the search."""
    effort = _LEAST_EFFORT + new // 4
    period = language.teaching.period(term, len(span), effort)
    if period is None:
        return None

    def comes_back(position: int) -> bool:
        if language.traits.records_changes:  # such a state may hold its past, and so equal no earlier one
            return language.teaching.period(term_at(position), period, effort) is not None
        return bool(term_at(position) == term_at(position + period))

    first = span.start + bisect_left(span, True, key=comes_back)
    return Loop(first, first + period)


class Scout:
    """Runs ahead of a reader, so that a loop is known by the time its first round ends."""

    def __init__(self, language: Language[Any], term: Any, fuel: int) -> None:
        self._language = language
        self._start = self._term = term
        self._position = 0
        self._loop: Loop | None = None
        # Running ahead may ask a person questions too early, so it is not done in vain.
        self._fuel = 0 if type(language.teaching).period is Teachable.period else fuel

    def loop_by(self, steps: int) -> Loop | None:
        """The loop, if a state has come back within that many steps."""
        while self._loop is None and self._position < min(steps, self._fuel):
            leg = min(max(SHORTEST_LEG, GROWTH * self._position), self._fuel - self._position)
            result = self._language.start(self._term, leg).finish()
            self._term, self._position = result.term, self._position + result.steps
            if result.steps < leg:
                self._fuel = 0
            else:
                self._loop = loop_through(self._language, self._term, range(self._position), self._term_at, leg)
        return self._loop if self._loop and self._loop.again <= steps else None

    def _term_at(self, position: int) -> Any:
        return state_after(self._language, self._start, position)
