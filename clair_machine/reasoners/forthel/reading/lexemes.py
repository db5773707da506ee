"""Splits a text into lexemes (1.2): words, and single symbols."""

import re
from collections.abc import Sequence

from attrs import define

from clair_machine.base.cursor import Token
from clair_machine.base.errors import ClairError, Origin, Source, clipped
from clair_machine.base.typography import slip_near

_LEXEME = re.compile(r"(?:\s|#.*)+|(?P<word>\w+)|(?P<symbol>[!-~])|(?P<foreign>.)", re.ASCII)
_NO_BREAK_SPACES = dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f"), " ")
# A dot is a part of a symbolic token, as in `x.y` or `[m..n]`, if a symbol, a digit or a variable follows at once.
_AFTER_INNER_DOT = re.compile(r"[^\w\s#\[]|\d|[A-Za-z]\b", re.ASCII)
_SPELLINGS = {"∧": "/\\", "∨": "\\/", "→": "=>", "⇒": "=>", "↔": "<=>", "⇔": "<=>", "≠": "!=", "≤": "<=", "≥": ">="}
_SPELLINGS |= {"−": "-", "–": "-", "¬": "not", "∀": "forall", "∃": "exists"}


@define
class Lexeme(Token):
    """A `word`, a `symbol`, the `stop` of a sentence, or the `end`."""

    is_attached: bool = False
    """Whether it follows the lexeme before it with no space."""

    @property
    def is_word(self) -> bool:
        return self.kind == "word"

    @property
    def is_variable(self) -> bool:
        return len(self.text) == 1 and self.text.isalpha()


def lexemes_of(source: Source) -> list[Lexeme]:
    lexemes: list[Lexeme] = []
    text = source.text.translate(_NO_BREAK_SPACES)
    for found in _LEXEME.finditer(text):
        if found["foreign"]:
            spelling = _SPELLINGS.get(found[0])
            hint = f"write `{spelling}`" if spelling else None if found[0] in "“”‘’" else slip_near(found[0], 0)
            message = f"`{clipped(found[0])}` can stand only in a comment: ForTheL is written in ASCII"
            raise ClairError(message, Origin(source, *found.span()), hint, code="character")
        if found.lastgroup:
            is_attached = bool(lexemes) and lexemes[-1].end == found.start()
            is_stop = found[0] == "." and not _AFTER_INNER_DOT.match(text, found.end())
            lexemes.append(Lexeme("stop" if is_stop else found.lastgroup, found[0], *found.span(), is_attached))
    return [*lexemes, Lexeme("end", "", len(text), len(text))]


def text_of(lexemes: Sequence[Lexeme]) -> str:
    """On one line, with single spaces and no comments."""
    return "".join(" " * (not lexeme.is_attached) + lexeme.text for lexeme in lexemes).lstrip()
