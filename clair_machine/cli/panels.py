"""What `panel`, `check`, `explain`, `revise` and `view` do with a panel."""

from collections.abc import Iterator
from pathlib import Path

from clair_machine.base.errors import Source
from clair_machine.base.files import file_at
from clair_machine.base.phrases import counted
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.beliefs.exports import compact
from clair_machine.beliefs.panels.deciding import decisions
from clair_machine.beliefs.panels.explaining import explanation
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.reading import PanelFile
from clair_machine.cli import documents, terminal
from clair_machine.seam import drawing


def opened(source: Source, file: str | None) -> PanelNetwork:
    """The documents are looked for beside the file or, for standard input, in the working folder."""
    path = file_at(file)
    return PanelNetwork(PanelFile(source, path.parent if path else Path()))


def check(source: Source, file: str | None, strict: bool, as_json: bool) -> int:
    """Prints the warnings of each agent's document. A panel with an error cannot be opened, and is bad input."""
    panel = opened(source, file)
    decisions(panel)  # too large a cluster is refused
    found = {name: warnings_of(agent.document, has_errors=False) for name, agent in panel.agents.items()}
    for name, agent in panel.agents.items():
        beliefs, file_name = len(agent.document.beliefs), agent.document.source.name
        if as_json:
            documents.print_findings_json(beliefs, [], found[name], {"file": file_name, "agent": name})
        else:
            documents.print_findings(file_name, beliefs, [], found[name], strict)
    if not as_json:
        agents, questions = counted(len(panel.agents), "agent"), counted(len(panel.questions), "question")
        print(f"{source.name}: {agents}, {questions}, no errors")
    return terminal.FAILURE if strict and any(found.values()) else terminal.SUCCESS


def questions_meant(panel: PanelNetwork, node: str | None) -> list[str]:
    """The questions that `--node` asks for. There are none if it names a belief."""
    return list(panel.questions) if node is None else [node] * (node in panel.questions and node not in panel.vertices)


def explained(panel: PanelNetwork, names: list[str], as_json: bool, dot: bool, work: int | None) -> Iterator[str]:
    found = [explanation(panel, panel.questions[name], work) for name in names]
    if as_json:
        yield from (compact(drawing.explanation_json(each)) for each in found)
    elif dot:
        yield from drawing.dot_lines(found[0]._replace(reasons=[each.reasons[0] for each in found]))
    else:
        for at, each in enumerate(found):
            yield from [""] * bool(at)
            yield from drawing.tree_lines(each, terminal.width())
