"""`clair revise`: shows what changes if the evidence does."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import click

from clair_machine.base.errors import Source, printable
from clair_machine.base.files import from_system
from clair_machine.base.json_values import json_text
from clair_machine.beliefs.vertices import KINDS, SUPPORT
from clair_machine.calculus.methods import REBUT, UNDERCUT
from clair_machine.cli import asking, inputs, options, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.seam.subject import Addition, Question, Revision

_KINDS_IN_ORDER = "clair.kinds_in_order"


class _InOrder(LanguageCommand):
    """click gives each flag's values apart, but support after an undercut is not the same as support before it."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        self.offer_flags(ctx, args)
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        ctx.meta[_KINDS_IN_ORDER] = [option.name for option in given if option.name in KINDS]
        return super().parse_args(ctx, args)


def _adding(kind: str, effect: str) -> Callable[[options.Command], options.Command]:
    text = f"Add the source NAME, which {effect} the node TARGET."
    return click.option(f"--{kind}", nargs=2, multiple=True, metavar="TARGET NAME=C", help=text)


@click.command("revise", cls=_InOrder)
@inputs.program_input
@click.option("--set", "settings", multiple=True, metavar="NAME=C", help="Give a source another confidence.")
@click.option("--retract", "retractions", multiple=True, metavar="NAME", help="Withdraw a source.")
@click.option(
    "--condition", "conditions", multiple=True, metavar="TEXT", help="Declare a condition of a document true."
)
@_adding(SUPPORT, "is aggregated with")
@_adding(UNDERCUT, "undercuts")
@_adding(REBUT, "rebuts")
@options.fuel
@asking.node
@options.block
@click.option("--document", is_flag=True, help="Print the revised document.")
@options.as_json
@asking.saving
@verdict
@options.limits
def command(
    given: inputs.Input,
    settings: tuple[str, ...],
    retractions: tuple[str, ...],
    conditions: tuple[str, ...],
    fuel: int | None,
    node: Source | None,
    block: int | None,
    document: bool,
    as_json: bool,
    save_to: str | None,
    reporter: Reporter,
    **additions: tuple[tuple[str, str], ...],
) -> int:
    """Show what changes if the evidence does. FILE is a program, a saved graph, a belief document or a panel.

    Each flag may be repeated. Sources are set and retracted first, and then the new ones are added in their order. A
    TARGET is a name that `clair explain` shows, a NAME that was just added, or `result`. In a document or a panel, any
    belief can be set or retracted, and a NAME such as @file:notes.txt stands for all beliefs from that source.

    \b
    Examples:
      clair revise examples/diagnosis.clair --set control-swab=0.95
      clair revise examples/diagnosis.clair --retract lab-warning --rebut result culture=0.3
      clair revise examples/outage/analyst.clair --retract b4 --save revised.clair
    """
    if not (settings or retractions or conditions or any(additions.values()) or given.reading.flags):
        raise click.UsageError("Give a change: --set, --retract, --condition, --support, --undercut or --rebut.")
    if as_json and document:
        raise click.UsageError("Give only one of --json and --document.")
    revision = Revision(
        [from_system(text) for text in settings],
        [from_system(text) for text in retractions],
        [from_system(text) for text in conditions],
        list(_in_order(additions)),
        as_document=document,
    )
    with asking.about(given, fuel, block, save_to) as subject:
        report = subject.revise(revision, Question(node, terminal.width(), as_json=as_json))
        lines: Iterable[str] = map(printable, report.lines)
        if as_json:
            lines = [json_text(reporter.json(report.data or {}))]
        elif document:
            lines = asking.as_document(report.lines)
        asking.deliver(lines, subject, save_to)
    return terminal.SUCCESS if report.ok else terminal.FAILURE


def _in_order(additions: Mapping[str, Sequence[tuple[str, str]]]) -> Iterator[Addition]:
    flags = {kind: iter(additions[kind]) for kind in KINDS}
    for kind in click.get_current_context().meta[_KINDS_IN_ORDER]:
        yield Addition(kind, *map(from_system, next(flags[kind])))
