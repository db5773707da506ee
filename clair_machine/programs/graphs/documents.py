"""Writes the belief graph of a program as a document.

A document has no attacks. So an attacker is a belief of its own, its effect lies in the number of its target, and a
comment names it there.
"""

from collections.abc import Iterator

from clair_machine.beliefs.documents.exporting import Conclusion, Entry, document_lines
from clair_machine.beliefs.network import RESULT
from clair_machine.beliefs.statements import ALL, ANY, MIN
from clair_machine.beliefs.vertices import REJECTED, SUPPORT, Vertex, in_order
from clair_machine.beliefs.wording import remark
from clair_machine.calculus.conditions import conditions
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.methods import DERIVE, INTROSPECT, REBUT, UNDERCUT, Conservative
from clair_machine.calculus.terms import LitString, LitUnit, Term
from clair_machine.programs.graphs.terms import TermNetwork, sketched

_PHRASES = {UNDERCUT: "undercut by", REBUT: "rebutted by", REJECTED: "chosen over"}
_NO_ATTACKS = "a document has no attacks: each is already counted in its target's number, and named in a comment"


def of_network(network: TermNetwork, heading: str) -> Iterator[str]:
    """The result and all that it rests on. The result comes last, and has the id `result`."""
    network.confidence(network.result)
    vertices = list(in_order([network.result], network.vertices))
    levels = _levels(vertices)
    entries = [entry for vertex in vertices for entry in _entries(vertex, network, levels.get(vertex.name, 0))]
    has_attacks = any(edge.kind in (UNDERCUT, REBUT) for vertex in vertices for edge in vertex.inputs)
    return document_lines(entries, [heading, *[_NO_ATTACKS] * has_attacks])


def _levels(vertices: list[Vertex]) -> dict[str, int]:
    """`introspect` goes up a level. If another rule mixes levels, none are given: a document would square a premise."""
    levels: dict[str, int] = {}
    for vertex in vertices:
        below = {levels[edge.origin] for edge in vertex.inputs if edge.kind == SUPPORT}
        if len(below) > 1:
            return {}
        levels[vertex.name] = max(below, default=0) + (vertex.rule == INTROSPECT)
    return levels


def _entries(vertex: Vertex, network: TermNetwork, level: int) -> Iterator[Entry]:
    name, value = vertex.name, network.values[vertex.name]
    content = _content(name, network.claim_of(name)) + ", which is retracted" * (value is None)
    source = "self" if vertex.source is None else f"ctx:{vertex.source}"
    premises: list[object] = [edge.origin for edge in vertex.inputs if edge.kind == SUPPORT]
    if premises and vertex.own and value is not None:  # its own confidence is one more ground
        yield Entry(Conclusion((name, "own"), f"{content}, on its own", vertex.own, source), level=level)
        premises, source = [(name, "own"), *premises], "self"
    unless = [condition.text() for condition in conditions(vertex.reason)] if vertex.reason else []
    remarks = [(_PHRASES[edge.kind], edge.origin) for edge in vertex.inputs if edge.kind != SUPPORT]
    conclusion = Conclusion(
        name, content, value or ZERO, source, premises, unless, name=RESULT * (name == network.result)
    )
    yield Entry(conclusion, _mode(vertex), level, remark(vertex, network), remarks)


def _content(name: str, claim: Term | None) -> str:
    """It begins with the name of the node, since many nodes have the same claim."""
    if claim is None or isinstance(claim, LitUnit):
        return name
    return f"{name}: {claim.fields()[0] if isinstance(claim, LitString) else sketched(claim)}"


def _mode(vertex: Vertex) -> str:
    if vertex.rule != DERIVE or any(edge.kind == SUPPORT for edge in vertex.edges):
        return ANY
    return MIN if isinstance(vertex.method, Conservative) else ALL
