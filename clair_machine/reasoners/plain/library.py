"""`Consultation`, which `clair_machine.plain` exports."""

import threading
from collections.abc import Callable, Iterable, Mapping
from contextvars import copy_context
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import chain
from numbers import Rational
from typing import Any

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import source_from
from clair_machine.reasoners.plain.answers import canonical_key, fitted, report_missing, report_strays
from clair_machine.reasoners.plain.intervals import Intervals
from clair_machine.reasoners.plain.knowledge import Knowledge, Node
from clair_machine.reasoners.plain.machine import AMPLE_FUEL, Event, Machine
from clair_machine.reasoners.plain.questions import Question
from clair_machine.reasoners.plain.reading import read_items
from clair_machine.reasoners.plain.values import Value, printed
from clair_machine.seam.findings import Code, Finding, passing_on

_FAILED_INPUT = Code("failed-input", "In a `Consultation`, the callable for an input raised or ran out of time.")

_MODES = ("lazy", "strict", "prv", "rft")


class Consultation:
    """A program that is kept alive: it remembers its answers, and can be fed new ones.

    `inputs` maps each input to its answer, or to a callable that is called only if the answer is needed. A callable
    under the bare name of a call, such as `reachable`, gets the call's arguments. One that raises, or takes more than
    `timeout` seconds, makes its input unknown, and is listed in `failures`. `fuel` bounds the steps of each method.
    """

    def __init__(
        self,
        text: str,
        inputs: Mapping[str, Any] | None = None,
        *,
        timeout: float | None = None,
        fuel: int = AMPLE_FUEL,
    ) -> None:
        self.printed: list[str] = []
        self.asked: list[str] = []
        self.failures: dict[str, Exception] = {}
        self._knowledge = Knowledge(read_items(source_from(text)))
        self._inputs = {canonical_key(key): value for key, value in (inputs or {}).items()}
        self._timeout, self._fuel = timeout, fuel
        self._machine = Machine(self._knowledge, self._answer)
        calls = {key.partition("(")[0] for key in self._knowledge.inputs}
        self._findings = passing_on()
        with self._findings:
            report_strays({key: None for key in self._inputs if key not in calls}, self._knowledge)

    @property
    def findings(self) -> list[Finding]:
        """What to know before trusting the results so far, such as an input that had no answer."""
        return list(self._findings)

    def run(self) -> list[str]:
        """Runs the program's statements, and gives the lines that they print."""
        return self._take(self._machine.run())

    def value(self, hypothesis: str, mode: str = "lazy") -> bool | None:
        """Evaluates a hypothesis, as `lazy`, `strict`, `prv` or `rft` does. None is unknown."""
        if mode not in _MODES:
            raise ClairError(f"there is no mode called `{clipped(str(mode))}`", hint=f"choose {' or '.join(_MODES)}")
        node, values = self._node(hypothesis, "hypothesis"), []

        def events() -> Iterable[Event]:
            values.append((yield from self._machine.evaluate(node, mode)))

        self._take(events())
        return values[0]

    def interval(self, hypothesis: str) -> tuple[Fraction, Fraction]:
        """Where its measure lies, as things stand. It asks nothing."""
        return self._machine.intervals.interval(self._node(hypothesis, "hypothesis"))

    def feed(self, inputs: Mapping[str, Any]) -> list[str]:
        """Assigns all these inputs, and then runs `forward` on them. It gives the lines that the handlers print."""
        nodes = [self._node(key, "input") for key in inputs]
        values = [fitted(_converted(value), node) for node, value in zip(nodes, inputs.values(), strict=True)]
        assignments = map(self._machine.assign, nodes, values)
        return self._take(chain(*assignments, self._machine.forward(*nodes)))

    def _node(self, key: str, kind: str) -> Node:
        if (node := self._knowledge.named(canonical_key(key))).kind != kind:
            raise ClairError(f"`{clipped(key)}` is no {kind}")
        return node

    def _take(self, events: Iterable[Event]) -> list[str]:
        earlier = len(self.printed)
        try:
            with self._findings:
                for count, event in enumerate(events):
                    if count == self._fuel:
                        raise ClairError(f"out of fuel after {count:,} steps", hint="allow more with `fuel=`")
                    if event.rule == "print":
                        self.printed.append(printed(event.value))
        except BaseException:
            self._machine.abandon()
            raise
        return self.printed[earlier:]

    def _answer(self, question: Question, _: Intervals) -> Value:
        node = question.input
        self.asked.append(node.text)
        name = node.text if node.text in self._inputs else node.text.partition("(")[0]
        if name not in self._inputs:
            report_missing(node)
            return None
        if not callable(answer := self._inputs[name]):
            return fitted(_converted(answer), node)
        arguments = node.name.arguments if node.name and name != node.text else ()
        whole = [int(each) if isinstance(each, Fraction) and each.denominator == 1 else each for each in arguments]
        try:
            return fitted(_converted(_called(partial(answer, *whole), self._timeout)), node)
        except Exception as error:
            self.failures[node.text] = error
            _FAILED_INPUT.report(
                f"`{clipped(node.text)}` is unknown, since asking for it failed: {clipped(repr(error), 200)}"
            )
            return None


def _called(function: Callable[[], Any], timeout: float | None) -> Any:
    """Python cannot stop a call, so one that runs out of time is left to finish in its own thread."""
    if timeout is None:
        return function()
    outcome: list[tuple[Any, BaseException | None]] = []

    def call() -> None:
        try:
            outcome.append((function(), None))
        except BaseException as error:
            outcome.append((None, error))

    thread = threading.Thread(target=copy_context().run, args=(call,), daemon=True)
    thread.start()
    thread.join(timeout)
    value, error = outcome[0] if outcome else (None, TimeoutError(f"no answer came within {timeout} seconds"))
    if error:
        raise error
    return value


def _converted(answer: Any) -> Value:
    """A float counts as the decimal that it prints as."""
    if answer is None or isinstance(answer, bool | str):
        return None if answer == "unknown" else answer
    if isinstance(answer, Rational):
        return Fraction(int(answer.numerator), int(answer.denominator))
    if isinstance(answer, float | Decimal) and (exact := Decimal(str(answer))).is_finite():
        return Fraction(exact)
    raise ClairError(f"an answer is a boolean, None, a number or a string, not {clipped(repr(answer))}")
