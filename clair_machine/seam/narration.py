"""Steps and endings in words, for any language. The text holds marks, for the caller to style."""

import re
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

from attrs import Factory, frozen

from clair_machine.base.errors import clipped, columns, located
from clair_machine.base.marks import LANDED_END, LANDED_START
from clair_machine.base.runs import Outcome, Result, Step
from clair_machine.seam.endings import account_of
from clair_machine.seam.language import Language, Rule
from clair_machine.seam.options import SCREENFUL, Definition, View

_MARGIN = "    "
_GIVING = "  giving: "
_USUAL_WIDTH = 80
_ASIDE_LINES = 6
_SMALLEST_BUDGET = 10
_QUOTED = re.compile("`[^`]*`")


def rule_in_context(rule: str, context: tuple[str, ...]) -> str:
    """Names a rule with its context, as in `beta, in letCtx › app2`. The middle of a long context is left out."""
    names = [clipped(name) for name in context] if len(context) <= 8 else []
    if len(context) > 8:
        names = [*map(clipped, context[:3]), f"({len(context) - 6:,} more)", *map(clipped, context[-3:])]
    return clipped(rule) + (f", in {' › '.join(names)}" if names else "")


@frozen
class Narrator:
    language: Language[Any]
    view: View = Factory(View)

    @property
    def width(self) -> int:
        return self.view.width or _USUAL_WIDTH

    def term(self, term: Any, focus: Any = None, arrival: Step | None = None) -> str:
        """The state, indented, and folded around the focus if it is huge. It is empty if there is nothing to show.

        Given the step that led to it, it marks where that step's values landed.
        """

        def show(view: View) -> str:
            return self.language.show(term, view._replace(arrival=arrival), focus)

        return self._fitted(_MARGIN, show, self.view.height)

    def aside(self, label: str, term: Any, focus: Any = None) -> str:
        """A label, and beside it a state in a few lines."""
        return self._fitted(f"  {label} ", lambda view: self.language.show(term, view, focus), _ASIDE_LINES)

    def landing(self, term: Any, arrival: Step | None) -> str:
        """Where values landed in the last state of a run, which is itself shown with no marks so that it can be copied.

        It is empty if there is nothing to point out.
        """

        def show(view: View) -> str:
            return self.language.show(term, view._replace(arrival=arrival))

        text = self._fitted(_GIVING, show, _ASIDE_LINES) if arrival and not self.language.traits.records_changes else ""
        is_whole = text.startswith(_GIVING + LANDED_START) and text.find(LANDED_END) == len(text) - 1
        return text if LANDED_START in text and not is_whole else ""

    def definition(self, defined: Definition) -> str:
        """A name, and what it stands for."""
        margin = f"  {clipped(defined.name, 30)} = "
        return self._fitted(margin, lambda view: self.language.teaching.definition(defined, view), self.view.height)

    def _fitted(self, margin: str, show: Callable[[View], str], height: int | None) -> str:
        width, budget = max(self.width - columns(margin), 20), SCREENFUL
        while True:
            text = show(self.view._replace(width=width, budget=budget))
            if height is None or text.count("\n") < height or budget <= _SMALLEST_BUDGET:
                return text and margin + text.replace("\n", "\n" + " " * columns(margin))
            budget = budget * 2 // 3

    def commentary(self, before: Any, step: Step) -> str:
        """The step at length."""
        own = self.language.teaching.commentary(before, step, self.view)
        return own or self.prose(self.language.rules[step.rule].explanation)

    def derivation(self, before: Any, step: Step | None) -> str:
        """Why the rules allow the step or, given None, why they allow none."""
        if own := self.language.teaching.derivation(before, step, self.view):
            return own
        if step is None:
            return self.wrapped(f"stuck: {self.language.teaching.obstacle(before).reason}")
        summary = self.language.summary(step)
        return self.rule("by", self.language.rules[step.rule]) + ("\n" + self.prose(summary) if summary else "")

    def notes(self, before: Any, step: Step, defined: Definition | None = None) -> list[str]:
        """What the step defined, or what replaced what, or else its summary."""
        if defined:
            return [f"defines {clipped(defined.name)}"]
        replacements = self.language.teaching.replacements(before, step, self.view._replace(width=self.width - 2))
        return replacements + ([summary] if (summary := self.language.summary(step)) else [])

    def step(self, number: int, step: Step, notes: Sequence[str] | None = None) -> str:
        """The rule and its context rules, with the notes or else the step's summary."""
        if notes is None:
            notes = [summary] if (summary := self.language.summary(step)) else []
        return self.headed(f"step {number}: {rule_in_context(step.rule, step.context)}", notes)

    def headed(self, heading: str, notes: Sequence[str]) -> str:
        """Lays out a heading with its notes: beside it if they fit there, and otherwise beneath it."""
        if notes and len(line := f"{heading}   {', '.join(notes)}") <= self.width:
            return line
        return "\n".join([self.wrapped(heading), *map(self.prose, notes)])

    def rule(self, lead: str, rule: Rule) -> str:
        """The rule's name and formula after `lead`, and then its explanation."""
        return f"{self.formula(f'{lead} {rule.name}:  ', rule)}\n{self.prose(rule.explanation)}"

    def formula(self, lead: str, rule: Rule) -> str:
        """The rule's formula after `lead`. A long one breaks before its arrow."""
        if len(lead + rule.formula) <= self.width:
            return lead + rule.formula
        margin = " " * len(lead)
        redex, arrow, result = rule.formula.rpartition("⟶")
        if not arrow:
            return self.prose(result, lead, margin + "  ")
        lines = [self.prose(redex, lead, margin + "  "), self.prose(arrow + result, margin, margin + "  ")]
        return "\n".join(lines)

    def ending(self, result: Result[Any]) -> str:
        return "\n".join(filter(None, self.verdict_and_culprit(result)))

    def verdict_and_culprit(self, result: Result[Any]) -> tuple[str, str | None]:
        """How the run ended, and for a stuck state the part that is to blame."""
        wording = self.language.traits.wording
        account = account_of(result, self.language.teaching.obstacle, wording.finished)
        if error := result.error:
            return located(account.phrase, error.origin, error.hint, error.code), None
        if (obstacle := account.obstacle) is None:
            return account.phrase + f", {wording.unfinished}" * (result.outcome is Outcome.OUT_OF_FUEL), None
        place = f"\n  written at {obstacle.origin}" if obstacle.origin else ""
        return self.wrapped(account.phrase), None if obstacle.part is None else self.term(obstacle.part) + place

    def wrapped(self, sentence: str) -> str:
        return self.prose(sentence, "", "  ")

    def prose(self, paragraph: str, indent: str = "  ", later_indent: str | None = None) -> str:
        """Wraps text, but never inside `backquotes`, which hold what a reader may want to type."""
        lines = textwrap.fill(
            _QUOTED.sub(lambda quoted: quoted[0].replace(" ", "\0"), paragraph),
            self.width,
            initial_indent=indent,
            subsequent_indent=indent if later_indent is None else later_indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return lines.replace("\0", " ")
