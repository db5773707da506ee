"""Reads and writes belief graphs in the format `clair-graph/1`. A file holds no computed confidence."""

from collections import deque
from collections.abc import Iterable, Iterator
from fractions import Fraction
from json.encoder import encode_basestring
from pathlib import Path
from typing import Any

from clair_machine.base.errors import ClairError, Origin, Source, clipped, did_you_mean
from clair_machine.base.files import writing
from clair_machine.base.json_leaves import decode_leaf
from clair_machine.base.json_text import ShapeError, described, load_json
from clair_machine.base.limits import within_output_limit
from clair_machine.base.numbers import brief_text, fraction_text
from clair_machine.beliefs.network import Network
from clair_machine.beliefs.vertices import (
    KINDS,
    RULES,
    SUPPORT,
    CycleError,
    Edge,
    Vertex,
    in_order,
    premises_of,
    reached,
)
from clair_machine.calculus.confidence import ONE
from clair_machine.calculus.justifications import Justification
from clair_machine.calculus.methods import AGGREGATE, DERIVE, INTROSPECT, Method
from clair_machine.programs.graphs.terms import TermNetwork, vocabulary
from clair_machine.syntax.json_terms import to_json

FORMAT = "clair-graph/1"

_GRAPH_KEYS = ("format", "result", "snapshot", "nodes", "$schema")
_NODE_KEYS = ("name", "confidence", "reason", "rule", "method", "label", "premises", "edges", "retracted", "unique")
_EDGE_KEYS = ("from", "kind", "weight")
_PREMISES_TAKEN = {INTROSPECT: 1, **dict.fromkeys(KINDS, 2)}


def save(network: Network, path: str | Path) -> None:
    text = "".join(within_output_limit(_lines(network), "this graph"))
    with writing(path) as stream:
        stream.write(text)


def _lines(network: Network) -> Iterator[str]:
    result = f',"result":{encode_basestring(network.named_result)}' if network.named_result else ""
    yield f'{{"format":"{FORMAT}"{result}' + ',"snapshot":true' * network.needs_rerun + ',"nodes":['
    # `unique` matters only to a node that comes in by more than one way, and is written only there.
    shared = set(reached((name for name, above in network.dependents.items() if len(above) > 1), network.beneath))
    for at, vertex in enumerate(network.vertices.values()):
        yield f"{',' * bool(at)}\n{_node_text(vertex, vertex.name in shared)}"
    yield "\n]}\n"


def _node_text(vertex: Vertex, is_shared: bool) -> str:
    texts = (
        encode_basestring(vertex.name),
        vertex.own is not None and f'"{fraction_text(vertex.own)}"',
        vertex.reason and to_json(vertex.reason),
        vertex.rule and f'"{vertex.rule}"',
        vertex.method and to_json(vertex.method),
        vertex.label is not None and encode_basestring(vertex.label),
        vertex.premises and f"[{','.join(encode_basestring(edge.origin) for edge in vertex.premises)}]",
        vertex.edges and f"[{','.join(map(_edge_text, vertex.edges))}]",
        vertex.retracted and "true",
        vertex.unique and is_shared and "true",
    )
    return "{" + ",".join(f'"{key}":{text}' for key, text in zip(_NODE_KEYS, texts, strict=True) if text) + "}"


def _edge_text(edge: Edge) -> str:
    weight = "" if edge.weight == 1 else f',"weight":"{fraction_text(edge.weight)}"'
    return f'{{"from":{encode_basestring(edge.origin)},"kind":"{edge.kind}"{weight}}}'


def network_in(source: Source) -> TermNetwork:
    if not source.text.lstrip().startswith("{"):
        raise ClairError("this is not a belief graph", Origin(source, 0), "`clair explain FILE --save OUT` makes one")
    data = load_json(source)
    try:
        return _Reader(source, data).network()
    except ShapeError as error:
        raise error.placed(source, data) from None


class _Reader:
    """Checks the JSON of a graph and builds it. It refuses unknown keys: a misspelt `weight` would change results."""

    def __init__(self, source: Source, data: dict[str, Any]) -> None:
        self.source, self.data = source, data
        self.nodes: dict[str, dict[str, Any]] = {}
        self._numbers: dict[str, Fraction] = {"1": ONE}

    def network(self) -> TermNetwork:
        data, network = self.data, TermNetwork()
        if "format" not in data:
            raise ShapeError(None, "", f'a belief graph has "format":"{FORMAT}"')
        if data["format"] != FORMAT:
            message = f'this version reads the format "{FORMAT}", not {described(data["format"])}'
            raise ShapeError(data, "format", message)
        _check_keys([data], 0, "a graph", _GRAPH_KEYS, "nodes")
        for at in _positions(data, "nodes"):
            node = _check_keys(data["nodes"], at, "a node", _NODE_KEYS, "name")
            if not (name := decode_leaf(node, "name", str)):
                raise ShapeError(node, "name", "a name must not be empty")
            if self.nodes.setdefault(name, node) is not node:
                raise ShapeError(node, "name", f"two nodes are called `{clipped(name)}`")
        for node in self.nodes.values():
            network.insert(self._vertex(node))
        self._refuse_cycles(network)
        network.named_result = self._reference(data, "result") if "result" in data else None
        network.needs_rerun = "snapshot" in data and decode_leaf(data, "snapshot", bool)
        return network

    def _vertex(self, node: dict[str, Any]) -> Vertex:
        edges = [self._edge(node["edges"], at) for at in _positions(node, "edges")]
        retracted = "retracted" in node and decode_leaf(node, "retracted", bool)
        vertex = Vertex(node["name"], edges=edges, retracted=retracted)
        if "reason" not in node:
            _refuse_keys(node, ["unique"], 'a node with no "reason"')
        if "rule" in node:
            return self._computed(node, vertex)
        _refuse_keys(node, ("method", "label", "premises"), 'a node with no "rule"')
        if "reason" in node:  # what a program states is not held to [0, 1]
            if "confidence" not in node:
                raise ShapeError(node, "reason", 'a node with a "reason" needs a "confidence"')
            reason = vocabulary().decoder.decode_from(self.source, self.data, node, "reason", Justification)
            unique = "unique" in node and decode_leaf(node, "unique", bool)
            return vertex._replace(own=decode_leaf(node, "confidence", Fraction), reason=reason, unique=unique)
        return vertex._replace(own=self._number(node, "confidence")) if "confidence" in node else vertex

    def _computed(self, node: dict[str, Any], vertex: Vertex) -> Vertex:
        rule = _choice(node, "rule", RULES, "rule")
        combines = rule in (DERIVE, AGGREGATE)
        _refuse_keys(node, ("confidence", "reason", *([] if combines else ["method"])), f"a node made by `{rule}`")
        names = [self._reference(node["premises"], at) for at in _positions(node, "premises")]
        if not names or len(names) != _PREMISES_TAKEN.get(rule, len(names)):
            wanted = _PREMISES_TAKEN.get(rule, "at least 1")
            raise ShapeError(node, "rule", f'`{rule}` takes {wanted} in "premises", but this node has {len(names)}')
        if combines and "method" not in node:
            raise ShapeError(node, "rule", f'`{rule}` needs a "method", such as "independent"')
        method = vocabulary().decoder.decode_from(self.source, self.data, node, "method", Method) if combines else None
        label = decode_leaf(node, "label", str) if "label" in node else None
        return vertex._replace(rule=rule, method=method, label=label, premises=premises_of(rule, names))

    def _edge(self, edges: list[Any], at: int) -> Edge:
        edge = _check_keys(edges, at, "an edge", _EDGE_KEYS, "from")
        kind = _choice(edge, "kind", KINDS, "kind of edge") if "kind" in edge else SUPPORT
        return Edge(self._reference(edge, "from"), kind, self._number(edge, "weight") if "weight" in edge else ONE)

    def _reference(self, container: Any, key: str | int) -> str:
        name: str = decode_leaf(container, key, str)
        if name not in self.nodes:
            hint = did_you_mean(name, self.nodes)
            raise ShapeError(container, key, f"there is no node called `{clipped(name)}`", hint)
        return name

    def _number(self, container: dict[str, Any], key: str) -> Fraction:
        text = container[key]
        if type(text) is not str or text not in self._numbers:
            number = decode_leaf(container, key, Fraction)
            if not 0 <= number <= 1:
                raise ShapeError(container, key, f"the {key} {brief_text(number)} is outside [0, 1]")
            self._numbers[text] = number
        return self._numbers[text]

    def _refuse_cycles(self, network: Network) -> None:
        try:
            deque(in_order(network.vertices, network.vertices), maxlen=0)
        except CycleError as error:
            origin, node = error.path[0], self.nodes[error.path[1]]
            edge = next((edge for edge in node.get("edges", ()) if edge["from"] == origin), None)
            container, key = (edge, "from") if edge else (node, "premises")
            raise ShapeError(container, key, error.message, error.hint) from None


def _check_keys(items: list[Any], at: int, noun: str, known: tuple[str, ...], needed: str) -> dict[str, Any]:
    found = items[at]
    if type(found) is not dict:
        raise ShapeError(items, at, f"expected {noun}, which is an object, but found {described(found)}")
    for key in found:
        if key not in known:
            hint = did_you_mean(key, known) or f"the keys are {', '.join(known)}"
            raise ShapeError(found, key, f'{noun} has no key "{clipped(key)}"', hint)
    if needed not in found:
        raise ShapeError(items, at, f'{noun} needs "{needed}"')
    return found


def _refuse_keys(node: dict[str, Any], keys: Iterable[str], noun: str) -> None:
    for key in keys:
        if key in node:
            raise ShapeError(node, key, f'{noun} has no "{key}"')


def _positions(container: dict[str, Any], key: str) -> range:
    items = container.get(key, [])
    if type(items) is not list:
        raise ShapeError(container, key, f"expected a list, but found {described(items)}")
    return range(len(items))


def _choice(container: dict[str, Any], key: str, choices: tuple[str, ...], noun: str) -> str:
    word: str = decode_leaf(container, key, str)
    if word not in choices:
        hint = did_you_mean(word, choices) or f"the choices are {', '.join(choices)}"
        raise ShapeError(container, key, f"there is no {noun} called `{clipped(word)}`", hint)
    return word
