"""Finds the smallest subterm in which two terms differ."""

from itertools import zip_longest

from clair_machine.base.numbers import brief_text
from clair_machine.calculus.nodes import Node, distinct, leaves
from clair_machine.calculus.terms import Belief, Path, Term


def smallest_difference(first: Term, second: Term) -> tuple[Path, Term, Term]:
    """The smallest subterms, at one place in both terms, that hold all that differs between them."""
    same = _numbering(first, second)
    path: list[int] = []
    while type(first) is type(second) and first.labels() == second.labels():
        pairs = list(zip_longest(first.subterms(), second.subterms()))
        differing = [at for at, (left, right) in enumerate(pairs) if same.get(id(left)) != same.get(id(right))]
        if len(differing) != 1 or len(first.subterms()) != len(second.subterms()):
            break
        path += differing
        first, second = pairs[differing[0]]
    return tuple(path), first, second


def _numbering(*roots: Node) -> dict[int, int]:
    """A number for each node's id, equal for equal nodes. It spares a comparison at every level of a deep term."""
    numbers: dict[int, int] = {}
    shapes: dict[tuple[object, ...], int] = {}
    for root in roots:
        for node in distinct(root):
            shape = (type(node), *leaves(node), *[numbers[id(child)] for child in node.children()])
            numbers[id(node)] = shapes.setdefault(shape, len(shapes))
    return numbers


def remark_on(left: Term, right: Term) -> str:
    """For two beliefs with one payload, which of their other parts differs."""
    if isinstance(left, Belief) and isinstance(right, Belief) and left.payload == right.payload:
        if left.confidence == right.confidence:
            return " (in its justification)"
        return f" (confidence {brief_text(left.confidence)} against {brief_text(right.confidence)})"
    return ""
