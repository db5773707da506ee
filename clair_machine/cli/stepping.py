"""The options on how steps are taken and shown, which `step`, `view` and `repl` share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

import click

from clair_machine.cli.options import Command
from clair_machine.seam import table
from clair_machine.seam.language import Language, Program
from clair_machine.teach.strides import Pace, rules_among, words_in

STRATEGY_HELP = "Reduce in another order, which is not stepFn: normal (order) or (call by) name. The default is value."


class Showing(NamedTuple):
    pace: Pace
    expand: bool

    @property
    def flags(self) -> list[str]:
        """Those that were given."""
        return [f"--{name}" for name, value in {**self.pace._asdict(), "expand": self.expand}.items() if value]

    def check(self, language: Language[Any]) -> None:
        """Refuses what means nothing to the language."""
        rules_among(language, self.pace.only)
        if self.expand:
            table.refuse_unless_shared(language, "expand")
        if (self.pace.calls or self.pace.over) and "calls" not in language.traits.shared_flags:
            table.refuse_unless_shared(language, "calls" if self.pace.calls else "over")


def showing(command: Command) -> Command:
    """Adds the options on which steps to show, and how. The command gets them as `showing`."""

    @click.option("--calls", is_flag=True, help="Show each call of a named function as one step.")
    @click.option(
        "--over", metavar="NAMES", multiple=True, help="Take each call of these functions to its result at once."
    )
    @click.option(
        "--only", metavar="RULES", multiple=True, help="Show only the steps by these rules, as in beta,letBeta."
    )
    @click.option("--expand", is_flag=True, help="Write functions out, in place of the names that let gave them.")
    @wraps(command)
    def with_showing(calls: bool, over: tuple[str, ...], only: tuple[str, ...], expand: bool, **arguments: Any) -> Any:
        pace = Pace(words_in(only), calls, words_in(over))
        if (only and not pace.only) or (over and not pace.over):
            raise click.UsageError("--only and --over each need at least one name.")
        if only and (calls or over):
            raise click.UsageError("--only cannot be combined with --calls or --over.")
        return command(showing=Showing(pace, expand), **arguments)

    return with_showing


def strategy(more_help: str = "", *, multiple: bool = False) -> Callable[[Command], Command]:
    return click.option("--strategy", metavar="NAME", multiple=multiple, help=f"{STRATEGY_HELP} {more_help}".strip())


def under(program: Program, strategy: str | None) -> Program:
    return program if strategy is None else program._replace(language=program.language.teaching.under(strategy))
