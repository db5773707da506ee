"""A ForTheL text as a `Subject`."""

from collections.abc import Iterable

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.phrases import counted
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.beliefs.reasoning import Reasoning
from clair_machine.reasoners.forthel.explaining import Grounds
from clair_machine.reasoners.forthel.logic.printing import formula_text
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.subject import Question, Report, Topic


class ForTheLSubject(Reasoning):
    def check(self, question: Question) -> list[Report]:
        text = self.program.term.program.text
        sentences = [
            {"line": each.line, "kind": each.kind, "formula": formula_text(each.formula)} for each in text.sentences
        ]
        counts = f"{counted(len(text.sections), 'section')} and {counted(len(sentences), 'sentence')}"
        lines = [f"read and translated {counts}", "nothing is proved yet: `clair run` does that"]
        return [Report(lines, {"ok": True, "sections": len(text.sections), "sentences": sentences})]

    def conclusions(self) -> Iterable[Topic]:
        return self._grounds().topics() if self._is_verified() else ()

    def explain(self, question: Question) -> list[Explanation]:
        return [self._grounds().explanation(question.node)]

    def beliefs(self, node: Source | None) -> Iterable[Conclusion]:
        return self._grounds().conclusions(node)

    def _is_verified(self) -> bool:
        return bool(self.program.language.answer(self.result)["verdict"] == "verified")

    def _grounds(self) -> Grounds:
        if not self._is_verified():
            raise ClairError("only a text that has been verified can be explained", hint="`clair run` checks it")
        return Grounds(self.result.term.program.text, self.result.term.past)
