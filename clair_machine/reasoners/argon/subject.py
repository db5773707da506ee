"""A program in Argon as a `Subject`."""

from collections.abc import Iterable

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, Source
from clair_machine.base.phrases import counted, joined
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.beliefs.reasoning import Reasoning
from clair_machine.reasoners.argon import runs
from clair_machine.reasoners.argon.explaining.documents import conclusions
from clair_machine.reasoners.argon.explaining.explanations import LEGEND, explanation, topics
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.revision import revised
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.language import Program
from clair_machine.seam.subject import Opening, Question, Report, Revision, Topic


class ArgonSubject(Reasoning):
    legend = LEGEND

    def __init__(self, program: Program, opening: Opening) -> None:
        super().__init__(program, opening)
        self.flags = [*self.flags, "--rank-all"]
        self._added = opening.options.flags.get("add", ())

    def check(self, question: Question) -> list[Report]:
        program = self.program.term.program
        sizes = {"clause": len(program.clauses), "fact": sum(map(len, program.facts.values()))}
        cycles = [
            sorted({rule.clause.head.relation for rule in component.rules})
            for component in program.components
            if component.has_negation_cycle
        ]
        lines = [f"no error found in {' and '.join(counted(size, noun) for noun, size in sizes.items())}"]
        lines += [f"a cycle through negation may leave tuples undefined: {joined(cycle)}" for cycle in cycles]
        return [
            Report(lines, {"ok": True, "clauses": sizes["clause"], "facts": sizes["fact"], "negation_cycles": cycles})
        ]

    def conclusions(self) -> Iterable[Topic]:
        return topics(self.result.term.program, self._model)

    def explain(self, question: Question) -> list[Explanation]:
        return [explanation(self.result.term.program, self._model, question.node, whole=question.whole)]

    def beliefs(self, node: Source | None) -> Iterable[Conclusion]:
        return conclusions(self.result.term.program, self._model, node)

    def revise(self, revision: Revision, question: Question) -> Report:
        if revision.settings:
            raise ClairError("--set does not suit argon, whose facts have no confidence", hint="use --add or --retract")
        return revised(self.program.term, self.fuel, self._added, revision.retractions)

    @cached_property
    def _model(self) -> Model:
        model = runs.model_at(self.result.term)
        assert model is not None
        return model
