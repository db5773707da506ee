"""`clair run`: runs a program and prints its result."""

from typing import Any

import click
from attrs import evolve

from clair_machine.base.errors import LimitError
from clair_machine.base.json_values import json_text
from clair_machine.base.runs import Outcome, Result
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.progress import showing_progress
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.seam.language import Language, fuel_for
from clair_machine.seam.options import View


@click.command("run", cls=LanguageCommand)
@inputs.program_input
@options.fuel
@options.engine
@options.as_json
@verdict
@options.limits
def command(given: inputs.Input, fuel: int | None, engine: str | None, as_json: bool, reporter: Reporter) -> int:
    """Run a program and print its result.

    \b
    Example:
      clair run -e 'undercut(belief(25, 0.8, "sensor"), belief((), 0.3, "drift"))'
    """
    with showing_progress():
        term, language, *_ = given.program()
        result = language.start(term, fuel_for(language, fuel), engine).finish()
    if result.error and result.error.code:
        raise result.error
    try:
        text = _text(language, result, as_json, reporter)
    except LimitError as error:
        result = evolve(result, outcome=Outcome.TOO_LARGE, error=error)
        text = _text(language, result, as_json, reporter)
    if text:
        terminal.show(text)
    if result.outcome is not Outcome.VALUE:
        options.tell_unfinished(language, result)
    return options.status_of(result.outcome)


def _text(language: Language[Any], result: Result[Any], as_json: bool, reporter: Reporter) -> str | None:
    if as_json:
        unfinished = {} if result.outcome is Outcome.VALUE else {"outcome": result.outcome.value}
        return json_text(reporter.json(unfinished | language.answer(result)))
    return None if result.outcome is Outcome.TOO_LARGE else language.report(result, View(terminal.width()))
