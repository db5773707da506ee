"""An audit, and the changes of a revision, as JSON."""

from collections.abc import Iterator, Sequence
from typing import Any

from clair_machine.base.json_values import Json
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.edits import Change
from clair_machine.beliefs.network import WhatIf
from clair_machine.beliefs.vertices import Vertex
from clair_machine.beliefs.wording import remark, working


def audit_json(audit: Audit, more: dict[str, Json]) -> dict[str, Json]:
    """Its lists are worked out only when they are printed."""
    head = {"confidence": audit.confidence, "result": audit.result} | _present(claim=audit.network.claim_text)
    lists = {
        "nodes": (_node(vertex, audit) for vertex in audit.vertices.values()),
        "sources": _sources(audit),
        "counted_twice": ({"source": source, "node": node} for source, node in audit.counted_twice.items()),
        "failed": ({"condition": failure.condition.text(), "reaches": failure.reaches} for failure in audit.failures),
    }
    return head | more | lists


def changes_json(head: dict[str, Json], changes: Sequence[Change]) -> dict[str, Json]:
    return head | {"changed": (change._asdict() for change in changes)}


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


def _sources(audit: Audit) -> Iterator[dict[str, Json]]:
    for source, without in audit.influences:
        after, failure, claim = without or WhatIf(None)
        found = {"name": source, "without": after, "change": None if after is None else after - audit.confidence}
        yield found | _present(failure=failure, claim=claim)


def _present(**members: Any) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value}
