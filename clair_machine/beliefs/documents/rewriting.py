"""Writes a revision back into the text of a document, and keeps its comments, its spacing and its order."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count
from pathlib import Path

from clair_machine.base.errors import Source, printable
from clair_machine.base.files import is_one_of
from clair_machine.base.numbers import brief_text
from clair_machine.beliefs.documents.grammar import BELIEF
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.reading import Belief, Reading, source_type
from clair_machine.beliefs.documents.writing import as_decimal, decimal_text, line_of
from clair_machine.calculus.confidence import ZERO
from clair_machine.seam.signs import ID, is_named_markdown


def text_to_save(
    reading: Reading, network: DocumentNetwork | None, whole: Source, origin: str | Path | None, path: str | Path
) -> str:
    """A block that is saved as Markdown, or over the file that it came from, must not lose what stood around it."""
    keeps_all = is_named_markdown(path) or (origin is not None and is_one_of(path, [origin]))
    return revised_text(reading, network, whole if keeps_all else None)


def revised_text(reading: Reading, network: DocumentNetwork | None, whole: Source | None = None) -> str:
    """The document with its new numbers. With `whole`, the Markdown that it is a block of, that whole text."""
    lines, offset = list(reading.lines), 0
    if whole is not None:
        lines, offset = whole.text.split("\n"), reading.source.first_line - whole.first_line
    if network is not None and reading.beliefs:
        values = network.settled()
        for id, belief in reading.beliefs.items():
            if values[id] != belief.confidence:
                row = reading.rows[id]
                lines[offset + row] = _restated(lines[offset + row], reading.lines[row], values[id])
        last = max(reading.rows.values())
        margin = lines[offset + last][: reading.place_of(next(reversed(reading.rows))).start]
        lines[offset + last + 1 : offset + last + 1] = [margin + line for line in _additions(network)]
    return "\n".join(lines).removesuffix("\n") + "\n"


def _restated(line: str, as_read: str, value: Fraction | None) -> str:
    """`as_read` is the line without the marks of any Markdown around it. It has the same columns."""
    found = BELIEF.match(as_read)
    assert found
    written = as_decimal(value or ZERO)
    notes = ["retracted"] * (value is None) + [f"was {found['confidence']}"]
    if value and written != value:
        notes.append(f"rounded down from {brief_text(value)}")
    start, end = found.span("confidence")
    return f"{line[:start]}{decimal_text(written)}{line[end:].rstrip()}  ; {', '.join(notes)}"


def _additions(network: DocumentNetwork) -> Iterator[str]:
    """A document has no attacks, so new evidence becomes a belief about its target, one level up."""
    levels = {id: belief.level for id, belief in network.beliefs.items()}
    effects = {edge.origin: (edge.kind, name) for name, vertex in network.vertices.items() for edge in vertex.edges}
    has_user = any(source_type(belief) == "user" for belief in network.beliefs.values())
    ids = {id: id for id in network.beliefs}
    for number, name in enumerate((name for name in network.vertices if name not in network.beliefs), 1):
        stem = name if re.fullmatch(ID, name) else re.sub("^[^a-z]+", "", re.sub("[^a-z0-9]+", "_", name.lower()))
        candidates = chain([stem] if stem else [], (f"{stem or 'evidence'}_{more}" for more in count(2)))
        id = ids[name] = next(free for free in candidates if free not in levels)
        kind, target = effects[name]
        levels[id] = levels[ids[target]] + 1
        content = f"added evidence no. {number}, which {kind}s {ids[target]}"
        confidence, source = as_decimal(network.confidence(name)), "user" if has_user else "ctx"
        comment = f"{printable(name)} is counted in the number of {ids[target]} already"
        yield f"{line_of(Belief(id, confidence, content, source, level=levels[id]))}  ; {comment}"
