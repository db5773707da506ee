"""`clair conform`: replays traces and reports where they leave the semantics."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click

from clair_machine.base.errors import LimitError, clipped
from clair_machine.base.files import STANDARD_STREAM, name_of
from clair_machine.cli import options, terminal, verdicts, workers
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.digest import Strictness
from clair_machine.seam.findings import Findings
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.extent import shortfalls, watched
from clair_machine.trace.folders import trace_files
from clair_machine.trace.replay import replay
from clair_machine.trace.reporting import describe


@click.command("conform")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@options.engine
@options.as_json
@verdicts.strict
@verdicts.junit
@verdicts.coverage
@workers.jobs
@options.limits
def command(
    paths: tuple[str, ...],
    engine: str | None,
    as_json: bool,
    strict: bool,
    junit: str | None,
    coverage: bool,
    jobs: int | None,
) -> None:
    """Replay traces on this machine. A folder stands for its .jsonl files.

    \b
    Example:
      clair conform traces/vectors/rules.jsonl
    """
    tally = verdicts.Tally(Strictness.chosen(strict), as_json)
    with verdicts.junit_suite(junit, "clair conform", paths) as tally.suite:
        with Findings() as of_folders:
            files = trace_files(paths)
        tally.add_of_files(of_folders)
        width = terminal.width() if tally.needs_accounts else None
        work = partial(_replayed, engine=engine, counting=coverage, width=width, among_files=len(files) > 1)
        with workers.in_order(work, files, 1 if STANDARD_STREAM in files else jobs) as results:
            status = verdicts.report(results, tally)
    sys.exit(status)


def _replayed(
    file: str | Path, engine: str | None, counting: bool, width: int | None, among_files: bool
) -> Iterator[verdicts.Compared]:
    """The verdicts on the traces of one file. A divergence is described only if there is a `width` to do it in."""
    name = name_of(file)
    for watch in watched(file):
        header, coverage = watch.trace.header, Coverage() if counting else None
        try:
            with watch.heard:
                divergence = replay(watch.trace, engine, coverage)
        except LimitError as error:
            error.message += f"\nin the trace `{clipped(header.name)}` of {name}"
            raise
        account = ""
        if divergence and width:
            with watch.heard:
                account = describe(header, divergence, ("recorded", "this machine"), width)
            if among_files:
                account += f"\n  the trace is in {name}"
        step = divergence.step if divergence else None
        place = Place(name, header.line)
        findings, remarks = watch.findings(), watch.findings_of_program()
        yield verdicts.Compared(name, header.name, step, account, place, shortfalls(watch), findings, remarks, coverage)
