"""Works out why a line of a document cannot be read, and what its writer probably meant."""

import re
from typing import NamedTuple

from clair_machine.base.errors import clipped
from clair_machine.base.typography import TYPOGRAPHIC_QUOTES, slip_near
from clair_machine.beliefs.documents.grammar import FIELDS, OPTIONAL
from clair_machine.seam.signs import SPACE

_SHAPE = 'a belief is written as in `b2 .9 L0 @self <b1 ?["unless"] "content"`, and a comment starts with `;`'
_WANTED = {
    "id": ("an id", "an id starts with a small letter, and goes on with small letters, digits, `_` and `.`"),
    "confidence": ("a confidence", "write a decimal from 0 to 1, such as .9"),
    "source": ("a source", "write one such as @self, @user or @file:notes.txt, in small letters"),
    "content": ("the content", 'write it between double quotes, as in "use a queue"'),
}
_SUPPORT = "write <a,b or <(a ∧ b) if all are needed, <(a ∨ b) if any suffices, or <min(a, b)"
_FIELDS = {name: re.compile(rf"(?:{pattern})(?:{SPACE}+|$)") for name, pattern in FIELDS.items()}
_INDENT = re.compile(f"{SPACE}*")
_WORD = re.compile(r"\S*")


class Slip(NamedTuple):
    message: str
    hint: str
    start: int
    end: int


def slip_in(line: str) -> Slip:
    """Reads the fields one by one, as far as they go."""
    if (at := line.find("\x1b[")) >= 0:
        return Slip("this line holds a terminal's colour codes", "save the text without colour", at, at + 2)
    at, wanted = _end_of(_INDENT, line, 0), "content"
    for name, pattern in _FIELDS.items():
        if found := pattern.match(line, at):
            at = found.end()
        elif name not in OPTIONAL:
            wanted = name
            break
    end = _end_of(_WORD, line, at)
    if wanted in ("id", "confidence") and "@" not in line:
        return Slip("this line is neither a belief nor a comment", _SHAPE, _end_of(_INDENT, line, 0), len(line))
    noun, hint = _WANTED[wanted]
    found_text = f"found `{clipped(line[at:end], 30)}`" if end > at else "the line ends"
    message, hint = _known_slip(wanted, line, at, line[at:end]) or (f"expected {noun}, but {found_text}", hint)
    return Slip(message, hint, at, end)


def _end_of(pattern: re.Pattern[str], line: str, at: int) -> int:
    found = pattern.match(line, at)
    return found.end() if found else at


def _known_slip(wanted: str, line: str, at: int, word: str) -> tuple[str, str] | None:
    shown = f"`{clipped(word, 30)}`"
    if wanted == "confidence" and word == "?":
        return "the confidence is left open", "give a decimal from 0 to 1, such as .5"
    if wanted == "confidence" and re.fullmatch("[01]?,[0-9]+", word):
        return f"{shown} has a decimal comma", f"write {clipped(word.replace(',', '.'), 30)}"
    if wanted in ("id", "confidence") or not word:
        return None
    if glued := re.match(r'(?:L[0-9]+|@[a-z]+(?::[^"]+)?|<[a-z0-9_.,]+)(?=["<@]|\?\[)', word):
        return f"there is no space after `{clipped(glued[0], 30)}`", "white space separates the fields"
    if wanted == "source":
        return None
    if word[0] == "<":
        if re.search(r"\w(?:-|–|\.\.+|…)\w", word):
            return f"{shown} is a range", "list each premise, as in <b1,b2,b3"
        return "these premises cannot be read, or are out of place", _SUPPORT
    if word[0] == "?":
        return "these conditions cannot be read", 'write them as in ?["n < 20", "the input is sorted"]'
    if word[0] in '"“„”':
        if word[0] == '"' and any(quote in line[at:] for quote in "“”"):
            return "the content opens with a straight quote and closes with a curly one", 'close it with "'
        if word[0] != '"' and '"' in line[at:]:
            return "the content opens with a curly quote and closes with a straight one", 'open it with "'
        return "the content is not closed on its line", "a belief takes one line: join its lines, and end with a quote"
    if word[0] in TYPOGRAPHIC_QUOTES + "'":
        return "the content has the wrong kind of quotes", slip_near(line, at) or ""
    if word[0] in "@⊕" or re.fullmatch("L[0-9]+", word):
        return f"{shown} is out of place", "the order is id, confidence, ⊕, level, one source, premises, conditions"
    return None
