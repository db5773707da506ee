"""A program in PLAIN as a `Subject`."""

from collections.abc import Iterable

from clair_machine.base.errors import Source
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.beliefs.reasoning import Reasoning
from clair_machine.reasoners.plain import explaining
from clair_machine.reasoners.plain.revision import revised
from clair_machine.reasoners.plain.values import wanted
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.subject import Question, Report, Revision, Topic


class PlainSubject(Reasoning):
    legend = explaining.LEGEND

    def check(self, question: Question) -> list[Report]:
        """Lists the inputs, among which a misspelt hypothesis would stand out."""
        knowledge = self.program.term.program.knowledge
        lines = [f"no error found; hypotheses: {len(knowledge.hypotheses):,}, inputs: {len(knowledge.inputs):,}"]
        lines += [f"  {key}: {wanted(node.uses)}" for key, node in knowledge.inputs.items()]
        return [Report(lines, {"ok": True, "hypotheses": list(knowledge.hypotheses), "inputs": list(knowledge.inputs)})]

    def conclusions(self) -> Iterable[Topic]:
        return explaining.topics(self.result.term)

    def explain(self, question: Question) -> list[Explanation]:
        return [explaining.explanation(self.result.term, question.node)]

    def beliefs(self, node: Source | None) -> Iterable[Conclusion]:
        return explaining.conclusions(self.result.term, node)

    def revise(self, revision: Revision, question: Question) -> Report:
        return revised(self.program.term, self.fuel, revision.retractions, revision.settings)
