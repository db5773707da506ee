"""What the reasoners share as `Subject`s: each is asked about a finished run, and hands on a belief document."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import Source
from clair_machine.base.runs import Outcome, Result
from clair_machine.beliefs.documents.exporting import Conclusion, of_conclusions
from clair_machine.seam.endings import account_of
from clair_machine.seam.language import Program
from clair_machine.seam.subject import NoVerdict, Opening, ProgramSubject, Question


class Reasoning(ProgramSubject):
    """A program whose language can say why it concludes what it does."""

    def __init__(self, program: Program, opening: Opening) -> None:
        super().__init__(program, opening)
        self.flags = [*self.flags, "explain --node", "explain --document"]

    @cached_property
    def result(self) -> Result[Any]:
        """The end of a detailed run. One that does not finish has nothing to explain."""
        language = self.program.language
        result = language.start(self.program.term, self.fuel, detailed=True).finish()
        error = result.error
        if error and error.code:
            raise error
        if error:
            raise NoVerdict(result.outcome, f"there is nothing to explain: {error.message}", error.origin, error.hint)
        if result.outcome is not Outcome.VALUE:
            account = account_of(result, language.teaching.obstacle)
            raise NoVerdict(result.outcome, f"there is nothing to explain: {account.phrase}")
        return result

    def document(self, question: Question) -> Iterable[str]:
        return of_conclusions(list(self.beliefs(question.node)), f"what {self.noun} concludes from {self.file_name}")

    @abstractmethod
    def beliefs(self, node: Source | None) -> Iterable[Conclusion]:
        """All conclusions, or those that the node rests on. Each comes after its premises."""
