"""Steps and endings in words. The text holds the marks of `display`, for the caller to style."""

import textwrap

from attrs import frozen

from clair_machine.calculus.arms import Step
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.runs import Outcome, Result
from clair_machine.calculus.terms import Path
from clair_machine.errors import located
from clair_machine.semantics import Semantics
from clair_machine.syntax.display import display
from clair_machine.trace.reporting import counted, rule_in_context

_MARGIN = "    "


@frozen
class Narrator:
    semantics: Semantics
    width: int = 80
    indices: bool = False

    def term(self, node: Node, mark: Path | None = None) -> str:
        """Indented, and folded around the mark if it is huge."""
        width = max(self.width - len(_MARGIN), 20)
        text = display(node, mark, width=width, indices=self.indices, notation=self.semantics.notation)
        return _MARGIN + text.replace("\n", "\n" + _MARGIN)

    def step(self, number: int, step: Step) -> str:
        """The rule, its context rules and its arithmetic."""
        heading = f"step {number}: {rule_in_context(step.rule, step.context)}"
        arithmetic = self.semantics.rules[step.rule].arithmetic(step.redex, step.result)
        if arithmetic is None:
            return self.wrapped(heading)
        if len(heading) + len(arithmetic) + 3 <= self.width:
            return f"{heading}   {arithmetic}"
        return f"{self.wrapped(heading)}\n  {self.wrapped(arithmetic)}"

    def ending(self, result: Result) -> str:
        steps = counted(result.steps, "step")
        if result.outcome is Outcome.VALUE:
            return f"a value, after {steps}"
        if result.outcome is Outcome.OUT_OF_FUEL:
            return f"out of fuel after {steps}, with no value yet"
        if result.error:
            label = f"error {result.cause}" if result.cause else "too large"
            return located(f"{label} after {steps}: {result.error.message}", result.error.origin, result.error.hint)
        obstacle = self.semantics.obstacle(result.term)
        lines = [self.wrapped(f"stuck after {steps}: {obstacle.reason}"), self.term(obstacle.subterm)]
        if origin := obstacle.subterm.origin:
            lines.append(f"  written at {origin}")
        return "\n".join(lines)

    def wrapped(self, sentence: str) -> str:
        return textwrap.fill(
            sentence, self.width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
