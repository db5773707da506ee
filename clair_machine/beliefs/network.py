"""Holds the nodes of a belief graph, computes their confidences on demand, and propagates each revision."""

from collections import ChainMap
from collections.abc import Container, Iterable, Mapping, MutableMapping, Sequence
from fractions import Fraction
from itertools import chain, count
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, LimitError, clipped, did_you_mean
from clair_machine.base.phrases import joined
from clair_machine.base.strings import quoted
from clair_machine.beliefs.edits import Change, Edit, Exact, checked_edge, checked_name, exact
from clair_machine.beliefs.vertices import CycleError, Edge, SourceIndex, Values, Vertex, Vertices, reached, value_of
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.justifications import Axiom, Justification

RESULT = "result"
"""Stands for the graph's result, unless a node has that name."""


class WhatIf(NamedTuple):
    """The result of a graph, if one source were retracted."""

    confidence: Fraction | None
    """None if there would be no result."""
    failure: str | None = None
    """Why there would be no result."""
    claim: str | None = None
    """What the result would be a belief in, if that is something else."""


class Network:
    """A belief graph with a cache of its confidences. A method that raises a `ClairError` leaves it as it was."""

    def __init__(self) -> None:
        self.vertices: dict[str, Vertex] = {}
        self.values: dict[str, Fraction | None] = {}
        """The confidences computed so far. If a node is here, so is all that it rests on."""
        self.source_index = SourceIndex(self.vertices, self.values)
        self.dependents: dict[str, list[str]] = {}
        self.sources: dict[str, list[str]] = {}
        """The nodes of each source."""
        self.named_result: str | None = None
        self.world: Mapping[str, Any] | None = None
        """What conditions are tested against."""
        self.needs_rerun = False
        """Whether it comes from a program whose steps depend on the evidence, which a revision must run again."""

    @property
    def claim_text(self) -> str | None:
        """What the result is a belief in, briefly. Only the graph of a program knows."""
        return None

    def reason_text(self, reason: Justification) -> str:
        """A node's justification, briefly. Here it can only be the name of a source."""
        return quoted(reason.source or "")

    @property
    def result(self) -> str:
        if not self.vertices:
            raise ClairError("this graph has no nodes")
        return self.named_result or next(name for name in reversed(self.vertices) if not self.dependents.get(name))

    @property
    def can_be_revised(self) -> bool:
        return not self.needs_rerun

    def above(self, name: str) -> Iterable[str]:
        return self.dependents.get(name, ())

    def beneath(self, name: str) -> list[str]:
        return [edge.origin for edge in self.vertices[name].inputs]

    def confidence(self, node: str) -> Fraction:
        _settle([node], self.vertices, self.values, self.values, self.source_index)
        return self.values[node] or ZERO

    def settled(self) -> Values:
        """The values of all nodes."""
        if len(self.values) < len(self.vertices):
            _settle(self.vertices, self.vertices, self.values, self.values, self.source_index)
        return self.values

    def node(self, name: str, noun: str = "node") -> str:
        """The node that a user means by `name`."""
        if name in self.vertices:
            return name
        if name == RESULT:
            return self.result
        known = list(dict.fromkeys(chain(self.sources, self.vertices)))
        listed = self.sources if noun == "source" else known
        hint = did_you_mean(str(name), known) or (f"the {noun}s are {joined(map(clipped, listed))}" if listed else None)
        if holder := next((vertex for vertex in self.vertices.values() if name in vertex.cited), None):
            hint = f"it has no confidence of its own, as it is part of the justification of `{clipped(holder.name)}`"
        raise ClairError(f"there is no {noun} called `{clipped(str(name))}`", hint=hint)

    def is_taken(self, name: str) -> bool:
        return name in self.vertices or name in self.sources

    def insert(self, vertex: Vertex) -> None:
        self.vertices[vertex.name] = vertex
        self._index(vertex.name, vertex.inputs)
        if (source := vertex.source) is not None:
            self.sources.setdefault(source, []).append(vertex.name)

    def _index(self, name: str, new_edges: Sequence[Edge]) -> None:
        for edge in new_edges:
            self.dependents.setdefault(edge.origin, []).append(name)

    def link(self, edge: Edge, target: str) -> None:
        self._refuse_cycle(edge.origin, target)
        vertex = self.vertices[target]
        if isinstance(vertex.edges, list):
            vertex.edges.append(edge)
        else:
            self.vertices[target] = vertex._replace(edges=[*vertex.edges, edge])
        self._index(target, [edge])
        for stale in list(reached([target], lambda name: self.above(name) if name in self.values else ())):
            self.values.pop(stale, None)
        self.source_index = SourceIndex(self.vertices, self.values)

    def _refuse_cycle(self, origin: str, target: str) -> None:
        if origin != target and not (self.vertices[origin].inputs and self.dependents.get(target)):
            return
        came_from: dict[str, str] = {}
        for name in reached([target], self.above):
            if name == origin:
                path = [origin]
                while path[-1] != target:
                    path.append(came_from[path[-1]])
                raise CycleError([origin, *reversed(path)])
            for dependent in self.above(name):
                came_from.setdefault(dependent, name)

    def edit(self, source: str, confidence: Fraction | None) -> Edit:
        """Makes the edit that sets a source's confidence or, with None, retracts it."""
        if source not in self.sources:
            source = self.node(source, "source")
            if self.vertices[source].own is None:
                hint = "change a source that it rests on, or add evidence or an attacker"
                raise ClairError(f"`{clipped(source)}` is computed, so it is no source", hint=hint)
        return Edit(source, confidence)

    def edits(
        self, settings: Sequence[tuple[str, Fraction]], retractions: Iterable[str], conditions: Iterable[str] = ()
    ) -> list[Edit]:
        """The edits that set some sources and retract others. Only a document has `conditions` to declare true."""
        given = [self.edit(name, confidence) for name, confidence in settings]
        withdrawn = [self.edit(name, None) for name in retractions]
        if both := {edit.target for edit in given} & {edit.target for edit in withdrawn}:
            raise ClairError(f"`{clipped(min(both))}` is both set and retracted", hint="give it only one of the two")
        return given + withdrawn

    def addition(self, target: str, name: str, confidence: Exact, kind: str, weight: Exact = 1) -> Edit:
        """Makes the edit that adds a new source, for or against a node."""
        candidates = chain([checked_name(name)], (f"{name}-{number}" for number in count(2)))
        node = next(free for free in candidates if not self.is_taken(free))
        target = target if target in self.sources else self.node(target)
        is_plain = node == name and not self.vertices[self.result].is_of_a_program
        evidence = Vertex(node, exact(confidence), None if is_plain else Axiom(name))
        return Edit(target, None, checked_edge(node, kind, weight), evidence)

    def revise(self, edits: Sequence[Edit]) -> list[Change]:
        """Applies the edits, all or none, and lists the nodes whose confidence changed."""
        altered, values = self._trial(edits)
        changes = [Change(name, self.values.get(name), value) for name, value in values.items()]
        for name, vertex in altered.items():
            if earlier := self.vertices.get(name):
                self.vertices[name] = vertex
                self._index(name, vertex.edges[len(earlier.edges) :])
            else:
                self.insert(vertex)
        self.values.update(values)
        self.source_index = SourceIndex(self.vertices, self.values)
        return [change for change in changes if change.before != change.after]

    def without(self, source: str) -> WhatIf:
        """The result, if `source` were retracted."""
        _, values = self._trial([Edit(source)])
        return WhatIf(values.get(self.result, self.values[self.result]) or ZERO)

    def values_after(self, edits: Iterable[Edit]) -> Values:
        """The values that all nodes would have after these edits."""
        return ChainMap(self._trial(edits)[1], self.values)

    def work_without(self, source: str) -> int:
        """Estimates the cost of `without`, in the units of `work_of`."""
        return work_of(reached(self.sources[source], self.above), self.vertices, self.settled())

    def _trial(self, edits: Iterable[Edit]) -> tuple[dict[str, Vertex], dict[str, Fraction | None]]:
        """Works out a revision without applying it: the altered and new nodes, and all the new confidences."""
        if not self.can_be_revised:
            message = "this graph was saved from a program whose course depends on confidences"
            raise ClairError(message, hint="revise the program, which is then run again")
        self.settled()
        altered: dict[str, Vertex] = {}
        vertices = ChainMap(altered, self.vertices)
        for edit in edits:
            for name in dict.fromkeys([*self.sources.get(edit.target, ()), edit.target]):
                if name in vertices and edit.concerns(vertices[name]):
                    altered[name] = edit.applied_to(vertices[name])
            if edit.evidence:
                altered[edit.evidence.name] = edit.evidence
        stale = dict.fromkeys(reached(altered, self.above))
        values: dict[str, Fraction | None] = {}
        all_values = ChainMap(values, self.values)
        _settle(stale, vertices, all_values, _Fresh(stale, values), SourceIndex(vertices, all_values))
        return altered, values


def work_of(names: Iterable[str], vertices: Vertices, values: Values) -> int:
    """Estimates the cost of computing these nodes. The unit is one operation on short numbers."""
    work, reads_sources = 0, False
    for name in names:
        length = (values[name] or ZERO).denominator.bit_length() // 2000
        work += (len(vertices[name].inputs) + 1) * (1 + length + length * length // 4)  # reducing one is quadratic
        if (method := vertices[name].method) and method.reads_sources:
            reads_sources = True
    return work + len(vertices) * reads_sources  # the sources of each node are found once


class _Fresh:
    """The set of nodes whose values are up to date: a revision did not reach them, or has recomputed them."""

    def __init__(self, stale: Container[str], recomputed: Container[str]) -> None:
        self._stale, self._recomputed = stale, recomputed

    def __contains__(self, name: object) -> bool:
        return name not in self._stale or name in self._recomputed


def _settle(
    wanted: Iterable[str],
    vertices: Vertices,
    values: MutableMapping[str, Fraction | None],
    known: Container[str],
    index: SourceIndex,
) -> None:
    """Computes the wanted nodes and all that they rest on into `values`, skipping those that are `known`."""
    pending = list(wanted)[::-1]
    while pending:
        vertex = vertices[pending[-1]]
        if vertex.name in known:
            pending.pop()
        elif missing := [edge.origin for edge in vertex.inputs if edge.origin not in known]:
            pending += reversed(missing)
        else:
            try:
                values[pending.pop()] = value_of(vertex, values, index)
            except LimitError as error:
                error.message += f", in the confidence of `{clipped(vertex.name)}`"
                raise
