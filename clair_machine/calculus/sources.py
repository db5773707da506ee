"""Immutable sets of source names, with a union that reuses the parts of its operands.

Each belief of a long chain rests on all the sources before it. With a `frozenset` for each, time and memory would be
quadratic in the length of the chain. A hash trie adds one name in logarithmic time and space.
"""

from collections.abc import Iterable
from typing import NamedTuple

from clair_machine.seam.findings import Code

COUNTED_TWICE = Code(
    "evidence-counted-twice", "One source comes into a belief by two ways that are taken to be independent."
)

_LEAF_SIZE = 16
_BITS = 3
_BRANCHES = 1 << _BITS
_HASH_BITS = 64


class SourceSet(NamedTuple):
    """A leaf, which has `names`, or a node whose `branches` divide the names by some bits of their hashes."""

    size: int = 0
    names: frozenset[str] = frozenset()
    branches: tuple["SourceSet", ...] = ()

    @staticmethod
    def of(name: str | None) -> "SourceSet":
        """The set of one name, or the empty set for None."""
        return NO_SOURCES if name is None else SourceSet(1, frozenset([name]))

    def union(self, *others: "SourceSet") -> "SourceSet":
        for other in others:
            self = _union(self, other, 0)
        return self


NO_SOURCES = SourceSet()


def _union(first: SourceSet, second: SourceSet, shift: int) -> SourceSet:
    if first is second or not second.size:
        return first
    if not first.size:
        return second
    if first.branches or second.branches:
        pairs = zip(
            first.branches or _split(first.names, shift), second.branches or _split(second.names, shift), strict=True
        )
        branches = tuple([_union(left, right, shift + _BITS) for left, right in pairs])
        both = SourceSet(sum(branch.size for branch in branches), branches=branches)
    else:
        both = _trie(first.names | second.names, shift)
    return first if both.size == first.size else second if both.size == second.size else both


def _trie(names: frozenset[str], shift: int) -> SourceSet:
    if len(names) <= _LEAF_SIZE or shift >= _HASH_BITS:
        return SourceSet(len(names), names)
    return SourceSet(len(names), branches=_split(names, shift))


def _split(names: Iterable[str], shift: int) -> tuple[SourceSet, ...]:
    groups: list[list[str]] = [[] for _ in range(_BRANCHES)]
    for name in names:
        groups[(hash(name) >> shift) % _BRANCHES].append(name)
    return tuple([_trie(frozenset(group), shift + _BITS) if group else NO_SOURCES for group in groups])
