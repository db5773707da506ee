"""Spoils a term in one place. It knows only what each constructor declares, so it serves any semantics."""

from clair_machine.calculus.terms import Path, Term, along, replaced_at
from clair_machine.conformance.generators.dice import Dice
from clair_machine.conformance.generators.untyped import Untyped


def mutated(dice: Dice, term: Term) -> Term:
    """Most often an ill-typed or an open term that differs little from `term`."""
    untyped, path = Untyped(dice), _somewhere(dice, term)
    victim = along(term, path)[-1]
    kind = dice.below(7)
    if kind == 0:
        return victim  # cut from its binders, it may be open
    if kind == 1 and len(victim.subterms()) > 1:
        return replaced_at(term, path, victim.with_subterms(victim.subterms()[::-1]))
    if kind == 2:
        return replaced_at(term, path, along(term, _somewhere(dice, term))[-1])
    if kind == 3:
        return replaced_at(term, path, untyped.delayed(victim))
    return replaced_at(term, path, untyped.value() if kind == 4 else untyped.unfinished(1))


def _somewhere(dice: Dice, term: Term) -> Path:
    path: list[int] = []
    while (subterms := term.subterms()) and (not path or dice.below(3)):
        path.append(dice.below(len(subterms)))
        term = subterms[path[-1]]
    return tuple(path)
