"""The parts of a step function. An *arm* holds the rules for one constructor, like an arm of Lean's `match`."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias, TypeVar

from attrs import frozen

from clair_machine.base.displayable import Displayable
from clair_machine.base.errors import ClairError, RunError  # noqa: F401 (pickles of 13676c7 look for it here)
from clair_machine.calculus.nodes import reader_of
from clair_machine.calculus.terms import Path, Term

Contraction: TypeAlias = tuple[str, Term] | None
"""The name of the computation rule that fits and what it gives, or None if none fits."""

Fire = TypeVar("Fire", bound=Callable[..., Contraction])


@frozen
class Arm:
    """The context rules and the computation rules of one constructor."""

    fire: Callable[..., Contraction]
    """The computation rules. It is given the term's labels, if it has any, and then its subterms."""
    contexts: tuple[str, ...]
    """The context rules for the first subterms, in the order tried. Those subterms are the operands."""
    operands: Callable[[Term], tuple[Term, ...]]
    only_operands: bool
    """Whether the term has no other fields."""

    waits_for_values = False
    """Whether a stuck operand keeps the ones to its right from stepping."""

    def contract(self, term: Term) -> Contraction:
        """Applies a computation rule at the root of `term`, if one fits."""
        try:
            return self.fire(*term.labels(), *term.subterms())
        except ClairError as error:
            error.origin = term.origin
            raise

    def ways_in(self, term: Term) -> Iterable[tuple[int, Term]]:
        """The operands in which a step may happen, each with its position."""
        return enumerate(self.operands(term))

    def advice(self, term: Term) -> str | None:
        """What to write instead of `term`, whose operands are values that no rule fits."""
        return None

    def context(self, position: int) -> str:
        """The name of the context rule that steps inside the operand at `position`."""
        return self.contexts[min(position, len(self.contexts) - 1)]


Arms: TypeAlias = Mapping[type[Term], Arm]


def adder(arms: dict[type[Term], Arm], kind: type[Arm] = Arm) -> Callable[..., Callable[[Fire], Fire]]:
    """The decorator `@arm(Constructor, context rules...)`, which adds to `arms`."""

    def arm(constructor: type[Term], *contexts: str) -> Callable[[Fire], Fire]:
        def add(fire: Fire) -> Fire:
            inner = [slot for slot in constructor.slots if slot.sort is Term]
            if any(slot.many for slot in inner):  # one context rule serves any number of operands
                arms[constructor] = kind(fire, contexts, constructor.subterms, only_operands=False)
            else:
                operands = reader_of([slot.name for slot in inner[: len(contexts)]])
                arms[constructor] = kind(fire, contexts, operands, len(contexts) == len(constructor.slots))
            return fire

        return add

    return arm


@frozen
class Step(Displayable):
    """One reduction."""

    rule: str
    context: tuple[str, ...]
    """The context rules from the root down to the redex."""
    term: Term
    """The whole term after the step."""
    path: Path
    """Where the redex was, and its result is."""
    redex: Term
    result: Term


class Hole(NamedTuple):
    """An evaluation context: the parent of an operand, its position there, and the context of that parent."""

    parent: Term
    arm: Arm
    position: int
    outer: "Hole | None"


def plug(hole: Hole | None, redex: Term, rule: str, result: Term) -> Step:
    """Builds the `Step` that replaces `redex` by `result` in the context `hole`."""
    term, context, path = result, [], []
    while hole:
        parent, arm, position, hole = hole
        term = parent.with_subterm(position, term)
        context.append(arm.context(position))
        path.append(position)
    return Step(rule, tuple(reversed(context)), term, tuple(reversed(path)), redex, result)
