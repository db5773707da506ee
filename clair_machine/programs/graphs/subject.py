"""A belief graph as a `Subject`, whether it was saved or comes from the run of a program."""

from abc import abstractmethod
from collections.abc import Iterable
from pathlib import PurePath

from clair_machine.base.phrases import counted
from clair_machine.beliefs import explaining
from clair_machine.beliefs.audit import RANKING_WORK, Audit
from clair_machine.beliefs.revising import apply
from clair_machine.programs.graphs import revisions, storage
from clair_machine.programs.graphs.documents import of_network
from clair_machine.programs.graphs.network import ProgramNetwork
from clair_machine.programs.graphs.terms import TermNetwork, sketched
from clair_machine.programs.reading import TermProgram
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.findings import report
from clair_machine.seam.subject import (
    GRAPH_FLAGS,
    READING_FLAGS,
    NoVerdict,
    Opening,
    Question,
    Report,
    Revision,
    Subject,
    Topic,
)


class _GraphSubject(Subject):
    flags = (*GRAPH_FLAGS, *READING_FLAGS, "--save", "explain --document")
    file_name: str
    _asked: TermNetwork
    """The graph that the last question was about."""

    @abstractmethod
    def _graph_beneath(self, node: str | None) -> TermNetwork:
        """The graph whose result is that node or, with None, the usual one."""

    def _network(self, question: Question) -> TermNetwork:
        self._asked = self._graph_beneath(question.name)
        return self._asked

    def conclusions(self) -> Iterable[Topic]:
        try:
            network = self._graph_beneath(None)
        except NoVerdict:
            return ()

        def claim_text(node: str) -> str | None:
            claim = network.claim_of(node)
            return None if claim is None else sketched(claim)

        return explaining.topics(network, claim_text) if network.vertices else ()

    def explain(self, question: Question) -> list[Explanation]:
        audit = Audit(self._network(question), None if question.whole else RANKING_WORK)
        return [explaining.explanation(audit, explaining.remarks(audit, whole=question.whole))]

    def document(self, question: Question) -> Iterable[str]:
        network = self._network(question)
        report(*Audit(network).findings)
        return of_network(network, f"the belief graph of {self.file_name}")

    def revise(self, revision: Revision, question: Question) -> Report:
        network = self._network(question)
        before = revisions.Summary.of(network)
        changes = apply(revision, network)
        after = revisions.Summary.of(network)
        report(*Audit(network).findings)
        return Report(revisions.revision(before, after, changes), revisions.revision_json(before, after, changes))

    def save(self, path: str) -> None:
        storage.save(self._asked, path)


class GraphOfRun(_GraphSubject):
    noun = "a program"

    def __init__(self, program: TermProgram, fuel: int, file_name: str) -> None:
        self._terms, self._fuel, self.file_name = program, fuel, file_name

    def _graph_beneath(self, node: str | None) -> TermNetwork:
        return ProgramNetwork(self._terms, self._fuel, node)


class _SavedGraph(_GraphSubject):
    noun = "a saved graph"

    def __init__(self, opening: Opening) -> None:
        self.file_name = PurePath(opening.source.name).name
        self._graph = storage.network_in(opening.source)
        self._graph.world = opening.options.world
        self._usual_result = self._graph.named_result

    def _graph_beneath(self, node: str | None) -> TermNetwork:
        self._graph.named_result = self._usual_result
        if node is not None:
            self._graph.named_result = self._graph.node(node)
        return self._graph

    def check(self, question: Question) -> list[Report]:
        nodes, findings = len(self._graph.vertices), Audit(self._graph, of_all=True).findings
        return [
            Report([f"no error found in {counted(nodes, 'node')}"], {"ok": True, "nodes": nodes}, findings=findings)
        ]


def subject_in(opening: Opening) -> Subject:
    return _SavedGraph(opening)
