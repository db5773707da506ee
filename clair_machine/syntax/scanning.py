"""Blanks out comments and checks the depth of brackets, before a grammar sees the text."""

import re
from itertools import accumulate

from clair_machine.base.comments import end_of_comment
from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.strings import STRING

_INVISIBLE = "[\u200b\u2060\ufeff]"
# An unclosed string is skipped to the end of its line, so that the scan stays linear.
DASH_COMMENTS = rf"{STRING}?|--.*|/-|{_INVISIBLE}"
SEMICOLON_COMMENTS = rf"{STRING}?|;.*|{_INVISIBLE}"
_DEPTH_CHANGES = bytes.maketrans(b"([)]", b"\x01\x01\xff\xff")  # 1 and -1, as signed bytes
_NO_BRACKETS = bytes(set(range(128)) - set(b"([)]"))


def without_comments(source: Source, comments: str) -> str:
    """Replaces comments by spaces, so that every offset stays as it was."""
    text, pattern = source.text, re.compile(comments)
    if not re.search(comments.removeprefix(f"{STRING}?|"), text):  # most long texts are generated, and have none
        return text
    pieces: list[str] = []
    kept_from = position = 0
    while found := pattern.search(text, position):
        position = _block_end(source, found.start()) if found[0] == "/-" else found.end()
        if not found[0].startswith('"'):
            pieces += text[kept_from : found.start()], " " * (position - found.start())
            kept_from = position
    return "".join(pieces) + text[kept_from:]


def _block_end(source: Source, start: int) -> int:
    end = end_of_comment(source.text, start, "/-", "-/")
    if end is not None:
        return end
    divides = source.text[start + 2 : start + 3].isdigit()
    hint = "end it with `-/`" + "; to divide by a negative number, write `/ -`" * divides
    raise ClairError("this comment is never closed", Origin(source, start, start + 2), hint)


def check_nesting(source: Source, text: str) -> None:
    most = current_limits().nesting
    if text.count("(") + text.count("[") > most:
        brackets = re.sub(f"{STRING}?", "", text).encode("ascii", "ignore").translate(_DEPTH_CHANGES, _NO_BRACKETS)
        depths = list(accumulate(memoryview(brackets).cast("b"), initial=0))
        if max(depths) - min(depths) > most:  # only then is the slow search for the place needed
            unclosed_brackets(source, text)


def unclosed_brackets(source: Source, text: str) -> list[int]:
    """The offsets of the brackets that `text` leaves open."""
    most = current_limits().nesting
    opened: list[int] = []
    for found in re.finditer(rf"{STRING}?|([(\[])|([)\]])", text):
        if found[1]:
            opened.append(found.start())
            if len(opened) > most:
                raise over_limit("nesting", "this bracket", Origin(source, found.start()))
        elif found[2] and opened:
            opened.pop()
    return opened
