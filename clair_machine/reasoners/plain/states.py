"""The states of a run: a program with its answers, and what is known after some of its steps."""

from collections.abc import Iterator
from typing import TypeAlias

from clair_machine.base.progress import report_progress
from clair_machine.reasoners.plain.answers import Answers
from clair_machine.reasoners.plain.intervals import Intervals
from clair_machine.reasoners.plain.knowledge import Knowledge
from clair_machine.reasoners.plain.machine import Event, Machine
from clair_machine.reasoners.plain.values import Value
from clair_machine.seam.history import History, Moment

_SETS_AN_INPUT = ("contribute", "assign")


class Inquiry:
    """A program, and the source of its answers. It is equal to another if the programs are."""

    def __init__(self, knowledge: Knowledge, answers: Answers) -> None:
        self.knowledge, self.answers = knowledge, answers
        self._intervals = Intervals()
        self._replaced: list[tuple[Value, ...]] = []
        """For each event that `_intervals` has taken in, the value that it replaced, if there was one."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Inquiry) and self.knowledge == other.knowledge

    def __hash__(self) -> int:
        return hash(self.knowledge)

    def events(self) -> Iterator[Event]:
        machine = Machine(self.knowledge, self.answers)
        for event in machine.run():
            if event.node and event.rule == "verdict":
                self.answers.conclude(event.node, machine.intervals)
            elif event.rule == "contribute" and not self.answers.console:
                report_progress("questions", len(self.answers.used))
            yield event

    def intervals_after(self, events: list[Event], position: int) -> Intervals:
        """The intervals after that many events. They are valid until this is called again."""
        intervals, replaced = self._intervals, self._replaced
        while len(replaced) < position:
            rule, node, value, *_ = events[len(replaced)]
            replaced.append((intervals.values[node],) if node in intervals.values else ())
            if node and rule in _SETS_AN_INPUT:
                intervals.set(node, value)
        while len(replaced) > position:
            before = replaced.pop()
            rule, node, *_ = events[len(replaced)]
            if node and rule in _SETS_AN_INPUT:
                intervals.set(node, *before) if before else intervals.unset(node)
        return intervals


State: TypeAlias = Moment[Inquiry, Event]


def begin(knowledge: Knowledge, answers: Answers) -> State:
    return Moment(History(Inquiry(knowledge, answers), Inquiry.events))


def intervals_at(state: State) -> Intervals:
    return state.program.intervals_after(state.history.events, state.position)


def inputs_asked(state: State) -> list[str]:
    """The inputs that have been asked for, in their order."""
    return [event.node.text for event in state.past if event.node and event.rule == "contribute"]
