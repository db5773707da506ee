"""The cell magic `%%clair`. Its line takes the options of the commands, and its cell is the program."""

import os
import shlex
from typing import Any

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.files import source_from
from clair_machine.base.marks import with_marks
from clair_machine.cli import inputs, options, stepping
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.options import count
from clair_machine.cli.reporter import warn
from clair_machine.seam import table
from clair_machine.seam.findings import Findings
from clair_machine.seam.language import fuel_for
from clair_machine.seam.options import Options
from clair_machine.teach.cell import USUAL_STEPS, CellStepper
from clair_machine.teach.previews import outcome_text

NAME = "clair"
_COLUMNS = 100
_FIRST_LINE = 2  # after the magic's own


class CellError(ClairError):
    """Fails a cell with a message, and with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return f"error: {self}".split("\n")


class _Person:
    """The user of the notebook, whom `input` asks."""

    def width(self) -> int:
        return _COLUMNS

    def say(self, text: str) -> None:
        print(with_marks(text))

    def ask(self, prompt: str) -> str | None:
        try:
            return input(prompt)
        except (EOFError, NotImplementedError):  # the second where a notebook is run with nobody there
            return None


@click.command(NAME, cls=LanguageCommand, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--result", "only_result", is_flag=True, help="Print the result, and show no steps.")
@click.option("--steps", type=count(1), metavar="N", default=USUAL_STEPS, help=f"Show N steps (default {USUAL_STEPS}).")
@click.option("--height", type=count(200), metavar="N", help="Make the stepper N pixels high.")
@inputs.reading
@options.fuel
@stepping.showing
@stepping.strategy()
@options.limits
@click.pass_obj
def _command(
    cell: str,
    only_result: bool,
    steps: int,
    height: int | None,
    reading: Options,
    fuel: int | None,
    showing: stepping.Showing,
    strategy: str | None,
) -> CellStepper | None:
    """Run the program in this cell, and step through it in the cell's output."""
    given = inputs.Input(None, cell, reading)
    given.check_flags(given.language())
    program = table.read(source_from(cell, "<cell>", _FIRST_LINE), reading._replace(console=_Person()), "cell")
    fuel = fuel_for(program.language, fuel)
    program = stepping.under(program.language.repeatable(program, fuel), strategy)
    showing.check(program.language)
    stepper = None
    if not only_result:
        stepper = CellStepper(program, fuel, steps, showing.pace, expand=showing.expand, height=height)
    result = stepper.result if stepper else program.language.start(program.term, fuel).finish()
    if result.error and result.error.code:
        raise result.error
    if only_result:
        print(with_marks(outcome_text(program.language, result, _COLUMNS)))
    return stepper


def clair(line: str, cell: str | None = None) -> CellStepper | None:
    """Run the program in this cell, and step through it in the cell's output. `%clair --help` lists the options."""
    try:
        arguments = _words(line) if cell is not None else ["--help"]
        with (
            Findings(warn),
            _command.make_context(f"%%{NAME}", arguments, obj=cell) as context,
        ):
            stepper: CellStepper | None = _command.invoke(context)
            return stepper
    except click.exceptions.Exit:
        return None
    except click.ClickException as error:
        hint = f"the program begins on the next line, and `%{NAME} --help` lists the options"
        raise CellError(error.format_message(), hint=hint) from None
    except ClairError as error:
        raise CellError(error.message, error.origin, error.hint, code=error.code) from None


def _words(line: str) -> list[str]:
    try:
        return shlex.split(line.replace("\\", "\\\\") if os.name == "nt" else line)
    except ValueError:
        raise click.UsageError("A quote in the options is not closed.") from None


def register(shell: Any) -> None:
    shell.register_magic_function(clair, "line_cell", NAME)
