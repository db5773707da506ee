"""The beliefs of a document, in the form with which a page works out revisions by itself."""

from collections.abc import Iterable

from clair_machine.base.errors import printable
from clair_machine.base.json_values import Json
from clair_machine.base.numbers import brief_text
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.vertices import in_order
from clair_machine.seam.findings import Finding


def beliefs_json(network: DocumentNetwork, findings: Iterable[Finding]) -> dict[str, Json]:
    """Beliefs refer to each other by position. An empty list is left out, since most are empty."""
    warnings: dict[str, list[str]] = {}
    for finding in findings:
        warnings.setdefault(finding.id, []).append(finding.brief)
    numbers = {name: number for number, name in enumerate(network.vertices)}
    beliefs = []
    for name, vertex in network.vertices.items():
        stated = vertex.statement
        assert stated
        lists = {
            "premises": [numbers[edge.origin] for edge in vertex.premises],
            "attackers": [numbers[edge.origin] for edge in vertex.edges],
            "lower": sorted(stated.lower),
            "conditions": stated.conditions,
            "warnings": warnings.get(name),
        }
        fields = {"id": name, "stated": stated.confidence, "content": printable(stated.content.replace("\t", " "))}
        fields |= {"source": stated.source, "level": brief_text(stated.level), "mode": stated.mode}
        beliefs.append(fields | {key: value for key, value in lists.items() if value})
    order = [numbers[vertex.name] for vertex in in_order(network.vertices, network.vertices)]
    gaps = [text for name, texts in warnings.items() if name not in numbers for text in texts]
    return {"beliefs": beliefs, "order": order, "result": numbers[network.result], "gaps": len(gaps)}
