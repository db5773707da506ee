"""`BeliefGraph`, the public class for building, reading and revising a belief graph."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import read_source
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.edits import Change, Exact, checked_edge, checked_name, exact
from clair_machine.beliefs.vertices import SUPPORT, Vertex
from clair_machine.programs.graphs.storage import network_in, save
from clair_machine.programs.graphs.terms import TermNetwork
from clair_machine.seam.findings import Finding


class BeliefGraph:
    """Beliefs by name, joined by weighted edges. A method that raises a `ClairError` leaves the graph as it was.

    Confidences and weights are exact: strings such as "0.9" or "9/10", integers, Fractions or Decimals.
    """

    def __init__(self) -> None:
        self._network = TermNetwork()
        self._read_findings: Sequence[Finding] = ()

    def __len__(self) -> int:
        return len(self._network.vertices)

    def __iter__(self) -> Iterator[str]:
        return iter(self._network.vertices)

    def __contains__(self, name: object) -> bool:
        return name in self._network.vertices

    def __repr__(self) -> str:
        return f"<BeliefGraph of {len(self):,} node{'s' * (len(self) != 1)}>"

    @property
    def result(self) -> str:
        """The node that the graph is about. Unless one is assigned, it is the last on which nothing rests."""
        return self._network.result

    @result.setter
    def result(self, name: str) -> None:
        self._network.named_result = self._network.node(name)

    @property
    def sources(self) -> list[str]:
        """The names of the evidence."""
        return list(self._network.sources)

    @property
    def findings(self) -> list[Finding]:
        """What to know before trusting the result, such as evidence that is counted twice."""
        return [*self._read_findings, *(Audit(self._network).findings if len(self) else ())]

    def confidence(self, name: str | None = None) -> Fraction:
        """The confidence of a node, or of the result. A retracted node has 0."""
        return self._network.confidence(self.result if name is None else self._network.node(name))

    def add(self, name: str, confidence: Exact | None = None) -> None:
        """Adds a node. With a confidence of its own it is a source; without, it has only what supports it."""
        self._refuse_reshaping()
        if self._network.is_taken(checked_name(name)):
            raise ClairError(f"the graph has a node called `{clipped(name)}` already")
        self._network.insert(Vertex(name, None if confidence is None else exact(confidence), edges=[]))

    def link(self, origin: str, target: str, kind: str = SUPPORT, weight: Exact = 1) -> None:
        """Adds an edge by which `origin` supports, undercuts or rebuts `target`. A cycle is refused."""
        self._refuse_reshaping()
        self._network.link(checked_edge(self._network.node(origin), kind, weight), self._network.node(target))

    def set(self, source: str, confidence: Exact) -> list[Change]:
        """Gives a source another confidence, and brings it back if it was retracted."""
        return self._network.revise([self._network.edit(source, exact(confidence))])

    def retract(self, source: str) -> list[Change]:
        """Withdraws a source. That is not the same as setting it to 0."""
        return self._network.revise([self._network.edit(source, None)])

    def add_evidence(
        self, target: str, name: str, confidence: Exact, kind: str = SUPPORT, weight: Exact = 1
    ) -> list[Change]:
        """Sets a new source for or against a node. It may have the name of an earlier source."""
        return self._network.revise([self._network.addition(target, name, confidence, kind, weight)])

    def save(self, path: str | Path) -> None:
        """Writes the graph in the format `clair-graph/1`, whole or not at all."""
        save(self._network, path)

    @staticmethod
    def load(path: str | Path) -> "BeliefGraph":
        """Reads a file in the format `clair-graph/1`."""
        return graph_of(network_in(read_source(path)))

    def _refuse_reshaping(self) -> None:
        if self._network.needs_rerun:
            message = "this graph comes from a program whose course depends on confidences, which gives it its shape"
            raise ClairError(message, hint="use add_evidence")


def graph_of(network: TermNetwork, findings: Sequence[Finding] = ()) -> BeliefGraph:
    graph = BeliefGraph()
    graph._network, graph._read_findings = network, findings
    return graph
