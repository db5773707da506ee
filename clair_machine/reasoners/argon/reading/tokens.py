"""Tokens, scanned one at a time so that faults are met in the order of the text."""

import re
from functools import partial

from clair_machine.base.comments import end_of_comment
from clair_machine.base.cursor import Cursor, Token
from clair_machine.base.errors import ClairError, Origin, Source, UnfinishedError, clipped
from clair_machine.base.strings import STRING
from clair_machine.base.typography import slip_near

NAME = r"[^\W\d]\w*"
NUMBER = r"[0-9]+(?:\.[0-9]+)?"
RESERVED = frozenset(("not", "exists", "count", "sum", "min", "max"))

_TOKEN = re.compile(
    rf"\s*(?:(?P<name>{NAME})|(?P<number>{NUMBER})|(?P<string>{STRING})|(?P<comment>//.*|/\*)"
    r"|(?P<sign>#\[|:-|::|<:|[=!<>]=|\S)|(?P<end>\Z))"
)
_PROLOG_HABITS = {
    ".": "a statement ends with `;`",
    "%": "a comment starts with `//`",
    "#": "a comment starts with `//`, and a directive with `#[`",
    "!": "negation is written `not`",
    "\\": "negation is written `not`",
    "&": "premises are separated by commas",
    '"': 'a string ends on its own line, with `"`',
}


def _scan(text: str, offset: int) -> Token:
    """The next `name`, `number`, `string` or `sign`, the `end`, or a `comment` that is never closed."""
    while True:
        found = _TOKEN.match(text, offset)
        assert found and found.lastgroup
        kind, offset = found.lastgroup, found.end()
        token = Token(kind, found[kind], found.start(kind), offset)
        if kind != "comment":
            return token
        if token.text == "/*":
            end = end_of_comment(text, token.start, "/*", "*/")
            if end is None:
                return token
            offset = end


class Tokens(Cursor[Token]):
    def __init__(self, source: Source) -> None:
        super().__init__(source, partial(_scan, source.text))

    def expect(self, text: str, hint: str, wanted: str | None = None) -> None:
        if not self.accept(text):
            raise self.unexpected(wanted or f"`{text}`", hint)

    def name(self, wanted: str, hint: str) -> str:
        token = self.current
        if token.kind != "name" or token.text == "_" or token.text in RESERVED:
            raise self.unexpected(wanted, f"`{token.text}` is reserved" if token.kind == "name" else hint)
        return self.advance().text

    def unexpected(self, wanted: str, hint: str) -> ClairError:
        token = self.current
        if token.kind == "comment":
            return UnfinishedError("this comment is never closed", self.here(), "close it with `*/`", code="AR001")
        if token.kind == "end":
            place = Origin(self.source, self.previous_end)
            return UnfinishedError(f"expected {wanted}, but the text ends here", place, hint, code="AR001")
        hint = slip_near(self.source.text, token.start) or _PROLOG_HABITS.get(token.text, hint)
        return ClairError(f"expected {wanted}, but found `{clipped(token.text, 30)}`", self.here(), hint, code="AR001")
