"""A belief document, or Markdown that holds some, as a `Subject`."""

from collections.abc import Iterable, Iterator

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import printable
from clair_machine.base.files import writing
from clair_machine.base.json_values import Json
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.documents import report as reports
from clair_machine.beliefs.documents.errors import errors_of, refuse
from clair_machine.beliefs.documents.markdown import document_in, documents_in
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.rewriting import revised_text, text_to_save
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.documents.what_if import beliefs_json
from clair_machine.beliefs.documents.writing import line_of
from clair_machine.beliefs.exports import changes_json
from clair_machine.beliefs.revising import apply
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.findings import Finding, report
from clair_machine.seam.subject import GRAPH_FLAGS, Opening, Question, Report, Revision, Subject


class _DocumentSubject(Subject):
    """One that has errors can only be checked."""

    noun = "a belief document"
    flags = (*GRAPH_FLAGS, "--block", "--condition", "--document", "revise --save")

    def __init__(self, opening: Opening) -> None:
        self._opening = opening

    @cached_property
    def _reading(self) -> Reading:
        return document_in(self._opening.source, self._opening.block, self._opening.how_to_choose)

    @cached_property
    def _warnings(self) -> list[Finding]:
        refuse(errors_of(self._reading))
        return warnings_of(self._reading, has_errors=False)

    @cached_property
    def _graph(self) -> DocumentNetwork:
        report(*self._warnings)
        return DocumentNetwork(self._reading.beliefs)

    def _network(self, question: Question) -> DocumentNetwork:
        self._graph.focus(question.name)
        return self._graph

    def check(self, question: Question) -> Iterator[Report]:
        """Each block of a Markdown file has a report of its own."""
        source, block = self._opening.source, self._opening.block
        readings = {block: self._reading} if block else dict(enumerate(documents_in(source), 1))
        for number, reading in readings.items():
            if reading.source is source:
                yield reports.checked(reading, printable(source.name), {})
            else:
                place = {"file": source.name, "block": number, "line": reading.source.first_line}
                yield reports.checked(reading, f"{printable(source.name)}, block {number}", place)

    def explain(self, question: Question) -> list[Explanation]:
        return [reports.explanation(self._network(question), question)]

    def document(self, question: Question) -> Iterable[str]:
        network = self._network(question)
        wanted = network.beliefs if question.node is None else Audit(network).vertices
        return [line_of(belief) for id, belief in network.beliefs.items() if id in wanted]

    def revise(self, revision: Revision, question: Question) -> Report:
        network = self._network(question)
        before = network.confidence(network.result)
        changes = network.in_document_order(apply(revision, network))
        data = changes_json({"before": before, "after": network.confidence(network.result)}, changes)
        if revision.as_document:
            return Report(revised_text(self._reading, network).split("\n")[:-1], data)
        return Report(reports.revision(network, before, changes, question.width), data)

    def save(self, path: str) -> None:
        text = text_to_save(self._reading, self._graph, self._opening.source, self._opening.options.path, path)
        with writing(path) as stream:
            stream.write(text)

    def what_if(self) -> dict[str, Json]:
        return beliefs_json(self._network(Question()), self._warnings) | {"questions": [], "agents": []}


def subject_in(opening: Opening) -> Subject:
    return _DocumentSubject(opening)
