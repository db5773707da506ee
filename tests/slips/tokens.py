"""Splits a text of any format into the pieces in which people slip. It is rough, and shares no code with a parser."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tests.slips.formats import Format

_DATE = r"\d{4}-\d\d-\d\d"
_NUMBER = r"-?(?:\d*\.)?\d+(?:/\d+)?"
_STRING = r'"(?:[^"\\\n]|\\.)*"'


class Token(NamedTuple):
    sort: str
    """`name`, `string`, `number`, `date` or `symbol`. A key of JSON is a name, and `"0.9"` is a number."""
    start: int
    end: int
    text: str
    """It is without its quotes, as are `start` and `end`."""
    quoted: bool


class Text:
    """A file's text, and its tokens outside comments."""

    def __init__(self, whole: str, format: Format) -> None:
        self.whole, self.format = whole, format
        self.tokens = list(_tokens(whole, format))

    def of(self, *sorts: str) -> list[Token]:
        return [token for token in self.tokens if token.sort in sorts]

    def lines(self) -> list[tuple[int, int]]:
        """The span of each line that has a token, without its line feed."""
        starts = dict.fromkeys(self.whole.rfind("\n", 0, token.start) + 1 for token in self.tokens)
        ended = self.whole + "\n"
        return [(start, ended.index("\n", start)) for start in starts]


def _tokens(whole: str, format: Format) -> Iterator[Token]:
    pattern = (
        rf"(?P<comment>{format.comment})|(?P<string>{_STRING})|(?P<date>{_DATE})|(?P<number>(?<![\w)]){_NUMBER})"
        r"|(?P<name>[^\W\dλ]\w*)|(?P<symbol>-<-|<->|-+>|=>|<:|<<|:-|\+\+|[<>!=]=|\S)"
    )
    for found in re.finditer(pattern, whole, re.MULTILINE):
        if found.lastgroup == "string":
            inner = found[0][1:-1]
            is_key = whole.startswith(":", found.end())
            yield Token(_sort_of_string(inner, is_key), found.start() + 1, found.end() - 1, inner, quoted=True)
        elif found.lastgroup != "comment":
            yield Token(found.lastgroup, found.start(), found.end(), found[0], quoted=False)


def _sort_of_string(inner: str, is_key: bool) -> str:
    if is_key:
        return "name"
    if re.fullmatch(_DATE, inner):
        return "date"
    return "number" if re.fullmatch(_NUMBER, inner) else "string"
