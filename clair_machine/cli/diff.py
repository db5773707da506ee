"""`clair diff`: compares two sets of traces, or two belief documents."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import STANDARD_STREAM, name_of, opened
from clair_machine.base.json_values import json_text
from clair_machine.cli import options, terminal
from clair_machine.cli.reporter import Reporter
from clair_machine.cli.verdicts import Compared, Tally, report, strict
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.digest import Strictness
from clair_machine.seam.signs import looks_like_document, looks_like_markdown, read_input
from clair_machine.trace.comparing import compare_files
from clair_machine.trace.extent import Watch, findings_of_pair, shortfalls, watched
from clair_machine.trace.records import Trace
from clair_machine.trace.reporting import describe

_HEAD = 2**16


@click.command("diff")
@click.argument("a")
@click.argument("b")
@options.block
@click.option("--document", is_flag=True, help="Take A and B for belief documents, though both are pipes.")
@options.as_json
@strict
@options.limits
def command(a: str, b: str, block: int | None, document: bool, as_json: bool, strict: bool) -> None:
    """Compare two trace files, and tell where they diverge. Of two belief documents, tell what has changed.

    \b
    Example:
      clair diff ours.jsonl theirs.jsonl
    """
    if a == b == STANDARD_STREAM:
        raise click.UsageError("Only one of A and B can be standard input.")
    if document or _holds_document(a) or _holds_document(b):
        sys.exit(_compare_documents(a, b, block, as_json))
    if block is not None:
        raise ClairError("--block does not suit a trace")
    labels = name_of(a), name_of(b)
    if max(map(len, labels)) > 30:
        labels = "A", "B"
    tally = Tally(Strictness.chosen(strict), as_json)
    sys.exit(report(_compared(a, b, labels if tally.needs_accounts else None), tally))


def _compared(a: str, b: str, labels: tuple[str, str] | None) -> Iterator[Compared]:
    """A divergence is described only if there are `labels` for its sides."""
    latest: dict[int, Watch] = {}

    def traces(side: int, path: str) -> Iterator[Trace]:
        for watch in watched(path):
            latest[side] = watch
            yield watch.trace

    for header, divergence in compare_files(traces(0, a), traces(1, b)):
        place = Place(name_of(a if 0 in latest else b), header.line)
        sides = [latest.pop(side) for side in sorted(latest)]
        findings = [finding for side in sides for finding in side.findings()]
        if len(sides) == 2:
            findings += findings_of_pair(*sides)
        with sides[0].heard:
            account = describe(header, divergence, labels, terminal.width()) if divergence and labels else ""
        remarks = [finding for side in sides for finding in side.findings_of_program()]
        step = divergence.step if divergence else None
        yield Compared(place.file, header.name, step, account, place, shortfalls(*sides), findings, remarks)


def _holds_document(path: str) -> bool:
    """A pipe can be read only once, so it is not looked at: the other side decides."""
    if path == STANDARD_STREAM or not Path(path).is_file():
        return False
    with opened(path) as stream:
        head = Source(stream.read(_HEAD), name_of(path))
    return looks_like_document(head.text) or (looks_like_markdown(head) and not head.text.lstrip().startswith("{"))


def _compare_documents(a: str, b: str, block: int | None, as_json: bool) -> int:
    """Prints which beliefs came, went or changed, and gives the exit status."""
    from clair_machine.beliefs.documents.comparing import beliefs_of_both, difference, difference_json, difference_lines

    reporter = Reporter(strict=False)  # `diff --strict` was released as being about traces alone
    with reporter.about(None):
        old, new = beliefs_of_both(read_input(a), read_input(b), block)
        found = difference(old, new)
        data = reporter.json(difference_json(found))
    terminal.print_whole([json_text(data)] if as_json else difference_lines(found, len(new)))
    return terminal.FAILURE if found else terminal.SUCCESS
