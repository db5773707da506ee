"""Joins the documents of a panel into one graph, whose nodes are named `agent:id`."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, Origin, clipped
from clair_machine.base.numbers import brief_text
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.reading import Belief
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.edits import Edit
from clair_machine.beliefs.panels.reading import PanelFile, agent_of, unknown
from clair_machine.beliefs.vertices import CycleError, Edge, in_order, reached
from clair_machine.calculus.methods import UNDERCUT
from clair_machine.seam.findings import Finding
from clair_machine.seam.signs import ID

_CITATION = re.compile("(?:model|reviewer):([^/]+)/(.+)")


class PanelNetwork(DocumentNetwork):
    """Testimony is one more premise in it, and an undercut is an edge."""

    def __init__(self, file: PanelFile) -> None:
        self.agents, self.questions = file.agents, file.questions
        self.cited: dict[str, str] = {}
        """The belief that each citing belief repeats, or gives an opinion about."""
        self._evidence: dict[str, frozenset[str]] = {}
        attacks: dict[str, list[Edge]] = {}
        for attacker, target in file.undercuts:
            attacks.setdefault(target, []).append(Edge(attacker, UNDERCUT))
        stated = ((name, belief) for name, agent in self.agents.items() for belief in agent.document.beliefs.values())
        super().__init__({belief.id: belief for belief in (self._joined(*pair) for pair in stated)}, attacks)
        self._refuse_cycles(file)

    def _joined(self, agent: str, belief: Belief) -> Belief:
        name, premises = f"{agent}:{belief.id}", [f"{agent}:{id}" for id in belief.premises]
        citation = _CITATION.fullmatch(belief.source)
        # A model's own name may have a slash too, as in `@model:acme/large-2`.
        if citation and (citation[1] in self.agents or re.fullmatch(ID, citation[2])):
            cited = self.cited[name] = f"{citation[1]}:{citation[2]}"
            level = self._cited_belief(name, citation[1], citation[2]).level
            if level > belief.level:
                message = f"`{clipped(name)}` cites `{clipped(cited)}`, which is at a higher level"
                hint = f"write L{brief_text(level)} to repeat it, or L{brief_text(level + 1)} for an opinion about it"
                raise ClairError(message, self._place_of(name), hint)
            premises += [cited] * (level == belief.level)
        return belief._replace(id=name, premises=tuple(dict.fromkeys(premises)))

    def _cited_belief(self, citing: str, agent: str, id: str) -> Belief:
        if agent not in self.agents:
            raise unknown("agent", agent, self.agents, self._place_of(citing))
        beliefs = self.agents[agent].document.beliefs
        if id not in beliefs:
            raise unknown("belief", f"{agent}/{id}", [f"{agent}/{each}" for each in beliefs], self._place_of(citing))
        return beliefs[id]

    def _place_of(self, node: str) -> Origin:
        agent, _, id = node.partition(":")
        return self.agents[agent].document.place_of(id, "source")

    def _refuse_cycles(self, file: PanelFile) -> None:
        """Each document is free of them, so any cycle runs through an undercut or a citation."""
        try:
            for _ in in_order([*self.cited, *(target for _, target in file.undercuts)], self.vertices):
                pass
        except CycleError as error:
            edges = set(zip(error.path, error.path[1:], strict=False))
            if undercut := next((pair for pair in file.undercuts if pair in edges), None):
                error.origin = file.place("undercuts", *undercut)
            else:
                error.origin = self._place_of(next(name for name, to in self.cited.items() if (to, name) in edges))
            raise

    @cached_property
    def warnings(self) -> list[Finding]:
        """Those of its agents' documents, in which a belief's `id` is now `agent:id`."""
        return [
            warning._replace(id=f"{name}:{warning.id}")
            for name, agent in self.agents.items()
            for warning in warnings_of(agent.document, has_errors=False)
        ]

    def grounds_of(self, node: str) -> list[str]:
        """Its premises, and any belief that it cites."""
        return list(dict.fromkeys([*self.beliefs[node].premises, *([self.cited[node]] if node in self.cited else [])]))

    def evidence_of(self, vote: str) -> frozenset[str]:
        """The belief, all that it rests on or cites, their sources, and its agent's model. No revision changes it."""
        if vote not in self._evidence:
            nodes = list(reached([vote], self.grounds_of))
            model = self.agents[agent_of(vote)].model
            self._evidence[vote] = frozenset([*nodes, *self.references(nodes), *[f"@model:{model}"] * bool(model)])
        return self._evidence[vote]

    def references(self, nodes: Iterable[str]) -> list[str]:
        """The sources of these beliefs that name something outside the panel, such as `@file:notes.txt`."""
        sources = (self.beliefs[node].source for node in nodes if node in self.beliefs and node not in self.cited)
        return list(dict.fromkeys(f"@{source}" for source in sources if ":" in source))

    def sources_known(self) -> list[str]:
        models = (f"@model:{agent.model}" for agent in self.agents.values() if agent.model)
        return [*super().sources_known(), *models]

    def from_source(self, source: str) -> list[str]:
        """A model is also the source of all that its agents believe."""
        agents = {name for name, agent in self.agents.items() if agent.model and source == f"model:{agent.model}"}
        return list(dict.fromkeys([*super().from_source(source), *self._of_agents(agents)]))

    def _of_agents(self, agents: Iterable[str]) -> list[str]:
        return [f"{agent}:{id}" for agent in sorted(agents) for id in self.agents[agent].document.beliefs]

    def names_known(self) -> Iterable[str]:
        return [*self.agents, *self.questions, *super().names_known()]

    def meant_by(self, name: str) -> list[str]:
        """The name of an agent stands for all its beliefs."""
        return self._of_agents([name]) if name in self.agents else super().meant_by(name)

    def edits(
        self, settings: Sequence[tuple[str, Fraction]], retractions: Iterable[str], conditions: Iterable[str] = ()
    ) -> list[Edit]:
        for agent in (name for name, _ in settings if name in self.agents):
            hint = "name one of its beliefs as agent:id, or change its trust in the panel's file"
            raise ClairError(f"`{clipped(agent)}` is an agent, and has no confidence to set", hint=hint)
        return super().edits(settings, retractions, conditions)
