"""A whole run for a reader, as `clair step` and a handout tell it: each state, and the stride that leaves it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from clair_machine.base.errors import clipped
from clair_machine.base.runs import Outcome, Result, Step
from clair_machine.seam.findings import Code
from clair_machine.seam.language import Program
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import Definition, View
from clair_machine.teach.glossary import Glossary
from clair_machine.teach.loops import Loop, Scout
from clair_machine.teach.strides import Pace, Stride, spellings, strides

_NEVER_CALLED = Code("never-called", "`--over` names a function that no step called.")


class Passage(NamedTuple):
    stride: Stride
    term: str
    """The state before the stride, with its marks. It is empty if showing it would add nothing."""
    notes: list[str]
    """What stands beside the heading: what replaced what, the arithmetic, or the rules of a call."""
    definitions: list[Definition]
    """Those that the reader has not just seen in the state."""


class Walkthrough:
    """Iterate it once. Then `result` and `loop` tell how the run ended."""

    result: Result[Any]

    def __init__(
        self, program: Program, fuel: int, view: View, pace: Pace | None = None, *, expand: bool = False
    ) -> None:
        self.language = program.language
        self.loop: Loop | None = None
        self._start, self._fuel, self._view, self._pace = program.term, fuel, view, pace or Pace()
        self._uses_names = not (expand or view.indices)
        self._glossary = Glossary(self.language)
        self.arrival: Step | None = None
        """The step just told, if the places where its values landed are to be marked."""

    @property
    def narrator(self) -> Narrator:
        """It knows all the names that have been defined so far."""
        return self._narrator(self._glossary.known)

    def __iter__(self) -> Iterator[Passage]:
        plain_let: Stride | None = None
        called: set[str] = set()
        for stride in strides(self.language, self._steps(), self._pace, self._glossary):
            narrator, defined = self._narrator(stride.known), stride.defined if self._uses_names else ()
            is_let = stride.is_one_step and bool(defined)
            # A row of lets is shown once: naming a function changes nothing in those that follow.
            repeats = is_let and plain_let is not None and plain_let.step.path == stride.step.path
            is_silent = repeats or (stride.hidden and self.language.traits.records_changes)
            term = "" if is_silent else narrator.term(stride.before, stride.focus, self.arrival)
            is_seen = is_let and "…" not in term and not defined[0].renamed
            yield Passage(stride, term, self._notes(stride, narrator, defined), [] if is_seen else list(defined))
            plain_let = stride if is_seen else None
            self.arrival = stride.step if stride.is_one_step and not is_let else None
            called.update(spellings(stride.call.name) if stride.call else ())
        for name in sorted(self._pace.over - called):
            _NEVER_CALLED.report(f"no step was the call of a function named `{clipped(name)}`")

    def _narrator(self, known: tuple[Definition, ...]) -> Narrator:
        return Narrator(self.language, self._view._replace(names=known if self._uses_names else ()))

    def _notes(self, stride: Stride, narrator: Narrator, defined: tuple[Definition, ...]) -> list[str]:
        if not stride.is_one_step:
            return [stride.rules_used] if stride.call else []
        return narrator.notes(stride.before, stride.step, *defined)

    def _steps(self) -> Iterator[tuple[int, Any, Step]]:
        scout = Scout(self.language, self._start, self._fuel)
        run, before = self.language.start(self._start, self._fuel, detailed=True), self._start
        for _ in run:
            yield run.steps, before, run.latest
            before, self.loop = run.latest.term, scout.loop_by(run.steps)
            if self.loop:
                self.result = Result(Outcome.OUT_OF_FUEL, run.steps, before)  # as `evalFuel` ends a loop
                return
        self.result = run.finish()
