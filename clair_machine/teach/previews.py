"""The first steps of a run as a page, and the result of all of it. Drawing a step costs far more than taking one."""

from typing import Any, NamedTuple

from clair_machine.base.phrases import counted
from clair_machine.base.runs import Outcome, Result
from clair_machine.seam.language import Language, Program
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import View
from clair_machine.teach.page.building import Page, Side
from clair_machine.teach.strides import Pace

_MOST_LINES = 500


class Preview(NamedTuple):
    page: Page
    is_partial: bool
    """Whether the run goes on after the page's last step."""
    result: Result[Any] | None
    """How the whole run ends, unless the page shows that."""


def preview(program: Program, fuel: int, most_steps: int, pace: Pace | None = None, *, expand: bool = False) -> Preview:
    """A program that asks questions must have been made `repeatable`, since it is run twice."""
    term, language, name = program.term, program.language, program.name
    side = Side.running(name, program, min(fuel, most_steps))
    page = Page([side], pace, expand=expand)
    ending = page.data()["runs"][0]["sides"][0]["frames"][-1]
    is_cut = most_steps < fuel and ending["outcome"] == Outcome.OUT_OF_FUEL and not any(side.loops)
    result = language.start(term, fuel).finish() if is_cut or language.traits.records_changes else None
    if is_cut:
        ending["ending"] = f"Only the first {counted(most_steps, 'step')} can be shown here."
    return Preview(page, is_cut, result)


def outcome_text(language: Language[Any], result: Result[Any], width: int) -> str:
    """The result as `clair run` prints it, up to a length that suits a page, or else why there is none."""
    text = _outcome(language, result, View(width))
    return f"{text}\nthis was {language.teaching.caveat}" if language.teaching.caveat else text


def _outcome(language: Language[Any], result: Result[Any], view: View) -> str:
    ending = Narrator(language, view).ending(result)
    if not language.traits.records_changes:
        return f"{language.show(result.term, view)}\n{ending}" if result.outcome is Outcome.VALUE else ending
    report = "" if result.outcome is Outcome.TOO_LARGE else language.report(result, view) or ""
    lines = report.splitlines()
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"… and {counted(len(lines) - _MOST_LINES, 'more line')}, which `clair run` prints"]
    return "\n".join(lines if result.outcome is Outcome.VALUE else [*lines, ending])
