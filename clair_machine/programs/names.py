"""Recognises the functions that `let` and `let rec` have named, and the calls of them."""

from itertools import chain, count

from clair_machine.calculus.arms import Step
from clair_machine.calculus.free_names import declared_in
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import App, Lam, Let, Term, along
from clair_machine.programs.definitions import NAME
from clair_machine.seam.options import Definition
from clair_machine.seam.teachable import Call
from clair_machine.syntax.display import name_of
from clair_machine.syntax.naming import binder_of
from clair_machine.syntax.printing import Notation


def can_be_named(term: Term) -> bool:
    """Whether it is a function that means the same wherever it stands, and whose copies can be recognised."""
    return term.value_noun == Lam.value_noun and term.is_value and not term.reach and term.origin is not None


def defined_by(step: Step, known: tuple[Definition, ...], notation: Notation) -> Definition | None:
    """The function that a `let` names in this step. A second one of the same name becomes `f_2`, and so on."""
    let = step.redex
    if not isinstance(let, Let) or let.origin is None or not can_be_named(let.bound) or name_of(let.bound, known):
        return None
    wish = binder_of(let).name
    if wish == "_" or not NAME.fullmatch(wish):
        return None
    taken, text = {*notation.reserved, *declared_in(step.term), *(each.name for each in known)}, let.origin.source.text
    numbered = (name for number in count(2) if (name := f"{wish}_{number}") not in text)
    name = next(name for name in chain([wish], numbered) if name not in taken)
    return Definition(name, let.bound, renamed=name != wish)


def meaning_of(defined: Definition, known: tuple[Definition, ...]) -> tuple[Term, tuple[Definition, ...]]:
    """What to show for a definition, and the names that it may use. A recursive function is shown calling itself."""
    earlier = known[: next((at for at, each in enumerate(known) if each is defined), len(known))]
    function = defined.term
    if function.is_fixed_point and isinstance(inner := function.operand, Lam) and isinstance(inner.body, Lam):
        return subst0(inner.body, function), (*earlier, defined)
    return function, earlier


def call_in(before: Term, step: Step, known: tuple[Definition, ...]) -> Call | None:
    """The call that the step begins, with all the arguments that follow the function."""
    if not isinstance(step.redex, App) or not (name := name_of(step.redex.function, known)):
        return None
    depth, ancestors = len(step.path), along(before, step.path)
    while depth and step.path[depth - 1] == 0 and isinstance(ancestors[depth - 1], App):
        depth -= 1
    place = step.path[:depth]
    waiting = (
        outer.function for outer, at in zip(ancestors, place, strict=False) if isinstance(outer, App) and at == 1
    )
    is_awaited = any(_is_partly_applied(function, known) for function in waiting)
    return Call(name, place, lambda later: later.path[:depth] == place, is_awaited)


def _is_partly_applied(function: Term, known: tuple[Definition, ...]) -> bool:
    """Whether it is what is left of a named function that has taken some of its arguments."""
    if not isinstance(function, Lam) or name_of(function, known):
        return False
    for each in known:
        inner = each.term.operand if each.term.is_fixed_point else each.term
        while isinstance(inner, Lam):
            if (inner := inner.body).origin is function.origin:
                return True
    return False
