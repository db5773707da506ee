"""The cases that chance would be slow to find, listed in full. Only their details are left to the dice."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import TypeAlias

from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import Axiom, ByRule, Justification
from clair_machine.calculus.step import ARMS
from clair_machine.calculus.terms import Term
from clair_machine.conformance.generators import dice
from clair_machine.conformance.generators.untyped import (
    COMBINERS,
    COMPOUNDS,
    CONTEXTS,
    REDEXES,
    VALUES,
    WRAPPERS,
    Untyped,
    arity,
)

Recipe: TypeAlias = Callable[[], Term]
Place: TypeAlias = tuple[type[Term], int]

_PLACES = [(constructor, at) for constructor in COMPOUNDS for at in range(arity(constructor))]
_BINDERS: list[Place] = [(t.Lam, 0), (t.Let, 1), (t.Case, 1), (t.Case, 2)]
_EDGES = (*dice.PLAIN_CONFIDENCES[:5], *dice.TINY_CONFIDENCES[1:3], *dice.WILD_CONFIDENCES[:5])
_DEEPEST = 40  # some JSON readers refuse more than 128 levels, and a term takes two for each of its own


def survey(make: Untyped) -> list[Recipe]:
    return [*_operands(make), *_contexts(make), *_substitutions(make), *_confidences(make), *_texts(make)]


def _operands(make: Untyped) -> Iterator[Recipe]:
    """Each constructor that steps, with each kind of operand in each position."""

    def wrapped(place: Place, inner: Recipe) -> Term:
        return make.around(*place, inner(), partial(make.value, 0))

    def filled(constructor: type[Term], operands: tuple[Recipe, ...]) -> Term:
        return make.made(constructor, [operand() for operand in operands], make.body)

    def lifeless() -> Term:
        return make.dice.pick((make.variable, make.stuck))()

    redex = partial(make.redex, 0)
    kinds: list[Recipe] = [make.variable, make.stuck, redex, *(partial(make.value, 1, kind) for kind in VALUES)]
    kinds += [partial(wrapped, p, inner) for p in _PLACES if p[0] in WRAPPERS for inner in (redex, lifeless)]
    for constructor, arm in ARMS.items():
        repeats = 3 if len(arm.contexts) == 1 else 1
        for operands in [*product(kinds, repeat=len(arm.contexts))] * repeats:
            yield partial(filled, constructor, operands)


def _contexts(make: Untyped) -> Iterator[Recipe]:
    """Each rule in each place, whether a step may happen there or not, and each context in each other."""

    def placed(place: Place, rule: int) -> Term:
        redex = make.redex(0, rule)
        return make.in_context(redex, place) if place in CONTEXTS else make.around(*place, redex, make.leaf)

    def nested(outer: Place, inner: Place) -> Term:
        return make.in_context(make.in_context(make.redex(0), inner), outer)

    def buried(depth: int) -> Term:
        term = make.redex(0)
        for _ in range(depth):
            term = make.around(*make.dice.pick(CONTEXTS), term, make.variable)
        return term

    def almost_a_value(depth: int) -> Term:
        term = make.unfinished()
        for _ in range(depth):
            wrapper = make.dice.pick(WRAPPERS)
            term = make.around(wrapper, make.dice.below(arity(wrapper)), term, partial(make.value, 0))
        return t.Introspect(term)

    yield from (partial(placed, *case) for case in product(_PLACES, range(len(REDEXES))))
    yield from (partial(nested, *case) for case in product(CONTEXTS, repeat=2))
    yield from (partial(recipe, depth) for recipe in (buried, almost_a_value) for depth in range(2, _DEEPEST))


def _substitutions(make: Untyped) -> Iterator[Recipe]:
    """Each rule that substitutes, with a variable in each place of the body, and in each place of the value."""

    def bound(rule: int, body: Term, value: Term) -> Term:
        if rule < 2:
            return t.Let(value, body) if rule else t.App(make.made(t.Lam, [body], make.leaf), value)
        scrutinee = make.made(t.Inl if rule == 2 else t.Inr, [value], make.leaf)
        return t.Case(scrutinee, body, make.leaf()) if rule == 2 else t.Case(scrutinee, make.leaf(), body)

    def open_value() -> Term:
        function = make.made(t.Lam, [t.Pair(t.Var(0), t.Var(1 + make.dice.below(2)))], make.leaf)
        return make.made(make.dice.pick(WRAPPERS), [function], make.value) if make.dice.one_in(3) else function

    def in_body(rule: int, place: Place, index: int) -> Term:
        return bound(rule, make.around(*place, t.Var(index), make.leaf), open_value())

    def in_value(rule: int, place: Place, index: int) -> Term:
        value = make.made(t.Lam, [make.around(*place, t.Var(index), make.leaf)], make.leaf)
        return bound(rule, make.around(*make.dice.pick(_BINDERS), t.Var(1), make.leaf), value)

    def under(binders: list[Place]) -> Term:
        depth = len(binders)
        body: Term = t.Pair(t.Var(depth), t.Pair(t.Var(depth - 1), t.Var(depth + 1)))
        for binder in binders:
            body = make.around(*binder, body, make.variable)
        return body

    def under_binders(rule: int, binders: list[Place]) -> Term:
        value = make.made(t.Lam, [under([*binders, (t.Lam, 0)]).subterms()[0]], make.leaf)
        return bound(rule, under(binders), value if make.dice.one_in(2) else open_value())

    for case in product(range(4), _PLACES, range(3)):
        yield from (partial(in_body, *case), partial(in_value, *case))
    for rule, first, second in product(range(4), _BINDERS, _BINDERS):
        yield partial(under_binders, rule, [first, second])
    for depth in range(3, _DEEPEST - 5):
        yield partial(under_binders, depth % 4, [make.dice.pick(_BINDERS) for _ in range(depth)])


def _confidences(make: Untyped) -> Iterator[Recipe]:
    """Each rule on beliefs, with each edge confidence or pair of them."""

    def at(constructor: type[Term], *confidences: Fraction) -> Term:
        beliefs = [t.Belief(make.value(), c, make.dice.justification()) for c in confidences]
        return make.made(constructor, beliefs, make.body)

    yield from (partial(at, *case) for case in product(COMBINERS, _EDGES, _EDGES))
    yield from (partial(at, *case) for case in product((t.Val, t.Conf, t.Just, t.Introspect, t.Let), _EDGES))


def _texts(make: Untyped) -> Iterator[Recipe]:
    """Each awkward string as a payload and as a name, and the text of justifications of many shapes."""

    def spelled(justification: Justification) -> Term:
        return t.Just(t.Belief(make.value(0), make.dice.confidence(), justification))

    def deep(depth: int) -> Term:
        justification = make.dice.justification(3)
        for _ in range(depth):
            justification = ByRule(make.dice.string(), (justification,))
        return spelled(justification)

    for text in dice.AWKWARD_STRINGS:
        yield partial(make.delayed, t.LitString(text))
        yield from (partial(spelled, Axiom(text)), partial(spelled, ByRule(text, (Axiom("a"),))))
    yield from (partial(deep, depth) for depth in (*[0] * 100, *range(1, 25)))
