"""An audit as an `Explanation`: the graph as a tree, and what the result would be without each source."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from clair_machine.base.errors import clipped
from clair_machine.base.json_values import Json
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted, joined
from clair_machine.base.tables import aligned
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.exports import audit_json
from clair_machine.beliefs.network import Network, WhatIf
from clair_machine.beliefs.vertices import REJECTED, SUPPORT, Vertex
from clair_machine.beliefs.wording import readable, remark, rounded, shortened, working
from clair_machine.calculus.methods import REBUT, UNDERCUT
from clair_machine.seam.explanations import DOT_NODES, Explanation, Link, Look, Reason
from clair_machine.seam.findings import report
from clair_machine.seam.subject import Standing, Topic

MOST_LISTED = 20
_CONTENT_WIDTH = 36
_LOOK = Look(
    signs={
        SUPPORT: ("├── ", "└── "),
        UNDERCUT: ("├╌╌ ", "└╌╌ "),
        REBUT: ("╞══ ", "╘══ "),
        REJECTED: ("├·· ", "└·· "),
    },
    arrows={
        SUPPORT: 'label=" {}", style=solid, arrowhead=normal',
        UNDERCUT: 'label=" {}", style=dashed, arrowhead=tee',
        REBUT: 'label=" {}", style=bold, arrowhead=odiamond',
        REJECTED: 'label=" {}", style=dotted, arrowhead=odot',
    },
    heading=("digraph beliefs {", *DOT_NODES, '  edge [fontname="sans-serif", fontsize=11];'),
    margins=("  ", "│   "),
    least_gap=1,
    depth=3,
    above=", as above",
    below=", as below",
    continuing="",
    is_graph=True,
)


def explanation(audit: Audit, lines: Iterable[str], more: dict[str, Json] | None = None) -> Explanation:
    """Explains the result, and reports the audit's findings. `lines` follow the tree, and `more` is for the JSON."""
    report(*audit.findings)
    headline = _headline(audit, audit.result, audit.network.claim_text)
    return Explanation(headline, _tree(audit), lines, audit_json(audit, more or {}), _LOOK)


def topics(network: Network, claim_text: Callable[[str], str | None]) -> Iterator[Topic]:
    """The result, and then each node before those that it rests on. Sources are not ranked, which is slow."""
    audit = Audit(network, of_all=True)
    report(*audit.findings)
    reasons = _reasons(audit)

    def why(node: str, claim: str | None) -> Explanation:
        return Explanation(_headline(audit, node, claim), [reasons[node]], look=_LOOK)

    for node in dict.fromkeys([audit.result, *reversed(audit.vertices)]):
        claim = claim_text(node)
        text = f"{node}: {claim}" if claim else ""
        yield Topic(node, Standing(rounded(audit.values[node])), partial(why, node, claim), text)


def _headline(audit: Audit, node: str, claim: str | None) -> str:
    subject = claim or shortened(node)
    if statement := audit.vertices[node].statement:
        subject += f' "{clipped(statement.content)}"'
    if audit.values[node] is None:
        return f"{subject} is retracted"
    return f"{subject} is held with confidence {readable(audit.values[node])}"


def _tree(audit: Audit) -> Iterator[Reason]:
    yield _reasons(audit)[audit.result]


def _reasons(audit: Audit) -> dict[str, Reason]:
    reasons: dict[str, Reason] = {}
    for name, vertex in audit.vertices.items():
        reasons[name] = _Belief(vertex, audit, [reasons[edge.origin] for edge in vertex.inputs])
    return reasons


class _Belief(Reason):
    """A node of a belief graph, whose edges have kinds and weights."""

    __slots__ = ("_is_invalidated", "_remark", "_value", "_vertex")

    def __init__(self, vertex: Vertex, audit: Audit, grounds: list[Reason]) -> None:
        self._vertex = vertex
        self._value = readable(audit.values[vertex.name])
        self._remark = remark(vertex, audit.network)
        self._is_invalidated = vertex.name in audit.invalidated
        tags = [self._remark] if self._remark else []
        super().__init__(
            f"{shortened(vertex.name)}: {self._value}",
            f'"{vertex.statement.content}"' if vertex.statement else "",
            grounds,
            working=working(vertex, audit.values, audit.network.source_index) or "",
            tags=[*tags, "[invalidated]"] if self._is_invalidated else tags,
        )

    def links(self) -> list[Link]:
        links = []
        for ground, (_, kind, weight) in zip(self.grounds, self._vertex.inputs, strict=True):
            word = kind if weight == 1 else f"{kind} ×{brief_text(weight)}"
            links.append(Link(ground, kind, word, is_obvious=self._vertex.statement is not None and kind == SUPPORT))
        return links

    def label(self) -> Sequence[str]:
        statement = self._vertex.statement
        return [
            shortened(self._vertex.name),
            *(textwrap.wrap(statement.content, _CONTENT_WIDTH, max_lines=8) if statement else ()),
            self._remark or "",
            f"{self._value} = {self.working}" if self.working else self._value,
            "invalidated" if self._is_invalidated else "",
        ]


def remarks(audit: Audit, *, whole: bool = False) -> Iterator[str]:
    """Lists the ranked sources, double counting and failed conditions. Long lists are cut, unless `whole` is set."""
    ranked = [(source, without) for source, without in audit.influences if without]
    shown = ranked if whole else ranked[:MOST_LISTED]
    lines = aligned([(shortened(source), _movement(without, audit.confidence)) for source, without in shown])
    yield from section("the result without each source, the largest move first", lines, len(ranked))
    if unranked := len(audit.influences) - len(ranked):
        why = "--rank-all takes the time" if audit.network.can_be_revised else "explain the program that this came from"
        yield from ["", f"{counted(unranked, 'source')} not ranked: {why}"]
    twice = [f"{shortened(source)} comes into {shortened(node)} twice" for source, node in audit.counted_twice.items()]
    yield from section("evidence that is counted twice", twice if whole else twice[:MOST_LISTED], len(twice))
    failed = [f"{shortened(f.condition.text())} reaches {joined(map(shortened, f.reaches))}" for f in audit.failures]
    yield from section("conditions that have failed", failed if whole else failed[:MOST_LISTED], len(failed))


def section(title: str, lines: Sequence[str], total: int) -> Iterator[str]:
    if lines:
        yield from ["", f"{title}:", *(f"  {line}" for line in lines)]
    if total > len(lines):
        yield f"  and {total - len(lines):,} more, which --json lists"


def _movement(without: WhatIf, before: Fraction) -> str:
    after, failure, claim = without
    if after is None:
        return failure or ""
    if claim:
        return f"{rounded(after):8} in another claim, {claim}"
    if after == before:
        return f"{rounded(after):8} no change"
    return f"{rounded(after):8} {'up' if after > before else 'down'} {rounded(abs(after - before))}"
