"""What accepting a failure in a review would record, and how its run ends beside the golden's."""

from textwrap import indent
from typing import Any

from attrs import field, frozen

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import read_lines
from clair_machine.base.json_values import Json, excerpt, first_difference
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.conformance.goldens.checking import Checked, Status
from clair_machine.conformance.goldens.settings import Settings, header_for
from clair_machine.seam.endings import Account, headline
from clair_machine.seam.language import Language
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import View
from clair_machine.trace.extent import watched
from clair_machine.trace.records import Header
from clair_machine.trace.writing import header_line

_BUDGET = 60


@frozen
class Proposal:
    """Two are equal if accepting them would replace the same golden by the same run."""

    golden: int | None = None
    """A hash of the golden's lines."""
    start: str | None = None
    """The header that would be written."""
    problem: str | None = None
    """Why nothing can be recorded."""
    today: Header | None = field(default=None, eq=False)


def proposal_for(case: Case, settings: Settings) -> Proposal:
    """Reads the files of a case as they are now."""
    golden = None
    try:
        if is_there(case.golden):
            golden = hash(tuple(map(hash, read_lines(case.golden))))
        if not is_there(case.program):
            return Proposal(golden)
        recorded = None if golden is None else next(watched(case.golden)).trace.header
        today = header_for(case, settings, recorded)
        return Proposal(golden, header_line(today), today=today)
    except ClairError as error:
        return Proposal(golden, problem=str(error))


def outcomes(checked: Checked, proposal: Proposal, width: int) -> list[str]:
    """How the golden's run ended, and how the run ends now."""
    if checked.status not in (Status.MISSING, Status.DIFFERS):
        return []
    if proposal.today is None:
        return [proposal.problem or ""]
    view = View(max(width - 4, 30), _BUDGET)
    today, lines, old_answer = proposal.today, [], None
    try:
        if checked.status is Status.DIFFERS:
            watch = next(watched(checked.case.golden))
            language, ending = watch.trace.header.language, watch.ending()
            sentence = headline(ending.outcome, ending.steps, ending.cause, language.traits.wording.finished)
            lines += [f"was: {Account(f'{sentence}.').phrase}", _result(language, ending.term, ending.answer, view)]
            old_answer = ending.answer
        language = today.language
        result = language.start(today.term, today.fuel).finish()
        answer = language.answer(result) if language.traits.records_changes else None
        phrase, _ = Narrator(language, view).verdict_and_culprit(result)
        lines += [f"now: {phrase}", _result(language, result.term, answer, view)]
    except ClairError as error:
        return [*lines, str(error)]
    part = first_difference(old_answer, answer) if old_answer and answer else None
    if part:  # a long answer is cut, perhaps before this
        lines.append(f"the results first differ at {part.place}: was {part.left}, now {part.right}")
    return lines


def _result(language: Language[Any], term: Any, answer: Json, view: View) -> str:
    """The result as a golden holds it: the members of the answer, or else the final term."""
    if isinstance(answer, dict):
        text = "\n".join(f"{clipped(key)}: {excerpt(value)}" for key, value in answer.items())
    elif term is None or language.traits.records_changes:
        text = "the golden does not hold its result"
    else:
        text = language.show(term, view)
    return indent(text, "  ")
