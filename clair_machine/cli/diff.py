import sys

import click

from clair_machine.cli import options
from clair_machine.cli.verdicts import report
from clair_machine.files import STANDARD_STREAM, name_of
from clair_machine.trace.comparing import compare_files
from clair_machine.trace.reading import read_traces


@click.command("diff")
@click.argument("a")
@click.argument("b")
@options.as_json
@options.limits
def command(a: str, b: str, as_json: bool) -> None:
    """Compare two trace files, and tell where they diverge.

    \b
    Example:
      clair diff ours.jsonl theirs.jsonl
    """
    if a == b == STANDARD_STREAM:
        raise click.UsageError("Only one of A and B can be standard input.")
    labels = name_of(a), name_of(b)
    if max(map(len, labels)) > 30:
        labels = "A", "B"
    sys.exit(report(((verdict, labels) for verdict in compare_files(read_traces(a), read_traces(b))), as_json))
