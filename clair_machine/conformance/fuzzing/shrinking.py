"""The simpler variants of a term of this machine. They go in batches, since a round trip may cost a process."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from operator import is_
from typing import Any, cast, get_args

from clair_machine.calculus import terms as t
from clair_machine.calculus.confidence import HALF, ONE, ZERO
from clair_machine.calculus.justifications import Axiom, Justification
from clair_machine.calculus.nodes import Node, distinct, fold
from clair_machine.calculus.substitution import subst
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import UNIT, Type
from clair_machine.conformance.shrinking import smallest
from clair_machine.syntax.json_terms import to_json

_BATCH = 60
_MOST_ROUNDS = 200

_UNIT = t.LitUnit()
_SIMPLEST: dict[type, tuple[Node, ...]] = {
    Term: (
        *(_UNIT, t.LitNat(0), t.Var(0), t.Var(1), t.Var(2), t.Introspect(_UNIT), t.Fst(_UNIT)),
        *(t.Belief(_UNIT, ONE, Axiom("a")), t.Lam(UNIT, t.Var(0)), t.Lam(UNIT, t.Var(1))),
    ),
    Type: (UNIT,),
    Justification: (Axiom("a"), Axiom("b")),
}


def nodes_in(root: Node) -> int:
    """Terms, types and justifications all count."""
    return fold(root, lambda _, counts: 1 + sum(counts))


def shrunk(term: Term, first_failing: Callable[[Sequence[Term]], Term | None]) -> Term:
    """A term that fails as `term` does. Unless the rounds run out, no simpler variant of it fails."""
    return smallest(term, _variants, _rank_and_key, first_failing, _BATCH, _MOST_ROUNDS)


def _rank_and_key(term: Term) -> tuple[tuple[int, int, str], str]:
    text = to_json(term)
    length = len(text) + 9 * text.count('""')  # a name reads better than an empty string
    return (nodes_in(term), length, text), text


def _variants(root: Term) -> Iterator[Term]:
    """`root` with one part made simpler. Of a large term only the upper parts are tried, until it is smaller."""
    nodes = list(distinct(root))
    upper = [root, *root.children()]
    for node in upper:  # breadth first: the list grows as it is read
        if node is not root and len(upper) < 40:
            upper += node.children()
    for node in upper if len(nodes) > 60 else nodes:
        for simpler in _simpler(node):
            yield _substituted(root, {id(node): simpler})
    yield from _together(root, nodes)


def _together(root: Term, nodes: list[Node]) -> Iterator[Term]:
    """Changes to all equal parts at once, for a failure that needs them to stay equal."""
    groups: dict[str, list[Node]] = {}
    for node in nodes if len(nodes) <= 60 else ():
        groups.setdefault(to_json(node), []).append(node)
    for group in groups.values():
        if len(group) > 1:
            for simpler in _simpler(group[0]):
                yield _substituted(root, {id(node): simpler for node in group})


def _substituted(root: Term, changes: dict[int, Node]) -> Term:
    def rebuilt(node: Node, children: list[Node]) -> Node:
        return changes.get(id(node)) or (
            node if all(map(is_, children, node.children())) else node.with_children(children)
        )

    return cast("Term", fold(root, rebuilt))


def _simpler(node: Node) -> Iterator[Node]:
    sort = next((sort for sort in _SIMPLEST if isinstance(node, sort)), type(node))
    yield from _SIMPLEST.get(sort, ())
    yield from (inner for inner in distinct(node) if isinstance(inner, sort) and inner is not node)
    if isinstance(node, Term):  # a binder goes, and the indices beneath it follow
        yield from (subst(0, _UNIT, inner) for inner, binders in node.scoped() if binders)
    fields = node.fields()
    for at, (slot, field) in enumerate(zip(node.slots, fields, strict=True)):
        for simpler in () if get_args(slot.sort) else _simpler_fields(field):  # a Literal has no other values
            try:
                yield node.with_fields((*fields[:at], simpler, *fields[at + 1 :]))
            except ValueError:  # the constructor's own validator
                continue


def _simpler_fields(field: Any) -> Sequence[Any]:
    if isinstance(field, bool):
        return [True]
    if isinstance(field, int):  # a large number must fall by leaps, or it would count down to where the failure starts
        power_of_two = 1 << field.bit_length() >> 1
        return [0, 1, 2, power_of_two, field // 2, field // 1000, field // 10**50, *[field - 1] * (0 < field < 50)]
    if isinstance(field, Fraction):
        small = [ZERO, ONE, HALF, Fraction(1, 3), Fraction(2), -ONE, -HALF]
        return [*small, *(Fraction(1, 3**power) for power in (5, 10, 20, 40)), field.limit_denominator(10**6)]
    if isinstance(field, str | tuple):
        return ["a", "b", *_shorter(field)] if isinstance(field, str) else _shorter(field)
    return []


def _shorter(items: Any) -> list[Any]:
    half = len(items) // 2
    return [items[:half], items[half:], *(items[:at] + items[at + 1 :] for at in range(min(len(items), 16)))]
