"""A panel as a `Subject`. A node is one of its questions, or a belief of one of its agents."""

from collections.abc import Iterator
from pathlib import Path

from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.beliefs.audit import RANKING_WORK
from clair_machine.beliefs.documents import report as documents
from clair_machine.beliefs.documents.what_if import beliefs_json
from clair_machine.beliefs.exports import changes_json
from clair_machine.beliefs.panels import report as reports
from clair_machine.beliefs.panels.deciding import Decision, decide, decisions
from clair_machine.beliefs.panels.explaining import explanation
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.pooling import LARGEST_CLUSTER
from clair_machine.beliefs.panels.reading import PanelFile
from clair_machine.beliefs.revising import apply
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.findings import report
from clair_machine.seam.subject import GRAPH_FLAGS, Opening, Question, Report, Revision, Subject


class PanelSubject(Subject):
    """A panel with an error, even in one of its documents, cannot be opened."""

    noun = "a panel"
    flags = (*GRAPH_FLAGS, "--condition")

    def __init__(self, opening: Opening) -> None:
        """The documents are looked for beside the file or, for standard input, in the working folder."""
        path = opening.options.path
        self._name = opening.source.name
        self._panel = PanelNetwork(PanelFile(opening.source, path.parent if path else Path()))
        self.files = [agent.path for agent in self._panel.agents.values()]

    def network(self) -> PanelNetwork:
        """The joined graph. Whoever asks it is told the warnings of its documents."""
        report(*self._panel.warnings)
        return self._panel

    def _questions_meant(self, node: str | None) -> list[str]:
        """There are none if the node is a belief."""
        if node is None:
            return list(self._panel.questions)
        return [node] if node in self._panel.questions and node not in self._panel.vertices else []

    def check(self, question: Question) -> Iterator[Report]:
        panel = self._panel
        decisions(panel)  # too large a cluster is refused
        for name, agent in panel.agents.items():
            file = agent.document.source.name
            yield documents.checked(agent.document, file, {"file": file, "agent": name})
        agents, questions = counted(len(panel.agents), "agent"), counted(len(panel.questions), "question")
        yield Report([f"{self._name}: {agents}, {questions}, no errors"], None, is_tally=True)

    def explain(self, question: Question) -> list[Explanation]:
        panel, meant = self.network(), self._questions_meant(question.name)
        if meant:
            work = None if question.whole else RANKING_WORK
            return [explanation(panel, panel.questions[name], work) for name in meant]
        panel.focus(question.name)
        return [documents.explanation(panel, question)]

    def revise(self, revision: Revision, question: Question) -> Report:
        """The result is the belief that the node names, or else the first of the questions that are meant."""
        panel, meant = self.network(), self._questions_meant(question.name)
        questions = [panel.questions[name] for name in meant or panel.questions]
        panel.focus(None if meant else question.name)
        held, before = panel.confidence(panel.result), [decide(panel, each) for each in questions]
        changes = panel.in_document_order(apply(revision, panel))
        after = [decide(panel, each) for each in questions]
        if meant:
            ends: dict[str, Json] = {"before": before[0].confidence, "after": after[0].confidence}
            beliefs = documents.change_lines(panel, changes, question.width)
        else:
            ends = {"before": held, "after": panel.confidence(panel.result)}
            beliefs = documents.revision(panel, held, changes, question.width)
        ends["questions"] = [
            {"question": old.question, "before": reports.summary_json(old), "after": reports.summary_json(new)}
            for old, new in zip(before, after, strict=True)
        ]
        gap = [""] if before and changes else []
        return Report([*reports.revision_lines(before, after), *gap, *beliefs], changes_json(ends, changes))

    def what_if(self) -> dict[str, Json]:
        panel = self.network()
        made = decisions(panel)  # nothing is retracted yet, so these have all the votes that there can be
        votes = (node for question in panel.questions.values() for nodes in question.answers.values() for node in nodes)
        panel.focus(next(votes, None))
        data, numbers = beliefs_json(panel, panel.warnings), {name: at for at, name in enumerate(panel.vertices)}
        for citing, cited in panel.cited.items():
            data["beliefs"][numbers[citing]]["cites"] = numbers[cited]
        questions = [self._question_json(decision, numbers) for decision in made]
        return data | {"questions": questions, "agents": list(panel.agents), "largestCluster": LARGEST_CLUSTER}

    def _question_json(self, decision: Decision, numbers: dict[str, int]) -> dict[str, Json]:
        question = self._panel.questions[decision.question]
        votes = [
            {"agent": vote.agent, "answer": vote.answer, "belief": numbers[vote.belief], "trust": vote.trust}
            | {"framework": self._panel.agents[vote.agent].framework}
            for vote in decision.votes
        ]
        shared = [{"agents": agents, "evidence": evidence} for agents, evidence in decision.shared.items()]
        terms = {"answers": list(question.answers), "ruleText": reports.rule_text(question)}
        return question._asdict() | terms | {"votes": votes, "shared": shared}


def subject_in(opening: Opening) -> Subject:
    return PanelSubject(opening)
