from collections.abc import Callable, Sequence

import click

from clair_machine.beliefs import exports, report
from clair_machine.beliefs.edits import Edit, exact
from clair_machine.beliefs.network import Network
from clair_machine.beliefs.vertices import KINDS, REBUT, SUPPORT, UNDERCUT
from clair_machine.cli import graphs, options
from clair_machine.errors import ClairError, clipped
from clair_machine.files import from_system


def _adding(kind: str, effect: str) -> Callable[[options.Command], options.Command]:
    text = f"Add the source NAME, which {effect} the node TARGET."
    return click.option(f"--{kind}", nargs=2, multiple=True, metavar="TARGET NAME=C", help=text)


@click.command("revise")
@options.program_input
@click.option("--set", "settings", multiple=True, metavar="NAME=C", help="Give a source another confidence.")
@click.option("--retract", "retractions", multiple=True, metavar="NAME", help="Withdraw a source.")
@_adding(SUPPORT, "is aggregated with")
@_adding(UNDERCUT, "undercuts")
@_adding(REBUT, "rebuts")
@options.fuel
@graphs.node
@options.as_json
@graphs.saving
@options.limits
def command(
    given: options.Input,
    settings: tuple[str, ...],
    retractions: tuple[str, ...],
    fuel: int,
    node: str | None,
    as_json: bool,
    save_to: str | None,
    **additions: tuple[tuple[str, str], ...],
) -> None:
    """Show what changes if the evidence does. FILE is a program or a saved graph.

    Each flag may be repeated. Sources are set and retracted first, and then the new ones are added. A TARGET is a name
    that `clair explain` shows, a NAME that is being added, or `result`.

    \b
    Examples:
      clair revise examples/diagnosis.clair --set control-swab=0.95
      clair revise examples/diagnosis.clair --retract lab-warning --rebut result culture=0.3
    """
    if not (settings or retractions or any(additions.values())):
        raise click.UsageError("Give a change: --set, --retract, --support, --undercut or --rebut.")
    with graphs.status_of_the_run():
        network = graphs.network_of(given, fuel, node, save_to)
        before, earlier = network.confidence(network.result), set(network.vertices)
        edits = _changes_of_sources(network, settings, retractions)
        _add_evidence(network, edits, [(kind, *addition) for kind in KINDS for addition in additions[kind]])
        changes = network.revise(edits)
    if as_json:
        graphs.deliver([exports.revision_json(before, network.confidence(network.result), changes)], network, save_to)
    else:
        graphs.deliver(report.revision(network, before, changes, earlier), network, save_to)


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


def _add_evidence(network: Network, edits: list[Edit], flags: Sequence[tuple[str, str, str]]) -> None:
    """A new source may be the target of another, so it goes first whatever their kinds."""
    waiting = [(kind, from_system(target), *_assignment(assignment)) for kind, target, assignment in flags]
    while waiting:
        to_come = {name for _, _, name, _ in waiting if not network.is_taken(name)}
        at = next((at for at, (_, target, _, _) in enumerate(waiting) if target not in to_come), 0)
        kind, target, name, confidence = waiting.pop(at)
        edits.append(network.addition(target, name, confidence, kind, earlier=edits))
