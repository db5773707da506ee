"""A semantics of CLAIR as a `Teachable`."""

from collections.abc import Callable
from typing import Any, cast

from clair_machine.base.errors import ClairError
from clair_machine.base.json_values import Json
from clair_machine.base.runs import Step
from clair_machine.calculus import arms
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.terms import Term, along
from clair_machine.programs import commentary
from clair_machine.programs.judging import judge, left_over
from clair_machine.programs.language import TermLanguage
from clair_machine.programs.lookahead import steps_between
from clair_machine.programs.names import call_in, defined_by, meaning_of
from clair_machine.programs.reading import TermProgram
from clair_machine.seam.options import Definition, View
from clair_machine.seam.teachable import Call, Mistake, Obstacle, Teachable


class TermTeaching(Teachable):
    has_terms = True

    def __init__(self, language: TermLanguage) -> None:
        self.language = language
        self.semantics = language.semantics

    def judge(self, before: Term, read_guess: Callable[[], Term]) -> Mistake | None:
        try:
            return judge(before, read_guess(), self.semantics)
        except ClairError as error:
            mistake = left_over(before, error)
            if mistake is None:
                raise
            return mistake

    def admits(self, term: Any) -> bool:
        known = set(self.semantics.constructors)
        return isinstance(term, Term) and all(type(node) in known for node in distinct(term))

    def under(self, strategy: str) -> TermLanguage:
        from clair_machine.programs.strategies import under

        return under(self.semantics, strategy)

    def period(self, term: Term, most: int, effort: int) -> int | None:
        return steps_between(term, term, self.semantics, most, effort)

    def replacements(self, before: Term, step: Step, view: View) -> list[str]:
        return commentary.replacements(self.language, view, before, cast("arms.Step", step))

    def defines(self, step: Step, known: tuple[Definition, ...]) -> Definition | None:
        return defined_by(cast("arms.Step", step), known, self.semantics.notation)

    def definition(self, defined: Definition, view: View) -> str:
        term, names = meaning_of(defined, view.names)
        return self.language.show(term, view._replace(names=names))

    def call(self, before: Term, step: Step, known: tuple[Definition, ...]) -> Call | None:
        return call_in(before, cast("arms.Step", step), known)

    def commentary(self, before: Term, step: Step, view: View) -> str:
        return commentary.change(self.language, view, before, cast("arms.Step", step))

    def derivation(self, before: Term, step: Step | None, view: View) -> str:
        if step is None:
            return commentary.failed_premise(self.language, view, before, self.semantics)
        return commentary.derivation(self.language, view, before, cast("arms.Step", step))

    def obstacle(self, term: Term) -> Obstacle:
        found = self.semantics.obstacle(term)
        culprit = along(term, found.path)[-1]
        return Obstacle(found.reason, found.path, culprit, culprit.origin)

    def beliefs(self, term: Term, steps: int) -> list[Json]:
        from clair_machine.programs.graphs.frames import belief_nodes

        return belief_nodes(TermProgram(term, self.semantics), steps)
