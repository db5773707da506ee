"""Puts the beliefs of a document or a panel, and the scripts that explore them, into one HTML file."""

import html
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files
from string import Template

from clair_machine.base.errors import printable
from clair_machine.base.json_values import Json
from clair_machine.base.limits import current_limits, within_output_limit
from clair_machine.base.numbers import brief_text
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.exports import compact
from clair_machine.beliefs.panels.deciding import decisions
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.pooling import LARGEST_CLUSTER
from clair_machine.beliefs.panels.reading import Question
from clair_machine.beliefs.panels.report import rule_text
from clair_machine.beliefs.vertices import in_order
from clair_machine.seam.findings import Finding
from clair_machine.teach.page import building as stepping_page

_SCRIPTS = ("fractions.js", "revising.js", "deciding.js", "elements.js", "details.js", "explorer.js")


def document_page(reading: Reading, network: DocumentNetwork, title: str, command: Sequence[str]) -> str:
    """`command` is the start of the `clair revise` that does what the page does."""
    warnings = _by_belief(warnings_of(reading, has_errors=False), "")
    return _page(title, _graph(network, warnings) | {"command": command, "questions": [], "agents": []})


def panel_page(panel: PanelNetwork, title: str, command: Sequence[str]) -> str:
    warnings: dict[str, list[str]] = {}
    for name, agent in panel.agents.items():
        warnings |= _by_belief(warnings_of(agent.document, has_errors=False), f"{name}:")
    data, numbers = _graph(panel, warnings), {name: number for number, name in enumerate(panel.vertices)}
    for citing, cited in panel.cited.items():
        data["beliefs"][numbers[citing]]["cites"] = numbers[cited]
    questions = []
    for decision in decisions(panel):  # nothing is retracted yet, so these are all the votes that there can be
        votes = [
            {"agent": vote.agent, "answer": vote.answer, "belief": numbers[vote.belief], "trust": vote.trust}
            | {"framework": panel.agents[vote.agent].framework}
            for vote in decision.votes
        ]
        shared = [{"agents": agents, "evidence": evidence} for agents, evidence in decision.shared.items()]
        questions.append(_question(panel.questions[decision.question]) | {"votes": votes, "shared": shared})
    more = {"command": command, "questions": questions, "agents": list(panel.agents), "largestCluster": LARGEST_CLUSTER}
    return _page(title, data | more)


def _question(question: Question) -> dict[str, Json]:
    return question._asdict() | {"answers": list(question.answers), "ruleText": rule_text(question)}


def _by_belief(warnings: Iterable[Finding], prefix: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for warning in warnings:
        found.setdefault(prefix + warning.id, []).append(f"{warning.message} [{warning.code}]")
    return found


def _graph(network: DocumentNetwork, warnings: Mapping[str, list[str]]) -> dict[str, Json]:
    """Beliefs refer to each other by position. An empty list is left out, since most are empty."""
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


def _page(title: str, data: dict[str, Json]) -> str:
    own, shared = files(__package__), files(stepping_page.__package__)
    styles = [shared / "page.css", own / "explorer.css"]
    text = Template((own / "explorer.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(title),
        style=stepping_page.drawing_style() + "".join(style.read_text(encoding="utf-8") for style in styles),
        script="".join((own / name).read_text(encoding="utf-8") for name in _SCRIPTS),
        # With no `<` in it, nothing in the data can end its element.
        data=compact(data | {"digits": current_limits().digits}).replace("<", "\\u003c"),
    )
    return "".join(within_output_limit([text], "this page"))
