"""`clair explain`: shows why something is believed."""

from itertools import chain
from pathlib import PurePath

import click

from clair_machine.base.errors import Source
from clair_machine.base.files import from_system
from clair_machine.beliefs import exports, report
from clair_machine.beliefs.audit import RANKING_WORK, Audit
from clair_machine.cli import graphs, inputs, options, stated, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reasoning import Reasoning, reasoning_in, subject_of


@click.command("explain", cls=LanguageCommand)
@inputs.program_input
@options.fuel
@graphs.node
@options.as_json
@click.option("--dot", is_flag=True, help="Print the graph for Graphviz.")
@click.option("--document", is_flag=True, help="Print the conclusions as a belief document.")
@stated.block
@click.option("--rank-all", is_flag=True, help="Rank and list every source of a large graph, however long that takes.")
@graphs.saving
@options.limits
def command(
    given: inputs.Input,
    fuel: int | None,
    node: str | None,
    as_json: bool,
    dot: bool,
    document: bool,
    block: int | None,
    rank_all: bool,
    save_to: str | None,
) -> None:
    """Show why the resulting belief is held. FILE is a program, a saved graph, a belief document or a panel.

    It draws the belief's graph, ranks the sources by how far the result moves without each, and points out evidence
    that is counted twice. With --world it names the conditions that have failed. Of a belief in a document it also
    tells the weakest link, the alternatives, when to reconsider, and what rests on it.

    \b
    Examples:
      clair explain examples/diagnosis.clair
      clair explain examples/sensor-fusion.clair --dot | dot -Tsvg -o fusion.svg
      clair explain examples/outage/analyst.clair --node b9
    """
    if as_json + dot + document > 1:
        raise click.UsageError("Give only one of --json, --dot and --document.")
    source, work = given.source(), None if rank_all else RANKING_WORK
    if kind := stated.kind_of(given, source):
        stated.refuse_program_flags(given, kind, {"--fuel": fuel, "--save": save_to})
        node = node and from_system(node)
        if kind is stated.Kind.PANEL:
            stated.refuse({"--block": block, "--document": document}, kind.value)
            _explain_panel(source, given.file, node, as_json, dot, work)
        else:
            _explain_document(source, block, node, as_json, dot, document, work)
        return
    stated.refuse({"--block": block}, "a program")
    if reasoning := reasoning_in(given, source, fuel):
        reasoning.refuse({"--rank-all": rank_all, "--save": save_to})
        _hand_on(reasoning, source, node) if document else reasoning.explain(node, as_json, dot)
        return
    with graphs.status_of_the_run():
        network = graphs.network_of(given, source, fuel, node, save_to)
    if document:
        from clair_machine.programs.graphs.documents import of_network

        graphs.deliver(of_network(network, f"the belief graph of {PurePath(source.name).name}"), network, save_to)
        return
    audit = Audit(network, work)
    if as_json or dot:
        graphs.deliver([exports.audit_json(audit)] if as_json else exports.dot(audit), network, save_to)
    else:
        tree, findings = report.tree(audit, terminal.width()), report.findings(audit, whole=rank_all)
        graphs.deliver(chain([report.headline(audit), ""], tree, findings), network, save_to)


def _hand_on(reasoning: Reasoning, source: Source, node: str | None) -> None:
    """Prints what a reasoner concludes as a document."""
    from clair_machine.beliefs.documents.exporting import of_conclusions
    from clair_machine.cli.documents import print_lines
    from clair_machine.cli.progress import showing_progress

    result, reasoner = reasoning.result(), reasoning.reasoner
    with showing_progress():
        conclusions = list(reasoner.conclusions(result, subject_of(node)))
    print_lines(of_conclusions(conclusions, f"what {reasoner.name} concludes from {PurePath(source.name).name}"))


def _explain_document(
    source: Source, block: int | None, node: str | None, as_json: bool, dot: bool, document: bool, work: int | None
) -> None:
    from clair_machine.beliefs.documents.writing import line_of
    from clair_machine.cli import documents

    _, network = documents.opened(source, block, node)
    if document:
        wanted = network.beliefs if node is None else Audit(network).vertices
        documents.print_document(line_of(belief) for id, belief in network.beliefs.items() if id in wanted)
    else:
        documents.print_lines(documents.explained(network, as_json, dot, work))


def _explain_panel(
    source: Source, file: str | None, node: str | None, as_json: bool, dot: bool, work: int | None
) -> None:
    from clair_machine.cli import documents, panels

    panel = panels.opened(source, file)
    if questions := panels.questions_meant(panel, node):
        documents.print_lines(panels.explained(panel, questions, as_json, dot, work))
    else:
        panel.focus(node)
        documents.print_lines(documents.explained(panel, as_json, dot, work))
