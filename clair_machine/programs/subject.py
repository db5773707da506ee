"""A CLAIR program as a `Subject`. To check it is to type it, and all else asks about the belief graph of its run."""

from collections.abc import Iterable, Iterator, Sequence

from clair_machine.base.caching import cached_property
from clair_machine.base.json_values import Json, RawJson
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.calculus.nodes import size
from clair_machine.checker.derivations import IllTyped, Judgement, at_grade
from clair_machine.programs.language import term_program
from clair_machine.programs.reading import written
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.language import Program
from clair_machine.seam.subject import GRAPH_FLAGS, Opening, ProgramSubject, Question, Report, Revision, Subject, Topic


class TermSubject(ProgramSubject):
    def __init__(self, program: Program, opening: Opening) -> None:
        super().__init__(program, opening)
        self.noun = "a program"
        self.flags = [*self.flags, *GRAPH_FLAGS, "--save", "explain --document", "--derivation", "--latex"]
        self._terms = term_program(program, "a belief graph")

    @cached_property
    def _graph(self) -> Subject:
        from clair_machine.programs.graphs.subject import GraphOfRun  # slow to import, and `check` needs none of it

        return GraphOfRun(self._terms, self.fuel, self.file_name)

    def conclusions(self) -> Iterable[Topic]:
        return self._graph.conclusions()

    def explain(self, question: Question) -> Sequence[Explanation]:
        return self._graph.explain(question)

    def document(self, question: Question) -> Iterable[str]:
        return self._graph.document(question)

    def revise(self, revision: Revision, question: Question) -> Report:
        return self._graph.revise(revision, question)

    def save(self, path: str) -> None:
        self._graph.save(path)

    def check(self, question: Question) -> list[Report]:
        try:
            judgement = self._terms.semantics.check(self._terms.term)
        except IllTyped as error:
            return [Report(["ill typed"], {"type": None, "error": str(error)}, ok=False, error=error)]
        if not question.latex and size(judgement.type) > current_limits().output:
            raise over_limit("output", "this program is well typed, but its type")
        data = _judgement_json(judgement) if question.as_json else None
        return [Report(self._lines(judgement, question), data, findings=judgement.warnings)]

    def _lines(self, judgement: Judgement, question: Question) -> Iterator[str]:
        semantics = self._terms.semantics
        if question.latex:
            from clair_machine.programs.proof_latex import proof_document

            yield from proof_document(judgement.derivation, semantics.notation, self._terms.name).split("\n")[:-1]
            return
        typed = written(judgement.type, "ml", question.width, semantics) + at_grade(judgement.confidence)
        yield from typed.split("\n")
        if question.derivation:
            from clair_machine.programs.proofs import tree_lines

            yield ""
            yield from tree_lines(judgement.derivation, semantics.notation, question.width)


def _judgement_json(judgement: Judgement) -> dict[str, Json]:
    warnings = [{"code": warning.code, "message": warning.message} for warning in judgement.warnings]
    return {"type": RawJson(written(judgement.type, "json")), "confidence": judgement.confidence, "warnings": warnings}
