"""Audits a graph: ranks its sources, and finds evidence that is counted twice and conditions that have failed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import starmap
from typing import NamedTuple

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import LimitError, clipped
from clair_machine.beliefs.network import Network, WhatIf
from clair_machine.beliefs.statements import ANY
from clair_machine.beliefs.vertices import REJECTED, Edge, Vertex, in_order, reached
from clair_machine.calculus.conditions import Condition, conditions
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.methods import DECIDE, REBUT, UNDERCUT
from clair_machine.calculus.sources import COUNTED_TWICE
from clair_machine.seam.findings import Finding

RANKING_WORK = 300_000
"""The budget for ranking sources, each of which costs a revision. It counts operations and not time, so that the
output is the same on every run."""

_SOURCES_AT_ONCE = 4096


class Influence(NamedTuple):
    source: str
    without: WhatIf | None
    """None if it was not ranked."""


class Failure(NamedTuple):
    condition: Condition
    reaches: list[str]
    """The nodes that it invalidates, the nearest to where it was written first."""


class Audit:
    """What can be told of the result of a graph and all that it rests on. Each part is computed on first use."""

    def __init__(self, network: Network, work: int | None = RANKING_WORK, *, of_all: bool = False) -> None:
        """With `of_all`, it also covers the nodes that the result does not rest on."""
        self.network, self._world, self._work = network, network.world or {}, work
        self.result = network.result
        self.confidence = network.confidence(self.result)
        roots = network.settled() if of_all else [self.result]
        self.vertices = {vertex.name: vertex for vertex in in_order(roots, network.vertices)}
        """The nodes in topological order: each comes after those that it rests on."""
        self.values = network.values

    @cached_property
    def influences(self) -> list[Influence]:
        """Ranks the sources by how far the result moves without each, the largest move first."""
        return self._ranked()

    def _ranked(self) -> list[Influence]:
        nearest_first = [self.vertices[name] for name in reached([self.result], self.network.beneath)]
        sources = [vertex.source for vertex in nearest_first if vertex.source is not None and not vertex.retracted]
        if self.network.needs_rerun:  # a source may decide a branch without being a premise
            sources += [source for source, nodes in self.network.sources.items() if not nodes]
        found: dict[str, WhatIf | None] = dict.fromkeys(sources)
        spent = 0
        for source in found if self.network.can_be_revised else ():
            if self._work is not None and (spent := spent + self.network.work_without(source)) > self._work:
                break
            with suppress(LimitError):
                found[source] = self.network.without(source)
        return sorted(starmap(Influence, found.items()), key=self._rank)

    def _rank(self, influence: Influence) -> tuple[int, Fraction]:
        """The sort key. Losing the result comes first, then a change of claim, then the size of the move."""
        if influence.without is None:
            return 3, ZERO
        moved, _, claim = influence.without
        return (0, ZERO) if moved is None else (1 if claim else 2, -abs(moved - self.confidence))

    @cached_property
    def counted_twice(self) -> dict[str, str]:
        """Maps each source or unnamed belief that is counted twice to the first node where that happens."""
        holders: dict[str, list[str]] = {}
        for name, vertex in self.vertices.items():
            if vertex.statement and self.values[name] == 1:  # most of a document goes back to the user's request
                continue
            evidence = sorted(vertex.cited) or [name] * vertex.unique
            for source in evidence if self.values[name] is not None else ():
                holders.setdefault(source, []).append(name)
        sources = list(holders)
        batches = [sources[at : at + _SOURCES_AT_ONCE] for at in range(0, len(sources), _SOURCES_AT_ONCE)]
        return {source: node for batch in batches for source, node in self._overlaps(batch, holders)}

    @property
    def findings(self) -> list[Finding]:
        """The evidence that is counted twice."""
        hint = "take it out of one of the two ways, or combine them by a rule that does not assume independence"
        return [
            COUNTED_TWICE.finding(f"`{clipped(source)}` comes into `{clipped(node)}` twice", hint=hint)
            for source, node in self.counted_twice.items()
        ]

    def _overlaps(self, sources: Sequence[str], holders: dict[str, list[str]]) -> Iterator[tuple[str, str]]:
        """Finds where each source comes in twice. A node gets two bit sets: the sources for it, and those against."""
        own: dict[str, int] = {}
        for bit, source in enumerate(sources):
            for name in holders[source]:
                own[name] = own.get(name, 0) | 1 << bit
        sides: dict[str, tuple[int, int]] = {}
        reported = 0
        for name in sorted(reached(own, self._standing_above), key=self._positions.__getitem__):
            vertex = self.vertices[name]
            pro, con, twice = own.get(name, 0), 0, 0
            allowed_for = 0 if _counts_each(vertex) else len(vertex.premises)
            for at, edge in enumerate(vertex.inputs):
                if edge.origin in sides and edge.weight and edge.kind != REJECTED:
                    more_pro, more_con = _as_seen_across(edge, *sides[edge.origin])
                    if at >= allowed_for:
                        twice |= pro & more_pro | con & more_con
                    pro, con = pro | more_pro, con | more_con
            sides[name] = pro, con
            twice &= ~reported
            reported |= twice
            while twice:
                yield sources[twice.bit_length() - 1], name
                twice ^= 1 << twice.bit_length() - 1

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.vertices)}

    def _standing_above(self, name: str) -> list[str]:
        above = self.network.above(name)
        return [node for node in above if node in self.vertices and self.values[node] is not None]

    @cached_property
    def failures(self) -> list[Failure]:
        """Lists the conditions that have failed. As in `valid`, a node inherits those of all that it rests on."""
        holders: dict[Condition, list[str]] = {}
        for name, vertex in self.vertices.items():
            for condition in conditions(vertex.reason) if vertex.reason and self.values[name] is not None else ():
                holders.setdefault(condition, []).append(name)
        lowest = min(value or ZERO for value in self.values.values()) if holders else ZERO
        found = []
        for condition, names in holders.items():
            above = reached(names, self._standing_above) if condition.has_failed(self._world, lowest) else ()
            if failing := [name for name in above if condition.has_failed(self._world, self.values[name] or ZERO)]:
                found.append(Failure(condition, failing))
        return found

    @cached_property
    def invalidated(self) -> set[str]:
        return {name for failure in self.failures for name in failure.reaches}


def _counts_each(vertex: Vertex) -> bool:
    """Whether its rule takes its premises to be independent."""
    if vertex.statement:
        return vertex.statement.mode == ANY
    return vertex.method.assumes_independence if vertex.method else vertex.rule != DECIDE


def _as_seen_across(edge: Edge, pro: int, con: int) -> tuple[int, int]:
    return (con, pro) if edge.kind in (UNDERCUT, REBUT) else (pro, con)
