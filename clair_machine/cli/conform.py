import sys

import click

from clair_machine.cli import options
from clair_machine.cli.verdicts import report
from clair_machine.conformance.replay import replay, trace_files
from clair_machine.trace.comparing import Verdict
from clair_machine.trace.reading import read_traces


@click.command("conform")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@options.engine
@options.as_json
@options.limits
def command(paths: tuple[str, ...], engine: str | None, as_json: bool) -> None:
    """Replay traces on this machine. A folder stands for its .jsonl files.

    \b
    Example:
      clair conform traces/vectors/rules.jsonl
    """
    traces = (trace for file in trace_files(paths) for trace in read_traces(file))
    verdicts = (Verdict(trace.header, replay(trace, engine)) for trace in traces)
    sys.exit(report(((verdict, ("recorded", "this machine")) for verdict in verdicts), as_json))
