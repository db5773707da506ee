"""`clair revise`: shows what changes if the evidence does."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

import click

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import from_system
from clair_machine.beliefs.edits import Change, Edit, exact, in_sum
from clair_machine.beliefs.network import Network
from clair_machine.beliefs.vertices import KINDS, SUPPORT
from clair_machine.calculus.methods import REBUT, UNDERCUT
from clair_machine.cli import graphs, inputs, options, stated
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reasoning import reasoning_in
from clair_machine.programs.graphs import revisions

if TYPE_CHECKING:
    from clair_machine.beliefs.documents.network import DocumentNetwork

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
@graphs.node
@stated.block
@click.option("--document", is_flag=True, help="Print the revised document.")
@options.as_json
@graphs.saving
@options.limits
def command(
    given: inputs.Input,
    settings: tuple[str, ...],
    retractions: tuple[str, ...],
    conditions: tuple[str, ...],
    fuel: int | None,
    node: str | None,
    block: int | None,
    document: bool,
    as_json: bool,
    save_to: str | None,
    **additions: tuple[tuple[str, str], ...],
) -> None:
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
    source = given.source()
    if kind := stated.kind_of(given, source):
        from clair_machine.cli import stated_revisions

        def change(graph: "DocumentNetwork") -> list[Change]:
            numbers = [(name, exact(confidence)) for name, confidence in map(_assignment, settings)]
            edits = graph.edits(numbers, map(from_system, retractions), map(from_system, conditions))
            return graph.in_document_order(_revised(graph, edits, additions))

        stated.refuse_program_flags(given, kind, {"--fuel": fuel})
        node = node and from_system(node)
        if kind is stated.Kind.PANEL:
            stated.refuse({"--block": block, "--document": document, "--save": save_to}, kind.value)
            stated_revisions.revise_panel(source, given.file, node, change, as_json)
        else:
            stated_revisions.revise_document(source, given.file, block, node, change, as_json, document, save_to)
        return
    stated.refuse({"--block": block, "--condition": conditions, "--document": document}, "a program")
    if reasoning := reasoning_in(given, source, fuel):
        reasoning.refuse({"--node": node, "--save": save_to} | {f"--{kind}": additions[kind] for kind in KINDS})
        sys.exit(reasoning.revise(retractions, settings, as_json))
    with graphs.status_of_the_run():
        network = graphs.network_of(given, source, fuel, node, save_to)
        before = revisions.Summary.of(network)
        changes = _revised(network, _changes_of_sources(network, settings, retractions), additions)
    told = before, revisions.Summary.of(network), changes
    graphs.deliver([revisions.revision_json(*told)] if as_json else revisions.revision(*told), network, save_to)


def _revised(
    network: Network, edits: Sequence[Edit], additions: Mapping[str, Sequence[tuple[str, str]]]
) -> list[Change]:
    """Applies the edits, and then the additions in the order of their flags."""
    changes = network.revise(edits) if edits else []
    flags = {kind: iter(additions[kind]) for kind in KINDS}
    for kind in click.get_current_context().meta[_KINDS_IN_ORDER]:
        target, assignment = next(flags[kind])
        changes += network.revise([network.addition(from_system(target), *_assignment(assignment), kind)])
    return in_sum(changes)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, confidence = from_system(text).rpartition("=")
    if not equals:
        raise ClairError(f"`{clipped(confidence)}` gives no confidence", hint="write NAME=C, as in sensor=0.5")
    return name, confidence


def _changes_of_sources(network: Network, settings: Sequence[str], retractions: Sequence[str]) -> list[Edit]:
    edits = [network.edit(name, exact(confidence)) for name, confidence in map(_assignment, settings)]
    withdrawn = [network.edit(from_system(name), None) for name in retractions]
    if both := {edit.target for edit in edits} & {edit.target for edit in withdrawn}:
        raise ClairError(f"`{clipped(min(both))}` is both set and retracted", hint="give it only one of the two")
    return edits + withdrawn
