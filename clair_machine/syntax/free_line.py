"""Reads the line `#free y z`, which declares names for free variables."""

import re
import unicodedata
from collections.abc import Collection
from functools import cache
from typing import Any

from clair_machine.base.errors import ClairError, Origin, Source, clipped

_OPENING = re.compile(r"\s*(#free)(?![\w'])")
_LINE_END = re.compile(r"(?:[^\S\n]|,)*(?=[\n(\\λ]|\Z)")
_EXAMPLE = "write `#free y z` on a line of its own, and the program below it"


def free_lines(source: Source, text: str, reserved: Collection[str]) -> tuple[list[str], int]:
    """Reads the names that the top of `text` declares, and the offset after them. `text` has no comments."""
    names: dict[str, None] = {}
    at = 0
    while opening := _OPENING.match(text, at):
        at = opening.end()
        while found := _next_name().match(text, at):
            name, at = unicodedata.normalize("NFC", found[1]), found.end()
            if name in reserved or name in names:
                fault = "is declared twice" if name in names else "is a reserved word, and cannot be declared free"
                raise ClairError(f"`{clipped(name)}` {fault}", Origin(source, *found.span(1)), _EXAMPLE)
            names[name] = None
        if at == opening.end() or (end := _LINE_END.match(text, at)) is None:
            raise ClairError("`#free` takes one or more names", Origin(source, opening.start(1), at), _EXAMPLE)
        at = end.end()
    return list(names), at


@cache
def _next_name() -> Any:
    """Compiles the pattern of a name as parsimonious does, so that a name is what it is in the grammars."""
    from parsimonious.expressions import Regex  # slow to import

    return Regex(r"(?:[^\S\n]|,)*([^\W\dλ][\w']*)").re
