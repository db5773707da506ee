"""Explains one step in full: what it changed, how its indices moved, and why the rules allow it."""

from collections.abc import Iterator
from itertools import islice

from clair_machine.base.errors import clipped
from clair_machine.base.marks import MARK_END, MARK_START
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted
from clair_machine.calculus.arms import Step
from clair_machine.calculus.rules import ODDITIES
from clair_machine.calculus.substitution import shift
from clair_machine.calculus.terms import Aggregate, Belief, Path, Term, along
from clair_machine.programs.bindings import Substitution, substitution_in
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.language import Language
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import View

_MOST_SHIFTS = 6
_BRIEF_BUDGETS = (30, 12, 5)
_LEVELS_AT_EACH_END = 3


def change(language: Language[Term], view: View, before: Term, step: Step) -> str:
    """Describes a step: its rule's explanation, its substitution, and the subterm that it replaced."""
    narrator = Narrator(language, view)
    lines = [narrator.prose(language.rules[step.rule].explanation)]
    substitution, needs_binders = substitution_in(step), _needs_binders(before, step) and not view.indices
    if needs_binders:
        lines += [f"  {line}" for line in replacements(language, view._replace(width=narrator.width - 2), before, step)]
    elif substitution:
        lines += _shifts(narrator, substitution) if view.indices else _bindings(narrator, substitution)
    if step.path and not needs_binders:  # with no path the whole term changed, and both forms are shown anyway
        lines += [narrator.aside("was:", step.redex), narrator.aside("now:", step.result)]
    if language.teaching.caveat is None:
        lines += [narrator.prose(f"Oddity {number}: {ODDITIES[number]}.") for number in _oddities(before, step)]
    return "\n".join(lines)


def _needs_binders(before: Term, step: Step) -> bool:
    """Whether the redex lies under a binder. Its parts then have their right names only within the whole term."""
    ancestors = zip(along(before, step.path), step.path, strict=False)
    return any(list(parent.scoped())[position][1] for parent, position in ancestors)


def replacements(language: Language[Term], view: View, before: Term, step: Step) -> list[str]:
    """`x := value` for each variable that is replaced, on one line and in the names that `before` is shown in."""
    if (substitution := substitution_in(step)) is None:
        return []
    flat, is_inside = view._replace(width=None, arrival=None), _needs_binders(before, step)

    def in_place(path: Path) -> str:
        return language.show(before, flat, (*step.path, *path)).partition(MARK_START)[2].partition(MARK_END)[0]

    lines = []
    for position, (name, value) in enumerate(zip(substitution.names, substitution.values, strict=True)):
        if view.indices:
            name = f"#{len(substitution.values) - 1 - position}"
        elif is_inside or step.redex.reach or not name:  # the printer may have chosen another name
            use = next((path for which, path in substitution.places() if which == position), None)
            shown = "#" if use is None else in_place((*substitution.body_at, *use))
            name = name if shown.startswith("#") else shown
        lead = f"{clipped(name, 30) or 'the variable'} := "
        room = max((view.width or 80) - len(lead), 20)
        if is_inside or value.reach:
            text = in_place(substitution.values_at[position])
        else:
            texts = (language.show(value, flat._replace(budget=budget)) for budget in _BRIEF_BUDGETS)
            text = next((text for text in texts if len(text) <= room), None) or language.show(value, flat)
        lines.append(lead + clipped(text, room))
    return lines


def _bindings(narrator: Narrator, substitution: Substitution) -> list[str]:
    pairs = zip(substitution.names, substitution.values, strict=True)
    return [narrator.aside(f"{clipped(name, 30) or 'the variable'} :=", value) for name, value in pairs]


def _shifts(narrator: Narrator, substitution: Substitution) -> Iterator[str]:
    values = substitution.values
    uses = list(islice(substitution.uses(), _MOST_SHIFTS + 1))
    if not uses:
        yield "  The variable is not used, and no index changes."
    for index, depth in uses[:_MOST_SHIFTS]:
        place = f"#{brief_text(index)}" + (f" under {counted(depth, 'binder')}" if depth else "")
        if index - depth >= len(values):
            dropped = brief_text(index - len(values))
            yield narrator.prose(f"{place} is free, and drops to #{dropped}, since a binder around it has gone")
        elif (value := values[depth - index - 1]).reach and depth:
            yield narrator.prose(f"{place} gets the value, whose free indices shift up by {depth:,}:")
            yield narrator.aside("  from", value)
            yield narrator.aside("  to  ", shift(depth, 0, value))
        else:
            yield narrator.aside(f"#{index:,} :=", value)
            if depth:
                note = (
                    f"(under {counted(depth, 'more binder')} the variable is #{index:,}; nothing in the value shifts)"
                )
                yield narrator.prose(note, "    ")
    if len(uses) > _MOST_SHIFTS:
        yield "  … and so on"


def _oddities(before: Term, step: Step) -> Iterator[int]:
    ancestors = zip(along(before, step.path), step.path, strict=False)
    if any(not earlier.is_value for parent, position in ancestors for earlier in parent.subterms()[:position]):
        yield 2
    redex = step.redex
    if isinstance(redex, Aggregate) and isinstance(redex.left, Belief) and isinstance(redex.right, Belief):
        if redex.left.payload != redex.right.payload:
            yield 3
        elif redex.left == redex.right and 0 < redex.left.confidence < 1:
            yield 5
    if isinstance(step.result, Belief) and not 0 <= step.result.confidence <= 1:
        yield 4


def derivation(language: Language[Term], view: View, before: Term, step: Step) -> str:
    """The computation rule, and then each context rule that carries its conclusion one level out."""
    narrator, rules, depth = Narrator(language, view), language.rules, len(step.path)
    old, new = along(before, step.path), along(step.term, step.path)
    lines = [narrator.rule("by", rules[step.rule])]
    if arithmetic := language.summary(step):
        lines.append(narrator.prose(f"Here {arithmetic}."))
    lines += [narrator.aside("   ", step.redex), narrator.aside("  ⟶", step.result)]
    for level in reversed(range(depth)):
        if min(level, depth - 1 - level) < _LEVELS_AT_EACH_END:
            inner = step.path[level:]
            lines.append(narrator.rule("so by", rules[step.context[level]]))
            lines += [narrator.aside("   ", old[level], inner), narrator.aside("  ⟶", new[level], inner)]
        elif level == _LEVELS_AT_EACH_END:
            lines.append(f"… and so through {counted(depth - 2 * _LEVELS_AT_EACH_END, 'more context rule')}")
    return "\n".join(lines)


def failed_premise(language: Language[Term], view: View, stuck: Term, semantics: Semantics) -> str:
    """Where a stuck term is to blame, and the rules that would have to fit there."""
    narrator, obstacle = Narrator(language, view), semantics.obstacle(stuck)
    lines = [narrator.term(stuck, obstacle.path), narrator.wrapped(f"stuck at the marked part: {obstacle.reason}")]
    for rule in semantics.rules.values():
        if rule.constructor is type(obstacle.subterm) and not rule.is_context:
            lines.append(narrator.rule("it does not fit", rule))
    return "\n".join(lines)
