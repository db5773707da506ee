"""The options that several commands share."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

import click

from clair_machine.base.errors import clipped
from clair_machine.base.files import STANDARD_STREAM
from clair_machine.base.limits import DESCRIPTIONS, Limits
from clair_machine.base.runs import DEFAULT_FUEL, Outcome, Result
from clair_machine.cli import terminal
from clair_machine.cli.terminal import BAD_INPUT, FAILURE, SUCCESS
from clair_machine.seam.language import Language
from clair_machine.seam.options import ENGINES, View

Command: TypeAlias = Callable[..., Any]


def count(least: int) -> Callable[[object], int]:
    """The type of an option that is a whole number. It may have commas, as our messages print it."""

    def whole_number(value: object) -> int:
        text = str(value).strip()
        is_number = re.fullmatch(r"[0-9]{1,100}|[0-9]{1,3}([,_][0-9]{3}){1,30}", text)
        if is_number and (number := int(text.replace(",", ""))) >= least:
            return number
        raise click.BadParameter(f"`{clipped(text)}` is not a whole number from {least} up.")

    return whole_number


def _noting_json(context: click.Context, _option: click.Parameter, wanted: bool) -> bool:
    context.meta[terminal.AS_JSON] = wanted
    return wanted


fuel = click.option(
    "--fuel",
    type=count(0),
    metavar="N",
    help=f"Take at most N steps (default {DEFAULT_FUEL} for CLAIR; a reasoner's default is ample).",
)
engine = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    help="For CLAIR and Argon: the fast machine, or the literal one. Both take the same steps.",
)
as_json = click.option("--json", "as_json", is_flag=True, callback=_noting_json, help="Print JSON, one object a line.")
block = click.option("--block", type=count(1), metavar="N", help="Take the Nth document of a Markdown file.")
output = click.option("-o", "--output", default=STANDARD_STREAM, metavar="OUT", help="Write to this file.")


def tell_unfinished(language: Language[Any], result: Result[Any]) -> None:
    """Says on standard error why a run gave no value."""
    from clair_machine.seam.narration import Narrator

    terminal.note(Narrator(language, View(terminal.width())).ending(result))
    if result.outcome is Outcome.OUT_OF_FUEL:
        terminal.note("hint: allow more steps with --fuel N")


def status_of(outcome: Outcome) -> int:
    return {Outcome.VALUE: SUCCESS, Outcome.TOO_LARGE: BAD_INPUT}.get(outcome, FAILURE)


def limits(command: Command) -> Command:
    """Adds the `--max-…` options, and runs the command under them."""

    @wraps(command)
    def limited(**arguments: Any) -> Any:
        given = {name: value for name in DESCRIPTIONS if (value := arguments.pop(f"max_{name}")) is not None}
        with Limits(**given):
            return command(**arguments)

    for name, description in reversed(DESCRIPTIONS.items()):
        text = f"Allow N {description} (default {getattr(Limits(), name):,})."
        limited = click.option(f"--max-{name}", type=count(1), metavar="N", help=text)(limited)
    return limited
