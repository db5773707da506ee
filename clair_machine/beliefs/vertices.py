"""One node of a belief graph, and how its confidence follows from the nodes that it rests on.

A node starts from a confidence of its own or, if a program or a document derives it, from its rule and premises.
Then come its weighted edges. By hand they act in three passes: support, undercut, rebut. On any other node they act one
after another, as if the program had been edited. A retracted node has no confidence at all, which is None.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple, TypeAlias

from clair_machine.base.errors import ClairError, clipped
from clair_machine.beliefs.statements import Statement
from clair_machine.calculus import confidence
from clair_machine.calculus.confidence import ONE, ZERO
from clair_machine.calculus.justifications import Justification, sources
from clair_machine.calculus.methods import AGGREGATE, DECIDE, DERIVE, INTROSPECT, REBUT, UNDERCUT, Method, Sources
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.sources import SourceSet

SUPPORT = "support"
KINDS = (SUPPORT, UNDERCUT, REBUT)
"""The kinds of edge that a user can add."""
REJECTED = "rejected"
"""The kind of edge from an option that `decide` passed over. Only programs make it."""

RULES = (DERIVE, AGGREGATE, UNDERCUT, REBUT, INTROSPECT, DECIDE)
"""The operations that can make a node from premises. A graph file calls each a `rule`."""


class Edge(NamedTuple):
    origin: str
    kind: str = SUPPORT
    weight: Fraction = ONE


class Vertex(NamedTuple):
    name: str
    own: Fraction | None = None
    reason: Justification | None = None
    """The justification of a belief that a program states."""
    rule: str | None = None
    method: Method | None = None
    """How `derive` or `aggregate` combines."""
    label: str | None = None
    """The name after `by`, or the question of a decision."""
    premises: tuple[Edge, ...] = ()
    edges: Sequence[Edge] = ()
    retracted: bool = False
    unique: bool = False
    """Whether it has no source, and is known to be one belief and not several that look alike."""
    statement: Statement | None = None
    """What a document states of it. Its `own` confidence is then None, until a revision sets one."""

    @property
    def inputs(self) -> Sequence[Edge]:
        return (*self.premises, *self.edges) if self.premises else self.edges

    @property
    def is_of_a_program(self) -> bool:
        return bool(self.rule or self.reason)

    @property
    def source(self) -> str | None:
        """The name under which it is a source, if it is one. Several nodes may have the same."""
        if self.statement:
            return None if self.premises else self.name
        if self.reason is None:
            return None if self.own is None else self.name
        return self.reason.source

    @property
    def cited(self) -> set[str]:
        """The name of its source, or of all the sources inside its compound justification."""
        if self.reason is None:
            return set() if self.source is None else {self.name}
        named = (part.source for part in distinct(self.reason) if isinstance(part, Justification))
        return {source for source in named if source is not None}


def premises_of(rule: str, names: Sequence[str]) -> tuple[Edge, ...]:
    """The edges from a rule's premises. The first always supports: it is an attack's target, or the chosen option."""
    later = rule if rule in KINDS else REJECTED if rule == DECIDE else SUPPORT
    return tuple(Edge(name, later if at else SUPPORT) for at, name in enumerate(names))


Values: TypeAlias = Mapping[str, Fraction | None]
Vertices: TypeAlias = Mapping[str, Vertex]


class SourceIndex:
    """Finds the sources that each node rests on, and keeps them. After a revision, make a new one."""

    def __init__(self, vertices: Vertices, values: Values) -> None:
        self._vertices, self._values = vertices, values
        self._found: dict[str, SourceSet] = {}

    def of_premises(self, vertex: Vertex) -> Sources:
        """For each premise that is not retracted, its sources. Nothing is computed until they are read."""
        for name in self._standing(vertex.premises):
            yield self._of(name)

    def _standing(self, edges: Sequence[Edge]) -> list[str]:
        return [edge.origin for edge in edges if self._values[edge.origin] is not None]

    def _of(self, name: str) -> SourceSet:
        pending = [name]
        while pending:
            vertex = self._vertices[pending.pop()]
            if vertex.name in self._found:
                continue
            inputs = self._standing(vertex.inputs)
            if missing := [origin for origin in inputs if origin not in self._found]:
                pending += [vertex.name, *missing]
            else:
                own = sources(vertex.reason) if vertex.reason else SourceSet.of(vertex.source)
                self._found[vertex.name] = own.union(*[self._found[origin] for origin in inputs])
        return self._found[name]


def value_of(vertex: Vertex, values: Values, index: SourceIndex) -> Fraction | None:
    """Computes a node's confidence from those of its inputs. It is None if the node is retracted."""
    if vertex.retracted:
        return None
    value = _concluded(vertex, values, index) if vertex.rule else vertex.own
    if value is None and not vertex.rule:
        value = ZERO
    for kind, edges in passes(vertex, values) if vertex.edges else ():
        strength = reduce(confidence.oplus, [_weighted(values[edge.origin] or ZERO, edge.weight) for edge in edges])
        if kind == SUPPORT:
            value = confidence.oplus(value, strength) if value else strength
        elif value is not None:
            value = (confidence.undercut if kind == UNDERCUT else confidence.rebut)(value, strength)
    return value


def passes(vertex: Vertex, values: Values) -> list[tuple[str, list[Edge]]]:
    """Groups a node's edges in the order in which they act on it, and leaves out those from retracted nodes."""
    standing = [edge for edge in vertex.edges if values[edge.origin] is not None]
    if vertex.is_of_a_program:
        return [(edge.kind, [edge]) for edge in standing]
    return [(kind, edges) for kind in KINDS if (edges := [edge for edge in standing if edge.kind == kind])]


def _concluded(vertex: Vertex, values: Values, index: SourceIndex) -> Fraction | None:
    found = [values[edge.origin] for edge in vertex.premises]
    if vertex.statement:
        return vertex.statement.given([value or ZERO for value in found]) if vertex.own is None else vertex.own
    standing = [value for value in found if value is not None]
    if vertex.rule == AGGREGATE and not standing:
        return None
    if vertex.rule == DECIDE:
        return max(value or ZERO for value in found)
    if vertex.method:
        falls = vertex.rule == DERIVE and len(standing) < len(found)
        return ZERO if falls else vertex.method.combine(standing, index.of_premises(vertex))
    if found[0] is None:
        return ZERO
    if vertex.rule == INTROSPECT:
        return confidence.times(found[0], found[0])
    attack = confidence.undercut if vertex.rule == UNDERCUT else confidence.rebut
    return found[0] if found[1] is None else attack(found[0], found[1])


def _weighted(value: Fraction, weight: Fraction) -> Fraction:
    return value if weight is ONE else confidence.times(value, weight)


def reached(starts: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> Iterator[str]:
    """The starts and all that they lead to, each once, the nearest first."""
    seen = dict.fromkeys(starts)
    queue = list(seen)
    for name in queue:  # the list grows as it is read
        yield name
        for neighbour in neighbours(name):
            if neighbour not in seen:
                seen[neighbour] = None
                queue.append(neighbour)


def in_order(starts: Iterable[str], vertices: Vertices) -> Iterator[Vertex]:
    """The starts and all that they rest on, each once, and after what it rests on. A cycle is refused."""
    finished: set[str] = set()
    for start in starts:
        path = {} if start in finished else {start: iter(vertices[start].inputs)}
        while path:
            name = next(reversed(path))
            origin = next((edge.origin for edge in path[name] if edge.origin not in finished), None)
            if origin is None:
                finished.add(path.popitem()[0])
                yield vertices[name]
            elif origin in path:
                names = list(path)
                raise CycleError([origin, *reversed(names[names.index(origin) :])])
            else:
                path[origin] = iter(vertices[origin].inputs)


class CycleError(ClairError):
    def __init__(self, path: list[str]) -> None:
        """`path` follows the edges, and ends where it began."""
        names = [clipped(name) for name in path]
        shown = names if len(names) <= 20 else [*names[:10], f"({len(names) - 20:,} more)", *names[-10:]]
        super().__init__(f"this edge would close a cycle: {' → '.join(shown)}", hint="no belief can rest on itself")
        self.path = path
