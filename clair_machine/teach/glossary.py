"""The names that a run has defined, and after which step."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

from clair_machine.base.runs import Step
from clair_machine.seam.language import Language
from clair_machine.seam.options import Definition

_MOST_NAMES = 200


class Glossary:
    """Is shown the steps of one run in turn. `given` are names from before its start."""

    def __init__(self, language: Language[Any], given: Iterable[Definition] = ()) -> None:
        self._language = language
        self.known = tuple(given)
        self.steps = [0] * len(self.known)
        """The number of the step that defined each."""

    def note(self, number: int, step: Step) -> Definition | None:
        """What the step defines."""
        has_room = len(self.known) < _MOST_NAMES
        if defined := self._language.teaching.defines(step, self.known) if has_room else None:
            self.known += (defined,)
            self.steps.append(number)
        return defined

    def at(self, position: int) -> tuple[Definition, ...]:
        """What is defined after that many steps."""
        return self.known[: bisect_right(self.steps, position)]

    def forget_after(self, position: int) -> None:
        self.known = self.at(position)
        del self.steps[len(self.known) :]
