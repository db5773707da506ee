"""`clair explain`: shows why something is believed."""

from collections.abc import Iterator, Sequence

import click

from clair_machine.base.errors import Source
from clair_machine.base.json_values import json_text
from clair_machine.cli import asking, inputs, options, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.seam import drawing
from clair_machine.seam.explanations import Explanation
from clair_machine.seam.subject import Question


@click.command("explain", cls=LanguageCommand)
@inputs.program_input
@options.fuel
@asking.node
@options.as_json
@click.option("--dot", is_flag=True, help="Print the graph for Graphviz.")
@click.option("--document", is_flag=True, help="Print the conclusions as a belief document.")
@options.block
@click.option("--rank-all", is_flag=True, help="Rank every source and cut no list, however long that takes.")
@asking.saving
@verdict
@options.limits
def command(
    given: inputs.Input,
    fuel: int | None,
    node: Source | None,
    as_json: bool,
    dot: bool,
    document: bool,
    block: int | None,
    rank_all: bool,
    save_to: str | None,
    reporter: Reporter,
) -> int:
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
    question = Question(node, terminal.width(), whole=rank_all, as_json=as_json)
    with asking.about(given, fuel, block, save_to) as subject:
        if document:
            lines = asking.as_document(subject.document(question))
        elif as_json:
            lines = [json_text(reporter.json(drawing.explanation_json(each))) for each in subject.explain(question)]
        elif dot:
            lines = drawing.dot_lines(subject.explain(question))
        else:
            lines = _text_lines(subject.explain(question), question.width)
        asking.deliver(lines, subject, save_to)
    return terminal.SUCCESS


def _text_lines(explanations: Sequence[Explanation], width: int) -> Iterator[str]:
    for at, explanation in enumerate(explanations):
        if at:
            yield ""
        yield from drawing.text_lines(explanation, width)
