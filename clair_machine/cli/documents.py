"""What `check`, `explain`, `revise` and `diff` do with a belief document."""

import sys
from collections.abc import Iterable, Sequence
from heapq import merge

from clair_machine.base.errors import Source, printable
from clair_machine.base.json_values import Json, json_text
from clair_machine.base.limits import within_output_limit
from clair_machine.beliefs import exports
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.documents import report
from clair_machine.beliefs.documents.errors import errors_of, sound_reading
from clair_machine.beliefs.documents.markdown import document_in, documents_in, no_document
from clair_machine.beliefs.documents.network import DocumentNetwork, limits_for_trials
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.cli import terminal
from clair_machine.seam.findings import Code, Finding

_NO_DOCUMENT = Code("no-document", "Among several files, a Markdown file holds no belief document.")


def check(source: Source, block: int | None, label: dict[str, Json], strict: bool, as_json: bool) -> int | None:
    """Prints the findings of each document in a text, and gives the exit status.

    A file has a `label` if it is one of many. Then it may hold no document, and the status is None.
    """
    parts = {block: document_in(source, block)} if block else dict(enumerate(documents_in(source), 1))
    if not parts and not label:
        raise no_document(source)
    if not parts:
        _NO_DOCUMENT.report(no_document(source).message)
    statuses = []
    for number, part in parts.items():
        reading = Reading(part)
        errors = errors_of(reading)
        warnings = warnings_of(reading, has_errors=bool(errors))
        is_block = part is not source
        if as_json:
            place = {"file": source.name, "block": number, "line": part.first_line} if is_block else label
            print_findings_json(len(reading.beliefs), errors, warnings, place)
        else:
            name = printable(source.name) + f", block {number}" * is_block
            print_findings(name, len(reading.beliefs), errors, warnings, strict)
        statuses.append(terminal.FAILURE if errors or (strict and warnings) else terminal.SUCCESS)
    return max(statuses, default=None)


def print_findings_json(beliefs: int, errors: Sequence[Finding], warnings: Sequence[Finding], more: Json) -> None:
    found = {"errors": list(map(report.finding_json, errors)), "warnings": list(map(report.finding_json, warnings))}
    print(json_text({"beliefs": beliefs} | found | more))


def print_findings(
    name: str, beliefs: int, errors: Sequence[Finding], warnings: Sequence[Finding], strict: bool
) -> None:
    error, warning = terminal.styled("error:", "red"), terminal.styled("warning:", "yellow")
    both = ((error, each) for each in errors), ((warning, each) for each in warnings)
    sys.stdout.writelines(f"{word} {each}\n" for word, each in merge(*both, key=lambda pair: pair[1].line or 0))
    why = ", on which --strict fails" * bool(strict and warnings and not errors)
    print(f"{name}: {report.tally(beliefs, len(errors), len(warnings))}{why}")


def explained(network: DocumentNetwork, as_json: bool, dot: bool, work: int | None) -> Iterable[str]:
    """The five queries about the result of a graph. With no bound on the `work`, no list is cut either."""
    audit = Audit(network, work)
    if dot:
        return exports.dot(audit)
    network.settled()
    with limits_for_trials(work):
        _ = audit.influences
    if as_json:
        return [report.explanation_json(network, audit)]
    return report.explanation(network, audit, terminal.width(), whole=work is None)


def opened(source: Source, block: int | None, node: str | None = None) -> tuple[Reading, DocumentNetwork]:
    """The document in `source` and its graph. One that has errors is refused."""
    reading = sound_reading(document_in(source, block))
    network = DocumentNetwork(reading.beliefs)
    network.focus(node)
    return reading, network


def print_document(lines: Iterable[str]) -> None:
    """A pipe gets the text as it is. A terminal gets nothing that could steer it."""
    shown = (printable(line.expandtabs()) for line in lines) if sys.stdout.isatty() else lines
    print_lines(shown)


def print_lines(lines: Iterable[str]) -> None:
    """Nothing is printed unless all can be."""
    sys.stdout.write("".join(within_output_limit((f"{line}\n" for line in lines), "this output")))
