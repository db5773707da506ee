"""What `diff` does with two belief documents."""

from pathlib import Path

import click

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import STANDARD_STREAM, name_of, opened
from clair_machine.base.json_values import json_text
from clair_machine.cli import terminal
from clair_machine.seam.signs import looks_like_document, looks_like_markdown, read_input

_HEAD = 2**16
_UNREADABLE = ("syntax", "duplicate-id")
"""The errors that would hide a belief from the comparison. A document with any other can still be compared."""

forced = click.option("--document", is_flag=True, help="Take A and B for belief documents, though both are pipes.")


def holds_document(path: str) -> bool:
    """A pipe can be read only once, so it is not looked at: the other side decides."""
    if path == STANDARD_STREAM or not Path(path).is_file():
        return False
    with opened(path) as stream:
        head = Source(stream.read(_HEAD), name_of(path))
    return looks_like_document(head.text) or (looks_like_markdown(head) and not head.text.lstrip().startswith("{"))


def compare(a: str, b: str, block: int | None, as_json: bool) -> int:
    """Prints which beliefs came, went or changed, and gives the exit status."""
    from clair_machine.beliefs.documents.comparing import difference, difference_json, difference_lines
    from clair_machine.beliefs.documents.errors import sound_reading
    from clair_machine.beliefs.documents.markdown import document_in
    from clair_machine.cli.documents import print_lines

    sources = [read_input(a), read_input(b)]
    in_markdown = [looks_like_markdown(source) for source in sources]
    for source, is_markdown in zip(sources, in_markdown, strict=True):
        if not (is_markdown or looks_like_document(source.text)):
            raise ClairError(f"{source.name} is no belief document, so it cannot be compared with one")
    blocks = [block if is_markdown or not any(in_markdown) else None for is_markdown in in_markdown]
    old, new = (sound_reading(document_in(*pair), _UNREADABLE).beliefs for pair in zip(sources, blocks, strict=True))
    found = difference(old, new)
    print_lines([json_text(difference_json(found))] if as_json else difference_lines(found, len(new)))
    return terminal.FAILURE if found else terminal.SUCCESS
