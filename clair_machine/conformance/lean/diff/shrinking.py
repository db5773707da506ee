"""The simpler variants of a tree, by the constructors of a Lean text."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import count

from clair_machine.conformance.lean.diff.generating import simplest_trees
from clair_machine.conformance.lean.diff.sides import Side
from clair_machine.conformance.lean.grammar import Grammar
from clair_machine.conformance.lean.trees import Tree, parts_of, replaced, weight
from clair_machine.conformance.shrinking import smallest

_MOST_TRIES = 3_000
_TRIES_FOR_A_FAILURE = 10  # a text that loops takes that much longer to answer
_PLAIN_RATIONALS = tuple(map(Fraction, ("0", "1", "1/2", "1/3", "1/4", "2/3", "3/4", "1/10", "9/10", "2", "-1")))


def shrunk(tree: Tree, side: Side, holds: Callable[[Tree], bool]) -> Tree:
    """A term of which `holds` is true, as it is of `tree`. Unless the tries run out, it is of no simpler variant."""
    grammar, failures = side.lean.grammar, side.failures
    simplest, tries = simplest_trees(grammar), count()

    def first_holding(batch: Sequence[Tree]) -> Tree | None:
        (variant,) = batch
        spent = next(tries) + _TRIES_FOR_A_FAILURE * (side.failures - failures)
        return variant if spent <= _MOST_TRIES and holds(variant) else None

    return smallest(tree, partial(_variants, grammar, simplest), lambda each: (weight(each), each), first_holding)


def _variants(grammar: Grammar, simplest: dict[str, list[Tree]], tree: Tree) -> Iterator[Tree]:
    """`tree` with one part made simpler, or all that equal it, in case the property needs them to stay equal."""
    parts = list(parts_of(tree, grammar))
    for part in parts[:60]:
        inside = [p.tree for p in parts if p.type == part.type and p.path[: len(part.path)] == part.path]
        twins = [p.path for p in parts if p.type == part.type and p.tree == part.tree]
        least = simplest[part.type][0]
        wrappers = [small[0] for small in simplest[part.type][1:] if small[1:] == (least,)]
        rewrapped = [(name, inner) for name in wrappers for inner in inside[1:5]]
        for simpler in (*simplest[part.type], *inside[1:20], *rewrapped, *_simpler_leaves(part.tree)):
            if weight(simpler) < weight(part.tree):
                yield replaced(tree, part.path, simpler)
                if len(twins) > 1 and twins[0] == part.path:
                    variant = tree
                    for path in twins:
                        variant = replaced(variant, path, simpler)
                    yield variant


def _simpler_leaves(leaf: Tree) -> list[Tree]:
    if type(leaf) is int:
        return [1, 2, -1, abs(leaf), leaf // 2, leaf // 1000, leaf // 10**50, leaf - leaf // 10, max(leaf - 1, 0)]
    if type(leaf) is Fraction:
        tiny = [Fraction(1, 10**power) for power in (2, 3, 6, 12)]
        return [
            *_PLAIN_RATIONALS,
            *tiny,
            *[1 - t for t in tiny],
            *(leaf.limit_denominator(10**n) for n in (1, 2, 3, 6)),
        ]
    if type(leaf) is str:
        return ["b", leaf[: len(leaf) // 2], leaf[len(leaf) // 2 :], leaf[1:], leaf[:-1]]
    return []
