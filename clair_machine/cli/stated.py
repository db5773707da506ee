"""Tells whether a command was given stated beliefs, in a document or a panel, and not a program.

Every command that takes either imports this module, so it imports nothing of them.
"""

from enum import Enum

import click

from clair_machine.base.errors import ClairError, Source
from clair_machine.cli import inputs
from clair_machine.cli.options import count
from clair_machine.seam import table
from clair_machine.seam.findings import Findings
from clair_machine.seam.signs import is_surely_document, looks_like_document, looks_like_markdown, panel_table

block = click.option("--block", type=count(1), metavar="N", help="Take the Nth document of a Markdown file.")


class Kind(Enum):
    DOCUMENT = "a belief document"
    PANEL = "a panel"


def kind_of(given: inputs.Input, source: Source) -> Kind | None:
    """None for a program, a trace or a graph. Text that reads as a program is one, whatever it looks like."""
    if is_surely_document(source.text):
        return Kind.DOCUMENT
    if looks_like_document(source.text) or looks_like_markdown(source):
        kind = Kind.DOCUMENT
    elif source.name.lower().endswith(".toml") or panel_table(source.text):
        kind = Kind.PANEL
    else:
        return None
    try:
        with Findings():  # this reading is only a trial
            table.read(source, given.options)
    except ClairError:
        return kind
    return None


def refuse(flags: dict[str, object], subject: str) -> None:
    """Refuses the first of these flags that was given."""
    for flag, value in flags.items():
        if value is not None and value is not False and value != ():
            raise ClairError(f"{flag} does not suit {subject}")


def refuse_program_flags(given: inputs.Input, kind: Kind, flags: dict[str, object]) -> None:
    """Refuses the flags on how to read a program, and these others."""
    reading = given.reading
    shared = {f"--{name}": getattr(reading, name) for name in ("semantics", "syntax", "unchecked", "world")}
    refuse(shared | {f"--{name}": True for name in reading.flags} | flags, kind.value)
