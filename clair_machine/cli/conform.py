import sys
from collections.abc import Iterator

import click

from clair_machine.cli import options, verdicts
from clair_machine.conformance.coverage import Coverage
from clair_machine.conformance.replay import Watch, replay, trace_files
from clair_machine.files import name_of
from clair_machine.trace.comparing import Verdict
from clair_machine.trace.reading import read_traces


@click.command("conform")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@options.engine
@options.as_json
@verdicts.junit
@verdicts.coverage
@options.limits
def command(paths: tuple[str, ...], engine: str | None, as_json: bool, junit: str | None, coverage: bool) -> None:
    """Replay traces on this machine. A folder stands for its .jsonl files.

    \b
    Example:
      clair conform traces/vectors/rules.jsonl
    """
    rules = Coverage() if coverage else None

    def replayed() -> Iterator[verdicts.Compared]:
        for file in trace_files(paths):
            name = name_of(file)
            for watch in map(Watch, read_traces(file)):
                divergence = replay(watch.trace, engine, rules)
                yield verdicts.Compared(Verdict(watch.trace.header, divergence), name, watch.cut_short)

    with verdicts.junit_suite(junit, "clair conform", paths) as suite:
        status = verdicts.report(replayed(), ("recorded", "this machine"), as_json, suite, rules)
    sys.exit(status)
