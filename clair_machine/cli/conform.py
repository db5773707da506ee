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
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.extent import Watch, shortfalls
from clair_machine.trace.folders import trace_files
from clair_machine.trace.reading import read_traces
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
    rules = Coverage() if coverage else None
    tally = verdicts.Tally(strict, as_json)
    with verdicts.junit_suite(junit, "clair conform", paths) as suite:
        files = trace_files(paths, partial(tally.add_of_folder, suite))
        width = terminal.width() if verdicts.needs_accounts(as_json, suite) else None
        work = partial(_replayed, engine=engine, counting=coverage, width=width, among_files=len(files) > 1)
        with workers.in_order(work, files, 1 if STANDARD_STREAM in files else jobs) as results:
            status = verdicts.report(results, tally, suite, rules)
    sys.exit(status)


def _replayed(
    file: str | Path, engine: str | None, counting: bool, width: int | None, among_files: bool
) -> Iterator[verdicts.Compared]:
    """The verdicts on the traces of one file. A divergence is described only if there is a `width` to do it in."""
    name = name_of(file)
    for watch in map(Watch, read_traces(file)):
        header, coverage = watch.trace.header, Coverage() if counting else None
        try:
            divergence = replay(watch.trace, engine, coverage)
        except LimitError as error:
            error.message += f"\nin the trace `{clipped(header.name)}` of {name}"
            raise
        account = ""
        if divergence and width:
            account = describe(header, divergence, ("recorded", "this machine"), width)
            account += f"\n  the trace is in {name}" * among_files
        step = divergence.step if divergence else None
        place = Place(name, header.line)
        yield verdicts.Compared(header.name, step, account, place, shortfalls(watch), watch.caveats(), coverage)
