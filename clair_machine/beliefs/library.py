"""`Document` and `Panel`, which `clair_machine.documents` exports."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.files import read_source, source_from, writing
from clair_machine.base.phrases import counted
from clair_machine.beliefs.documents.comparing import Difference, difference
from clair_machine.beliefs.documents.errors import errors_of, refuse
from clair_machine.beliefs.documents.markdown import PASSED_OVER, document_in
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.queries import Answers, answers_about
from clair_machine.beliefs.documents.reading import Belief, Reading
from clair_machine.beliefs.documents.rewriting import revised_text, text_to_save
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.documents.writing import is_decimal, line_of
from clair_machine.beliefs.edits import Change, Edit, Exact, exact
from clair_machine.beliefs.panels.deciding import Decision, decide
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.reading import PanelFile, unknown
from clair_machine.beliefs.vertices import SUPPORT
from clair_machine.seam.findings import Finding, Findings, passing_on, report
from clair_machine.seam.signs import read_input


class _Revisable:
    """What a document and a panel have in common. A method that raises a `ClairError` changes nothing."""

    _network: DocumentNetwork
    _found: Findings

    def confidence(self, id: str) -> Fraction:
        """The confidence of a belief after the revisions so far. A retracted one has 0."""
        return self._network.confidence(self._network.node(id))

    def explain(self, id: str) -> Answers:
        """Answers the five queries about a belief."""
        return answers_about(self._network, self._network.node(id))

    def set(self, id: str, confidence: Exact) -> list[Change]:
        """Fixes the confidence of a belief, and brings it back if it was retracted."""
        return self._revise(self._network.edits([(id, exact(confidence))], []))

    def retract(self, name: str) -> list[Change]:
        """Withdraws a belief, or all those from a source such as `@file:notes.txt`, or from an agent of a panel."""
        return self._revise(self._network.edits([], [name]))

    def declare(self, condition: str) -> list[Change]:
        """Declares a condition true, which retracts the beliefs that have it."""
        return self._revise(self._network.edits([], [], [condition]))

    def add_evidence(self, target: str, name: str, confidence: Exact, kind: str = SUPPORT) -> list[Change]:
        """Adds evidence that supports, undercuts or rebuts a belief."""
        return self._revise([self._network.addition(target, name, confidence, kind)])

    def _revise(self, edits: list[Edit]) -> list[Change]:
        with self._found:
            return self._network.in_document_order(self._network.revise(edits))


class Document(_Revisable):
    """A belief document. One that has errors can be read and checked, but not queried or revised."""

    def __init__(self, text: str, block: int | None = None) -> None:
        """Reads a text. If it is Markdown with several documents, `block` chooses one, counting from 1."""
        self._open(source_from(text), block)

    def _open(self, whole: Source, block: int | None, path: Path | None = None) -> None:
        self._whole, self._path, self._found = whole, path, passing_on()
        self._reading = document_in(whole, block, "block=N")
        report(*(finding for finding in self._reading.warnings if finding.code in PASSED_OVER))
        self.beliefs: Mapping[str, Belief] = MappingProxyType(self._reading.beliefs)
        """The beliefs as they are stated, by id. No revision changes them."""
        self.errors: list[Finding] = errors_of(self._reading)

    @classmethod
    def load(cls, path: str | Path, block: int | None = None) -> "Document":
        document = cls.__new__(cls)
        document._open(read_input(path), block, Path(path).absolute())
        return document

    @classmethod
    def of(cls, beliefs: Iterable[Belief]) -> "Document":
        """The document that states these beliefs. One that no line can express is refused."""
        return cls("".join(f"{_checked_line(belief)}\n" for belief in beliefs))

    def __repr__(self) -> str:
        return f"<Document of {counted(len(self.beliefs), 'belief')}>"

    @cached_property
    def warnings(self) -> list[Finding]:
        return warnings_of(self._reading, has_errors=bool(self.errors))

    @property
    def findings(self) -> list[Finding]:
        """The errors, the warnings, and what the revisions so far have found."""
        return [*self.errors, *self.warnings, *self._found]

    @cached_property
    def _network(self) -> DocumentNetwork:  # type: ignore[override]
        refuse(self.errors)
        return DocumentNetwork(self._reading.beliefs)

    def diff(self, later: "Document") -> Difference:
        """The stated beliefs that `came`, `went` or `changed` on the way to a later document."""
        return difference(self.beliefs, later.beliefs)

    def text(self) -> str:
        """The text as it was read, with its comments and its order, and with the numbers that revisions have given."""
        return revised_text(self._reading, vars(self).get("_network"))

    def save(self, path: str | Path) -> None:
        """Writes `text()`, whole or not at all. A block that is saved as Markdown keeps all that was around it."""
        text = text_to_save(self._reading, vars(self).get("_network"), self._whole, self._path, path)
        with writing(path) as stream:
            stream.write(text)


def _checked_line(belief: Belief) -> str:
    number, premises = exact(belief.confidence), tuple(belief.premises)
    belief = belief._replace(confidence=number, premises=premises, conditions=tuple(belief.conditions))
    line = line_of(belief)
    if not is_decimal(number) or Reading(source_from(line)).beliefs != {belief.id: belief}:
        hint = "it needs a decimal confidence, ids and a source as in the grammar, and no repeats or line breaks"
        raise ClairError(f"no line of a document can state the belief `{clipped(belief.id)}`", hint=hint)
    return line


class Panel(_Revisable):
    """The documents of several agents, joined to decide questions. Its beliefs are named `agent:id`."""

    _network: PanelNetwork

    def __init__(self, path: str | Path) -> None:
        """Reads a panel's TOML file, and the documents that it names."""
        self._found = passing_on()
        with self._found:
            self._network = PanelNetwork(PanelFile(read_source(path), Path(path).parent))
            report(*self._network.warnings)
        self.questions = list(self._network.questions)

    def __repr__(self) -> str:
        return f"<Panel of {counted(len(self._network.agents), 'agent')}>"

    @property
    def findings(self) -> list[Finding]:
        """The warnings of the panel and of its documents, and what the revisions so far have found."""
        return list(self._found)

    def decide(self, question: str) -> Decision:
        """The decision after the revisions so far."""
        if question not in self._network.questions:
            raise unknown("question", question, self._network.questions)
        return decide(self._network, self._network.questions[question])
