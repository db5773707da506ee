"""Finds the substitution that a step carried out, so that a tool can show which value replaced which variable."""

from collections.abc import Iterator
from typing import NamedTuple

from clair_machine.calculus.arms import Step
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import App, Case, Inr, Lam, Let, Path, Term, Var
from clair_machine.syntax.naming import binder_of

_MOST_PLACES, _MOST_VISITS = 60, 5000


class Substitution(NamedTuple):
    body: Term
    names: tuple[str, ...]
    """As the source wrote them, outermost first. One that has none is empty."""
    values: tuple[Term, ...]
    body_at: Path
    values_at: tuple[Path, ...]
    """Both are paths from the redex."""

    def places(self) -> Iterator[tuple[int, Path]]:
        """Yields the first occurrences of the variables, from the left, as the value's position and the path."""
        pending: list[tuple[Term, int, Path]] = [(self.body, 0, ())]
        found = 0
        for _ in range(_MOST_VISITS):  # a body that shares its parts may have more places than can be counted
            if not pending or found == _MOST_PLACES:
                return
            term, depth, path = pending.pop()
            if isinstance(term, Var) and 0 <= term.index - depth < len(self.values):
                found += 1
                yield len(self.values) - 1 - (term.index - depth), path
            inner = [(part, depth + binders, (*path, at)) for at, (part, binders) in enumerate(term.scoped())]
            pending += [each for each in reversed(inner) if each[0].reach > each[1]]

    def uses(self) -> Iterator[tuple[int, int]]:
        """The variables that change, from the left: each index once for each number of binders it lies under."""
        seen: set[tuple[int, int]] = set()
        found: set[tuple[int, int]] = set()
        pending = [(self.body, 0)]
        while pending:
            term, depth = pending.pop()
            if term.reach > depth and (id(term), depth) not in seen:
                seen.add((id(term), depth))
                pending += reversed([(subterm, depth + binders) for subterm, binders in term.scoped()])
                if isinstance(term, Var) and (term.index, depth) not in found:
                    found.add((term.index, depth))
                    yield term.index, depth


def substitution_in(step: Step) -> Substitution | None:
    """Finds the substitution of a step. It is None unless the result is a binder's body with values put in."""
    redex = step.redex
    if isinstance(redex, Let):
        return Substitution(redex.body, (binder_of(redex).name,), (redex.bound,), (1,), ((0,),))
    if isinstance(redex, Case):  # told apart by the tag, since both branches may give the same result
        side = int(isinstance(redex.scrutinee, Inr))
        branch, name = redex.subterms()[1 + side], binder_of(redex, side).name
        return Substitution(branch, (name,), redex.scrutinee.subterms(), (1 + side,), ((0, 0),))
    if isinstance(redex, App):
        if not isinstance(function := redex.function, Lam):
            return None
        return Substitution(function.body, (binder_of(function).name,), (redex.argument,), (0, 0), ((1,),))
    # What is left is a term that takes its first operand apart, and binds the parts in one of its branches.
    values, named = redex.subterms()[0].subterms() if redex.subterms() else (), 0
    for at, (body, binders) in enumerate(redex.scoped()):
        if binders and binders == len(values) and subst0(body, *values) == step.result:
            names = tuple(binder_of(redex, named + position).name for position in range(binders))
            return Substitution(body, names, values, (at,), tuple((0, part) for part in range(binders)))
        named += binders
    return None


def landings(step: Step) -> list[Path]:
    """Where the step's values stand in the term after it."""
    substitution = substitution_in(step)
    return [(*step.path, *path) for _, path in substitution.places()] if substitution else []
