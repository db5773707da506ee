"""States and runs for a language whose evaluator works in place and reports each step as an event.

Tools step backwards, and start again from any state. An evaluator need not support that: its events are kept, and a
state is then a position among them.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from attrs import frozen

from clair_machine.base.errors import ClairError, LimitError, RunError
from clair_machine.base.runs import Run


class Event(Protocol):
    """One step, as an evaluator reports it."""

    @property
    def rule(self) -> str: ...


P = TypeVar("P")
E = TypeVar("E", bound=Event)


class History(Generic[P, E]):
    """The events of one program, computed when they are first needed."""

    def __init__(self, program: P, evaluate: Callable[[P], Iterator[E]]) -> None:
        """`evaluate` must give the same events each time that it is called."""
        self.program = program
        self.events: list[E] = []
        self._evaluate = evaluate
        self._rest: Iterator[E] | None = None
        self._error: ClairError | None = None

    def event(self, index: int) -> E | None:
        """The event that follows `index` others, or None if the run is finished by then."""
        while index >= len(self.events):
            if self._error:
                raise self._error
            # Any exception, such as Ctrl-C, ends a generator. The next call must then start a new one.
            rest, self._rest = self._rest or islice(self._evaluate(self.program), len(self.events), None), None
            try:
                event = next(rest, None)
            except (RunError, LimitError) as error:
                self._error = error
                raise
            if event is not None:
                self.events.append(event)
            self._rest = rest
            if event is None:
                return None
        return self.events[index]


@frozen(eq=False)
class Moment(Generic[P, E]):
    """The state of a program after `position` of its events."""

    history: History[P, E]
    position: int = 0

    @property
    def program(self) -> P:
        return self.history.program

    @property
    def past(self) -> list[E]:
        return self.history.events[: self.position]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Moment) or self.position != other.position:
            return False
        return self.history is other.history or bool(self.program == other.program)

    def __hash__(self) -> int:
        return self.position


class EventStep(NamedTuple):
    """The `Step` of an event. The event itself is its `path`, so `show` gets it as the focus."""

    rule: str
    term: Moment[Any, Any]
    path: Any
    context: tuple[str, ...] = ()


class HistoryRun(Run[Moment[P, E]]):
    """Goes on from a moment."""

    def _reductions(self) -> Iterator[str]:
        history, position = self.start.history, self.start.position
        while (event := history.event(position)) is not None:
            position += 1
            self.latest = EventStep(event.rule, Moment(history, position), event)
            yield event.rule

    def _is_final(self, term: Moment[P, E]) -> bool:
        try:
            return term.history.event(term.position) is None
        except (RunError, LimitError):  # the fuel ran out just before the error
            return False

    def term(self) -> Moment[P, E]:
        return Moment(self.start.history, self.start.position + self.steps)
