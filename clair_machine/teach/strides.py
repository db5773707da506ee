"""Coarser steps. A *stride* is one step, or several that are shown as one, and a *pace* says which."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, clipped, did_you_mean
from clair_machine.base.phrases import counted, joined
from clair_machine.base.runs import Step
from clair_machine.seam.language import Language
from clair_machine.seam.narration import rule_in_context
from clair_machine.seam.options import Definition
from clair_machine.seam.teachable import Call
from clair_machine.teach.glossary import Glossary

_MOST_RULES = 9


class Pace(NamedTuple):
    only: frozenset[str] = frozenset()
    """The rules whose steps are shown. If it is empty, all are."""
    calls: bool = False
    """Whether each call is one stride, up to the next call."""
    over: frozenset[str] = frozenset()
    """The functions whose calls are one stride each, with all the calls inside them."""

    def shows(self, step: Step) -> bool:
        return not self.only or step.rule in self.only or not self.only.isdisjoint(step.context)

    def passes_over(self, name: str) -> bool:
        return not self.over.isdisjoint(spellings(name))


def spellings(name: str) -> tuple[str, str]:
    """The name of a definition, and what the program calls it if it was renamed."""
    return name, re.sub("_[0-9]+$", "", name)


def words_in(texts: Iterable[str]) -> frozenset[str]:
    """The names in lists such as `beta, letBeta`."""
    return frozenset(word for text in texts for word in text.replace(",", " ").split())


def rules_among(language: Language[Any], names: frozenset[str]) -> frozenset[str]:
    """`names`, which must all be rules of the language."""
    for name in sorted(names - language.rules.keys()):
        hint = did_you_mean(name, language.rules) or "`:rules` in the REPL lists them"
        raise ClairError(f"{language.name} has no rule called `{clipped(name)}`", hint=hint)
    return names


class Stride(NamedTuple):
    first: int
    last: int
    """The numbers of its first and last steps."""
    before: Any
    step: Step
    """The first step."""
    after: Any
    rules: tuple[str, ...]
    """The rules of its first few steps."""
    known: tuple[Definition, ...]
    """What was defined before it."""
    defined: tuple[Definition, ...]
    call: Call | None
    hidden: bool
    """Whether it stands for steps that the pace does not show."""

    @property
    def is_one_step(self) -> bool:
        """Whether it is shown as the step itself."""
        return not (self.call or self.hidden)

    @property
    def focus(self) -> Any:
        return self.call.focus if self.call else None if self.hidden else self.step.path

    @property
    def numbers(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}–{self.last}"

    @property
    def title(self) -> str:
        if self.hidden:
            return f"({counted(self.last - self.first + 1, 'step')} not shown)"
        return f"call {clipped(self.call.name)}" if self.call else rule_in_context(self.step.rule, self.step.context)

    @property
    def heading(self) -> str:
        return self.title if self.hidden else f"step{'s' * (self.first < self.last)} {self.numbers}: {self.title}"

    @property
    def rules_used(self) -> str:
        return joined(self.rules)


def strides(
    language: Language[Any], steps: Iterable[tuple[int, Any, Step]], pace: Pace, glossary: Glossary
) -> Iterator[Stride]:
    """Gathers steps, each given with its number and the state before it. A single step is passed on at once."""
    growing: Stride | None = None
    for number, before, step in steps:
        known, hidden = glossary.known, not pace.shows(step)
        defined = (found,) if (found := glossary.note(number, step)) else ()
        call = language.teaching.call(before, step, known) if pace.calls or pace.over else None
        if call and not (pace.calls or pace.passes_over(call.name)):
            call = None
        if growing and (outer := growing.call):
            goes_on = outer.holds(step) and (call is None or call.is_awaited or pace.passes_over(outer.name))
        else:
            goes_on = hidden
        if growing and goes_on:
            rules = (*growing.rules, step.rule)[:_MOST_RULES]
            growing = growing._replace(last=number, after=step.term, rules=rules, defined=growing.defined + defined)
            continue
        if growing:
            yield growing
        growing = Stride(number, number, before, step, step.term, (step.rule,), known, defined, call, hidden)
        if growing.is_one_step:
            yield growing
            growing = None
    if growing:
        yield growing


def steps_from(language: Language[Any], term: Any, position: int, most: int) -> Iterator[tuple[int, Any, Step]]:
    """Each step from a state that is at `position` in its run, with its number and the state before it."""
    run = language.start(term, most, detailed=True)
    for _ in run:
        yield position + run.steps, term, run.latest
        term = run.latest.term
