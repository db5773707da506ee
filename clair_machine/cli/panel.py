"""`clair panel`: decides the questions of a panel."""

from collections.abc import Iterator, Sequence

import click

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import file_at, from_system, read_source
from clair_machine.base.json_values import json_text
from clair_machine.beliefs.panels import report
from clair_machine.beliefs.panels.deciding import decisions, updated_trusts
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.reading import unknown
from clair_machine.beliefs.panels.subject import PanelSubject
from clair_machine.cli import options, terminal
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.seam.findings import Code
from clair_machine.seam.options import Options
from clair_machine.seam.subject import Opening

_NO_QUESTION = Code("no-question", "A panel asks no question.")


@click.command("panel")
@click.argument("file")
@click.option(
    "--truth", "truths", multiple=True, metavar="QUESTION=ANSWER", help="Print the trusts, given this true answer."
)
@options.as_json
@verdict
@options.limits
def command(file: str, truths: tuple[str, ...], as_json: bool, reporter: Reporter) -> int:
    """Join the belief documents of several agents, and decide each question. FILE is a panel, in TOML.

    It shows each vote with its reasons, the dissent, and any evidence that the voters share. To ask what the panel
    would decide without one source, give the same file to `clair explain`, `clair revise` or `clair view`.

    \b
    Examples:
      clair panel examples/outage/panel.toml
      clair panel examples/outage/panel.toml --truth cause=migration
    """
    source = read_source(file)
    with reporter.about(source.name):
        panel = PanelSubject(Opening(source, Options(path=file_at(file)))).network()
        if not panel.questions:
            hint = "add a table such as [questions.cause], with its answers"
            _NO_QUESTION.report(f"{source.name} asks no question", hint=hint)
        terminal.print_whole(_lines(panel, _true_answers(panel, truths), as_json, reporter))
    return terminal.SUCCESS


def _true_answers(panel: PanelNetwork, texts: Sequence[str]) -> dict[str, str]:
    truths: dict[str, str] = {}
    for text in map(from_system, texts):
        # A name may hold `=` too, so the questions are tried before the text is split.
        name = max((name for name in panel.questions if text.startswith(f"{name}=")), key=len, default=None)
        answer = text if name is None else text[len(name) + 1 :]
        if name is None and len(panel.questions) == 1:
            (only,) = panel.questions.values()
            name = only.name if "=" not in text or text in only.answers else None
        if name is None and "=" not in text:
            raise ClairError(f"`{clipped(text)}` names no question", hint="write --truth QUESTION=ANSWER")
        if name is None:
            raise unknown("question", text.partition("=")[0], panel.questions)
        if answer not in panel.questions[name].answers:
            error = unknown("answer", answer, panel.questions[name].answers)
            error.message += "\nif nobody gave the true answer, add it to `answers` with an empty list"
            raise error
        if truths.setdefault(name, answer) != answer:
            raise ClairError(f"`{clipped(name)}` is given two true answers", hint="answers exclude one another")
    return truths


def _lines(panel: PanelNetwork, truths: dict[str, str], as_json: bool, reporter: Reporter) -> Iterator[str]:
    made = decisions(panel)
    all_updates = list(updated_trusts(panel, made, truths))
    for at, decision in enumerate(made):
        truth = truths.get(decision.question)
        updates = [update for update in all_updates if update.question == decision.question]
        if as_json:
            trusts = {} if truth is None else {"truth": truth, "trusts": [update._asdict() for update in updates]}
            yield json_text(reporter.json(report.decision_json(panel, decision) | trusts))
        else:
            yield from [""] * bool(at)
            yield from report.decision_lines(panel, decision, terminal.width())
            yield from () if truth is None else report.trust_lines(updates, truth)
