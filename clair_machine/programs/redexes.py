"""Finds and reduces redexes in orders other than `stepFn`'s. Such steps never go into a trace.

A rule that only moves its operands, as `beta` and `fstPair` do, no longer waits for values. One that reads them, as
the rules on numbers and confidences do, is the semantics' own and still does.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from clair_machine.base.errors import ClairError, LimitError
from clair_machine.calculus import terms as t
from clair_machine.calculus.arms import Arms, Contraction, Step
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import Path, Term, along, replaced_at

MOST_CHOICES = 50
"""How many redexes a student can pick from."""
UNDER_LAMBDA, ELSEWHERE = "lamBody", "innerCtx"
"""The context rules for the places where the semantics has none."""
LARGEST_RESULT = 20_000
"""Putting in terms that are not yet reduced can double the work at each step."""

_Trail: TypeAlias = tuple[int, Any] | None
"""A path as a linked list, from its end back to the root."""


class Place(NamedTuple):
    """A subterm, and the way to it."""

    term: Term
    trail: _Trail = None

    @property
    def path(self) -> Path:
        positions, trail = [], self.trail
        while trail:
            position, trail = trail
            positions.append(position)
        return tuple(reversed(positions))


Walk: TypeAlias = Callable[[Term, Arms], Iterator[Place]]
"""The places that a strategy looks at, in its order."""


def outermost_first(term: Term, _arms: Arms) -> Iterator[Place]:
    """Yields the subterms in normal order: outermost and leftmost first, and a shared one only once."""
    pending, seen = [Place(term)], set()
    while pending:
        if id((place := pending.pop()).term) not in seen:
            seen.add(id(place.term))
            yield place
            pending += reversed(_inside(place))


def needed_first(term: Term, arms: Arms) -> Iterator[Place]:
    """Yields the subterms that call by name needs: none under a binder, and data only for a rule that reads it."""
    pending, seen = [(Place(term), False)], set()
    while pending:
        place, is_read = pending.pop()
        if (focus := place.term).is_value or (id(focus), is_read) in seen:
            continue
        seen.add((id(focus), is_read))
        yield place
        if focus.needs_only_head:
            pending.append((_inside(place)[0], False))
        elif is_read or focus.value_noun is None:
            operands = arm.operands(focus) if (arm := arms.get(type(focus))) else focus.subterms()
            pending += [(inner, True) for inner in reversed(_inside(place)[: len(operands)])]


def _inside(place: Place) -> list[Place]:
    return [Place(part, (at, place.trail)) for at, part in enumerate(place.term.subterms())]


def contraction(term: Term, arms: Arms) -> Contraction:
    """The rule that fits at the root of `term`, and what it gives."""
    match term:
        case t.App(t.Lam(_, body), argument):
            return "beta", subst0(body, argument)
        case t.Let(bound, body):
            return "letBeta", subst0(body, bound)
        case t.Fst(t.Pair(left, _)):
            return "fstPair", left
        case t.Snd(t.Pair(_, right)):
            return "sndPair", right
        case t.Case(t.Inl(_, payload), left, _):
            return "caseInl", subst0(left, payload)
        case t.Case(t.Inr(_, payload), _, right):
            return "caseInr", subst0(right, payload)
        case t.Val(t.Belief(payload, _, _)):
            return "valBelief", payload
    if (arm := arms.get(type(term))) is None:
        return None
    # `fire` does not ask for values where the arm does that for it, as for `fixUnroll` and `matchCons`.
    return arm.fire(*term.labels(), *term.subterms()) if term.needs_only_head else arm.contract(term)


def is_redex(term: Term, arms: Arms) -> bool:
    try:
        return contraction(term, arms) is not None
    except ClairError:  # a rule fits, and ends in an error
        return True


def step_at(whole: Term, place: Place, arms: Arms) -> Step | None:
    """The step that reduces the subterm at `place`, if it is a redex."""
    if (found := contraction(place.term, arms)) is None:
        return None
    (rule, result), path = found, place.path
    if any(islice(distinct(result), LARGEST_RESULT, None)):
        message = f"this step would give more than {LARGEST_RESULT:,} nodes, the most for an order other than stepFn's"
        raise LimitError(message, place.term.origin)
    context = tuple(
        _context(parent, position, arms) for parent, position in zip(along(whole, path), path, strict=False)
    )
    return Step(rule, context, replaced_at(whole, path, result), path, place.term, result)


def _context(parent: Term, position: int, arms: Arms) -> str:
    if (arm := arms.get(type(parent))) and position < len(arm.operands(parent)):
        return arm.context(position)
    return UNDER_LAMBDA if isinstance(parent, t.Lam) else ELSEWHERE


def every_redex(term: Term, arms: Arms) -> Iterator[Place]:
    """Each redex, from the outermost and leftmost on. A shared part that has none is searched only once."""
    pending: list[tuple[Place, int | None]] = [(Place(term), None)]
    barren, found = set(), 0
    while pending:
        place, found_before = pending.pop()
        if found_before == found:
            barren.add(id(place.term))
        elif found_before is None and id(place.term) not in barren:
            pending += [(place, found), *((inner, None) for inner in reversed(_inside(place)))]
            if is_redex(place.term, arms):
                found += 1
                yield place


def unusable_operands(term: Term, arms: Arms) -> tuple[Term, ...]:
    """The operands that make `term` stuck for good. It has none if it only waits for a variable."""
    if term.value_noun is not None or (arm := arms.get(type(term))) is None:
        return ()
    operands = arm.operands(term)
    if term.needs_only_head:
        return operands[:1] if operands[0].value_noun else ()
    return operands if all(operand.is_value for operand in operands) else ()


def choices(term: Term, arms: Arms) -> tuple[list[tuple[Place, Step | None]], bool]:
    """The first redexes, each with its step unless that ends in an error, and whether there are more."""

    def attempt(place: Place) -> Step | None:
        try:
            return step_at(term, place, arms)
        except ClairError:
            return None

    places = list(islice(every_redex(term, arms), MOST_CHOICES + 1))
    return [(place, attempt(place)) for place in places[:MOST_CHOICES]], len(places) > MOST_CHOICES
