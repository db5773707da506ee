"""Runs of a program, and the states between its steps."""

from collections.abc import Iterator, Set
from contextlib import suppress
from typing import TypeAlias

from clair_machine.base.errors import LimitError
from clair_machine.base.runs import Run
from clair_machine.reasoners.argon.machine import evaluation
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.steps import GIVING_TRUTH, Event
from clair_machine.reasoners.argon.values import Row, in_order
from clair_machine.seam.history import History, HistoryRun, Moment

State: TypeAlias = Moment[RuleBase, Event]

AMPLE_FUEL = 10**9
"""Each step changes a tuple, so the limit on tuples is reached long before."""
_SAMPLE = 30


class Tally:
    """How many tuples of a relation are true so far, and the first few of them."""

    def __init__(self) -> None:
        self.count = 0
        self.first: list[Row] = []


class Evaluations(History[RuleBase, Event]):
    """A program's steps under one engine, and its model once any run has reached the end."""

    def __init__(self, program: RuleBase, engine: str = "machine") -> None:
        super().__init__(program, self.evaluate)
        self.engine = engine
        self.end: tuple[int, Model] | None = None
        self._tallied: tuple[int, dict[str, Tally]] | None = None

    def evaluate(self, program: RuleBase) -> Iterator[Event]:
        if self.engine == "reference":
            from clair_machine.reasoners.argon import reference

            events = reference.evaluate(program)
        else:
            events = evaluation.evaluate(program)
        steps = 0
        try:
            while True:
                yield next(events)
                steps += 1
        except StopIteration as finished:
            self.end = steps, finished.value
        except LimitError as error:
            error.code = "AR009"
            raise

    def tallies(self, position: int) -> dict[str, Tally]:
        """Tools show one state after another, so this goes on from where it was last asked."""
        if self._tallied is None or self._tallied[0] > position:
            tallies = {relation: Tally() for relation in self.program.shown}
            for relation, tally in tallies.items():
                _add(tally, self.program.facts[relation])
            self._tallied = 0, tallies
        (start, tallies), self._tallied = self._tallied, None
        for event in map(self.event, range(start, position)):
            if event and event.rule in GIVING_TRUTH and event.relation in tallies:
                _add(tallies[event.relation], event.rows)
        self._tallied = position, tallies
        return tallies


def _add(tally: Tally, rows: Set[Row]) -> None:
    tally.count += len(rows)
    if len(tally.first) < _SAMPLE:
        tally.first += in_order(rows, _SAMPLE - len(tally.first))


def begin(program: RuleBase) -> State:
    return Moment(Evaluations(program))


def evaluations_of(state: State) -> Evaluations:
    assert isinstance(state.history, Evaluations)
    return state.history


def model_at(state: State) -> Model | None:
    """The model, if this is the last state."""
    end = evaluations_of(state).end
    return end[1] if end and end[0] == state.position else None


def model_of(state: State, fuel: int = AMPLE_FUEL) -> Model | None:
    """The model of the state's program, or None if the fuel runs out first."""
    history = evaluations_of(state)
    if history.end is None and (error := start(Moment(history), fuel).finish().error):
        raise error
    return history.end[1] if history.end and history.end[0] <= fuel else None


def true_so_far(state: State) -> dict[str, set[Row]]:
    rows = {relation: set(facts) for relation, facts in state.program.facts.items()}
    for event in map(state.history.event, range(state.position)):
        if event and event.rule in GIVING_TRUTH:
            rows[event.relation].update(event.rows)
    return rows


def start(state: State, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[State]:
    if engine and engine != evaluations_of(state).engine:
        state = Moment(Evaluations(state.program, engine), state.position)
    is_plain = not (detailed or state.position or state.history.events)
    return _PlainRun(state, fuel) if is_plain else HistoryRun(state, fuel)


class _PlainRun(Run[State]):
    """A run from the start that keeps no events. Its states compute them again if anything asks."""

    def __init__(self, start: State, fuel: int) -> None:
        self._events = evaluations_of(start).evaluate(start.program)
        super().__init__(start, fuel)

    def _reductions(self) -> Iterator[str]:
        return (event.rule for event in self._events)

    def _is_final(self, term: State) -> bool:
        with suppress(LimitError):  # the fuel ran out just before the limit
            next(self._events, None)
        return model_at(term) is not None

    def term(self) -> State:
        return Moment(self.start.history, self.steps)
