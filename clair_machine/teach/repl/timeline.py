"""A place in a run, which moves both ways.

A run is deterministic, so there is no history to store: an earlier term is computed again from the nearest of a
few that are kept. Long moves use the fast machine, in legs that grow. After each leg a short look ahead tells
whether the term comes back, and only then is the start of the loop searched for.

The exception is a step that the user picked. It is stored, and is forgotten when they go back before it.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from attrs import evolve

from clair_machine.base.runs import Result, Step
from clair_machine.seam.language import Language, Program, next_step, state_after
from clair_machine.seam.options import Definition
from clair_machine.teach.glossary import Glossary
from clair_machine.teach.loops import GROWTH, SHORTEST_LEG, Loop, loop_through
from clair_machine.teach.strides import steps_from

_KEPT_TERMS = 16
_STEPS_BACK_AT_HAND = 100
_FIRST_NAMING_STEPS, _LAST_NAMING_STEPS = 100, 20
"""Of a long move, only these are looked at for the names that they define."""


class Pick(NamedTuple):
    """A step that the user chose, and the language that has its rules."""

    step: Step
    language: Language[Any]


class Timeline:
    def __init__(self, program: Program, names: Iterable[Definition] = ()) -> None:
        self.program = program
        self.language = program.language
        self.term = program.term
        self.position = 0
        self.furthest = 0
        self.loop: Loop | None = None
        self.picks: dict[int, Pick] = {}
        """By the number of the step, in order."""
        self.given_names = tuple(names)
        self._glossary, self._examined = Glossary(self.language, self.given_names), 0
        self._kept: dict[int, Any] = {}
        self._next: tuple[Any, Step | Result[Any]] | None = None
        """A state, and what follows it."""

    def term_at(self, position: int) -> Any:
        """The term after that many steps, which must exist."""
        known = {0: self.program.term} | {number: pick.step.term for number, pick in self.picks.items()} | self._kept
        nearest = max(kept for kept in known if kept <= position)
        term = known[nearest]
        for stop in (position - _STEPS_BACK_AT_HAND, position):
            if stop > nearest:
                term = self._kept_as(stop, state_after(self.language, term, stop - nearest))
                nearest = stop
        return term

    def steps(self, start: int, stop: int) -> Iterator[tuple[int, Any, Step]]:
        """Each step between two positions, with its number and the state before it."""
        for number in [number for number in self.picks if start < number <= stop]:
            yield from steps_from(self.language, self.term_at(start), start, number - 1 - start)
            yield number, self.term_at(number - 1), self.picks[number].step
            start = number
        yield from steps_from(self.language, self.term_at(start), start, stop - start)

    def names_at(self, position: int) -> tuple[Definition, ...]:
        """What is defined after that many steps, which is not past the current position."""
        if position > self._examined and "expand" in self.language.traits.shared_flags:
            head = min(self._examined + _FIRST_NAMING_STEPS, position)
            for start, stop in ((self._examined, head), (max(head, position - _LAST_NAMING_STEPS), position)):
                for self._examined, _, step in self.steps(start, stop) if start < stop else ():  # noqa: B020
                    self._glossary.note(self._examined, step)
        return self._glossary.at(position)

    def _kept_as(self, position: int, term: Any) -> Any:
        self._kept[position] = term
        if len(self._kept) > _KEPT_TERMS:
            del self._kept[next(iter(self._kept))]
        return term

    def outlook(self) -> Step | Result[Any] | Loop:
        """The next step, or how the reduction ends here."""
        if self.loop and self.position == self.loop.again:
            return self.loop
        if self._next is None or self._next[0] is not self.term:
            self._next = self.term, next_step(self.language, self.term)
        following = self._next[1]
        return evolve(following, steps=self.position) if isinstance(following, Result) else following

    def can_step(self) -> bool:
        return not isinstance(self.outlook(), Result | Loop)

    def go_back(self, position: int) -> None:
        self.term, self.position = self.term_at(position), position
        self._glossary.forget_after(position)
        self._examined = min(self._examined, position)
        if position < max(self.picks, default=0):
            self._forget_future()

    def take(self, pick: Pick) -> None:
        """Takes this step in place of the language's own."""
        self._forget_future()
        self.term, self.position = pick.step.term, self.position + 1
        self.picks[self.position], self.furthest = pick, self.position

    def _forget_future(self) -> None:
        self.picks = {number: pick for number, pick in self.picks.items() if number <= self.position}
        self._kept = {position: term for position, term in self._kept.items() if position <= self.position}
        self.furthest, self.loop = self.position, None

    def go_forward(self, target: int, until: str | None = None, halted: Callable[[], bool] = bool) -> bool:
        """Moves to step `target`, or as far as the ending, a step that uses the rule `until`, or `halted` allow.

        It tells whether it stopped at that rule.
        """
        in_context = until is not None and self.language.rules[until].is_context
        while self.position < (goal := min(target, self.loop.again) if self.loop else target):
            leg = min(goal - self.position, max(SHORTEST_LEG, GROWTH * self.position))
            run, found = self.language.start(self.term, leg), False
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
        span = range(max(self.picks, default=0), self.position)
        self.loop = loop_through(self.language, self.term, span, self.term_at, self.position - self.furthest)
        if self.loop and self.position > self.loop.again:
            self.go_back(self.loop.again)
