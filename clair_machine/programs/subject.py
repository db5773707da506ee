"""A CLAIR program as a `Subject`. To check it is to type it, and all else asks about the belief graph of its run."""

from collections.abc import Iterator

from clair_machine.base.json_values import Json, RawJson
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.calculus.nodes import size
from clair_machine.checker.derivations import IllTyped, Judgement, at_grade
from clair_machine.programs.graphs.network import ProgramNetwork
from clair_machine.programs.graphs.subject import FLAGS, GraphSubject
from clair_machine.programs.language import term_program
from clair_machine.programs.reading import written
from clair_machine.seam.language import Program
from clair_machine.seam.subject import Opening, ProgramSubject, Question, Report


class TermSubject(ProgramSubject, GraphSubject):
    def __init__(self, program: Program, opening: Opening) -> None:
        super().__init__(program, opening)
        self.noun = "a program"
        self.flags = [*self.flags, *FLAGS, "--derivation", "--latex"]
        self._terms = term_program(program, "a belief graph")

    def _graph_beneath(self, node: str | None) -> ProgramNetwork:
        return ProgramNetwork(self._terms, self.fuel, node)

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
