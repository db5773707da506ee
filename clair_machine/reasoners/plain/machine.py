"""Runs statements, evaluations and handlers, and reports each step as an event."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias, TypeVar

from clair_machine.base.errors import Origin, RunError, clipped
from clair_machine.base.phrases import joined
from clair_machine.reasoners.plain.estimates import Estimates
from clair_machine.reasoners.plain.expressions import evaluation
from clair_machine.reasoners.plain.intervals import Intervals
from clair_machine.reasoners.plain.knowledge import Knowledge, Node, above, beneath
from clair_machine.reasoners.plain.questions import LazyQuestions, Question, strict_questions
from clair_machine.reasoners.plain.syntax import Expression, Statement
from clair_machine.reasoners.plain.values import Value, shown, suits, wanted
from clair_machine.seam.language import NamedRule

T = TypeVar("T")

AMPLE_FUEL = 1_000_000
MOST_HANDLER_RUNS = 1000

RULES = {
    rule.name: rule
    for rule in (
        NamedRule(
            "ask",
            "an input is needed ⟶ a question",
            "Strict evaluation asks for each input in written order. Lazy evaluation goes down into the unsettled "
            "premise with the largest factor, and asks there.",
        ),
        NamedRule(
            "contribute",
            "an answer ⟶ narrower intervals",
            "The answer becomes the input's value, and narrows the interval of each hypothesis that rests on it.",
        ),
        NamedRule(
            "verdict",
            "[x, y] ⟶ true if x ≥ True, false if y < False, else unknown",
            "The evaluation of a hypothesis ends, and its interval is held against its thresholds.",
        ),
        NamedRule(
            "handler",
            "when self v { s } ⟶ s",
            "The value of a hypothesis has changed, so the statements of its handler for the new value are run.",
        ),
        NamedRule("assign", "x = e; ⟶ x has the value of e", "An input that is assigned is never asked for."),
        NamedRule(
            "forward",
            "forward x; ⟶ the handlers above x",
            "Each hypothesis that rests on x, and whose value has changed, runs its handler. Nothing is asked.",
        ),
        NamedRule("print", "print e; ⟶ a line of output", "The value of the expression is printed."),
    )
}


class Event(NamedTuple):
    rule: str
    node: Node | None = None
    """The input or the hypothesis that the step is about."""
    value: Value = None
    question: Question | None = None
    text: str = ""
    """The statement; or for a verdict, how it was reached: `strict`, `lazy`, `prv` or `rft`."""
    is_open: bool = False
    """Whether a verdict leaves its hypothesis open."""


Steps: TypeAlias = Generator[Event, None, T]


class Machine:
    """One consultation. It can be kept, and be given more to do."""

    def __init__(self, knowledge: Knowledge, answer: Callable[[Question, Intervals], Value]) -> None:
        self.knowledge, self._answer = knowledge, answer
        self._unheard = {node.index for node in knowledge.hypotheses.values() if node.handlers}
        """The hypotheses with handlers whose value may have changed since those last had their turn."""
        self.intervals = Intervals(lambda node: self._unheard.add(node.index) if node.handlers else None)
        self._heard: dict[Node, tuple[bool, bool | None]] = {}
        self._agenda: list[int] = []
        self._in_handler = False
        self._complete: set[Node] = set()
        self._estimates: Estimates | None = None
        self._unestimated: list[Node] = []

    def run(self) -> Iterator[Event]:
        """The statements or, if there are none, each hypothesis strictly."""
        for statement in self.knowledge.statements:
            yield from self._execute(statement)
        for node in () if self.knowledge.statements else self.knowledge.hypotheses.values():
            yield from self.evaluate(node, "strict")

    def evaluate(self, goal: Node, mode: str) -> Steps[bool | None]:
        """Backward evaluation. The handlers of the goal, and of what it rests on, run after its verdict."""
        if mode == "strict":
            questions = strict_questions(goal, self.intervals, self._complete)
        else:
            questions = iter(LazyQuestions(goal, mode, self.intervals, self._current_estimates()))
        for question in questions:
            yield from self._ask(question)
        if mode != "strict":  # it has told the estimates of its own answers
            self._unestimated.clear()
        standing = self.intervals[goal]
        yield Event("verdict", goal, standing.value, text=mode, is_open=standing.is_open)
        if self._unheard:
            yield from self._handle(beneath([goal], min(self._unheard)))
        return standing.value

    def assign(self, node: Node, value: Value, text: str = "", origin: Origin | None = None) -> Iterator[Event]:
        if not suits(value, node.uses):
            message = f"`{clipped(node.text)}` must be {wanted(node.uses)}, but is given {shown(value)}"
            raise RunError("bad-value", message, origin)
        if node in self.intervals.values:  # intervals may now widen, and a short circuit may no longer be taken
            self._estimates = None
            self._complete.clear()
        self._set(node, value)
        yield Event("assign", node, value, text=text)
        if self._in_handler:
            yield from self._handle(list(above(node)))

    def forward(self, *nodes: Node) -> Iterator[Event]:
        for node in nodes:
            yield Event("forward", node, text=f"forward {node.text};")
        yield from self._handle([each for node in nodes for each in above(node)] if self._unheard else [])

    def abandon(self) -> None:
        """Drops what was under way when its steps were broken off. Handlers that were due stay due."""
        self._in_handler, self._agenda = False, []

    def _execute(self, statement: Statement) -> Iterator[Event]:
        node = self.knowledge.named(statement.name.key) if statement.name else None
        if node and statement.kind == "forward":
            yield from self.forward(node)
            return
        value = yield from self._value_of(statement.expression)
        if node:
            yield from self.assign(node, value, statement.text, statement.origin)
        else:
            yield Event("print", value=value, text=statement.text)

    def _value_of(self, code: Expression) -> Steps[Value]:
        steps = evaluation(code)
        value: Value = None
        while True:
            try:
                operation, node, _ = steps.send(value)
            except StopIteration as done:
                result: Value = done.value
                return result
            if operation == "input":
                if node not in self.intervals.values:
                    yield from self._ask(Question(node))
                value = self.intervals.values[node]
            else:
                value = self.intervals.middle(node) if operation == "?" else (yield from self.evaluate(node, operation))

    def _ask(self, question: Question) -> Iterator[Event]:
        yield Event("ask", question.input, question=question)
        self._set(question.input, value := self._answer(question, self.intervals))
        yield Event("contribute", question.input, value, question)

    def _set(self, node: Node, value: Value) -> None:
        self.intervals.set(node, value)
        if self._estimates:
            self._unestimated.append(node)

    def _current_estimates(self) -> Estimates:
        if self._estimates is None:
            self._estimates = Estimates(self.knowledge, self.intervals)
        else:
            self._estimates.update(self._unestimated)
        self._unestimated = []
        return self._estimates

    def _handle(self, nodes: list[Node]) -> Iterator[Event]:
        """Runs the handlers that are due among `nodes`, members first, and those that they make due, until none is."""
        for node in nodes:
            if node.index in self._unheard:
                heappush(self._agenda, node.index)
        if self._in_handler:  # these wait until the running handler ends
            return
        runs: Counter[Node] = Counter()
        self._in_handler = True
        while self._agenda:
            node = self.knowledge.nodes[heappop(self._agenda)]
            standing = self.intervals[node]
            self._unheard.discard(node.index)
            before, self._heard[node] = self._heard.get(node), (standing.is_open, standing.value)
            if before != self._heard[node] and not standing.is_open and standing.value in node.handlers:
                runs[node] += 1
                _check_settling(node, runs)
                yield Event("handler", node, standing.value)
                for statement in node.handlers[standing.value]:
                    yield from self._execute(statement)
        self._in_handler = False


def _check_settling(node: Node, runs: Counter[Node]) -> None:
    if runs[node] > MOST_HANDLER_RUNS:
        restless = joined([f"`{clipped(each.text)}`" for each in runs if runs[each] > MOST_HANDLER_RUNS // 10])
        message = f"the handlers of {restless} have run {MOST_HANDLER_RUNS:,} times, and do not settle"
        origin = next((statement.origin for statements in node.handlers.values() for statement in statements), None)
        raise RunError("never-settles", message, origin, "a handler assigns an input that changes its value again")
