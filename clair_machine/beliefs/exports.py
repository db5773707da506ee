"""Exports an audit as JSON or as DOT for Graphviz, and the changes of a revision as JSON."""

import json
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from clair_machine.base.errors import clipped
from clair_machine.base.limits import within_output_limit
from clair_machine.base.numbers import brief_text, fraction_text
from clair_machine.beliefs.audit import Audit, Influence
from clair_machine.beliefs.edits import Change
from clair_machine.beliefs.network import WhatIf
from clair_machine.beliefs.vertices import REJECTED, SUPPORT, Vertex
from clair_machine.beliefs.wording import readable, remark, shortened, working
from clair_machine.calculus.methods import REBUT, UNDERCUT

_ARROWS = {
    SUPPORT: "style=solid, arrowhead=normal",
    UNDERCUT: "style=dashed, arrowhead=tee",
    REBUT: "style=bold, arrowhead=odiamond",
    REJECTED: "style=dotted, arrowhead=odot",
}
_LONGEST_LINE, _CONTENT_WIDTH = 100, 36
# Graphviz reads backslash escapes and HTML entities even in a quoted label.
_DOT_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"', ord("&"): "&amp;"}

compact = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=fraction_text).encode
"""One line of JSON, in which a fraction is a string."""


def audit_json(audit: Audit, more: dict[str, Any] | None = None) -> str:
    lists: dict[str, Iterable[object]] = {
        "nodes": (_node(vertex, audit) for vertex in audit.vertices.values()),
        "sources": (_source(influence, audit.confidence) for influence in audit.influences),
        "counted_twice": ({"source": source, "node": node} for source, node in audit.counted_twice.items()),
        "failed": ({"condition": failure.condition.text(), "reaches": failure.reaches} for failure in audit.failures),
    }
    claim = _present(claim=audit.network.claim_text)
    return _json({"confidence": audit.confidence, "result": audit.result} | claim | (more or {}), lists)


def changes_json(head: dict[str, Any], changes: Sequence[Change]) -> str:
    return _json(head, {"changed": (change._asdict() for change in changes)})


def _json(head: dict[str, Any], lists: dict[str, Iterable[object]]) -> str:
    def pieces() -> Iterator[str]:
        yield compact(head)[:-1]
        for key, items in lists.items():
            yield f',"{key}":['
            yield from ("," * bool(at) + compact(item) for at, item in enumerate(items))
            yield "]"
        yield "}"

    return "".join(within_output_limit(pieces(), "the JSON of this graph"))


def _node(vertex: Vertex, audit: Audit) -> dict[str, object]:
    found: dict[str, object] = {
        "name": vertex.name,
        "confidence": audit.values[vertex.name],
        "source": vertex.source,
        "rule": vertex.rule,
        "remark": remark(vertex, audit.network),
        "working": working(vertex, audit.values, audit.network.source_index),
        "edges": [{"from": edge.origin, "kind": edge.kind, "weight": edge.weight} for edge in vertex.inputs],
    }
    if stated := vertex.statement:
        found |= {"content": stated.content, "cites": stated.source, "mode": stated.mode}
    return found


def _source(influence: Influence, before: Fraction) -> dict[str, Any]:
    after, failure, claim = influence.without or WhatIf(None)
    found = {"name": influence.source, "without": after, "change": None if after is None else after - before}
    return found | _present(failure=failure, claim=claim)


def _present(**members: Any) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value}


def dot(audit: Audit) -> Iterator[str]:
    numbers = {name: number for number, name in enumerate(audit.vertices)}
    yield from ["digraph beliefs {", "  rankdir=BT;", '  node [shape=box, fontname="sans-serif"];']
    yield '  edge [fontname="sans-serif", fontsize=11];'
    for name, vertex in audit.vertices.items():
        arithmetic = working(vertex, audit.values, audit.network.source_index)
        lines = [
            shortened(name),
            *(textwrap.wrap(vertex.statement.content, _CONTENT_WIDTH, max_lines=8) if vertex.statement else ()),
            remark(vertex, audit.network),
            readable(audit.values[name]) + (f" = {arithmetic}" if arithmetic else ""),
        ]
        lines += ["invalidated"] * (name in audit.invalidated)
        label = "\\n".join(clipped(line, _LONGEST_LINE).translate(_DOT_ESCAPES) for line in lines if line)
        looks = ", style=rounded" * (not vertex.inputs) + ", peripheries=2" * (name == audit.result)
        yield f'  n{numbers[name]} [label="{label}"{looks}];'
        for origin, kind, weight in vertex.inputs:
            word = kind + ("" if weight == 1 else f" ×{brief_text(weight)}")
            yield f'  n{numbers[origin]} -> n{numbers[name]} [label=" {word}", {_ARROWS[kind]}];'
    yield "}"
