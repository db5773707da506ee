"""The kinds of slip. Each is a function from a text to all the places and ways in which that slip can be made."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tests.slips.formats import CSV, FENCE, MARKDOWN
from tests.slips.tokens import Text, Token


class Edit(NamedTuple):
    start: int
    end: int
    new: str

    def applied(self, whole: str) -> str:
        return whole[: self.start] + self.new + whole[self.end :]


Kind = Callable[[Text], Iterable[Edit]]
KINDS: dict[str, Kind] = {}


def kind(function: Kind) -> Kind:
    """Adds a kind, under the name of its function."""
    KINDS[function.__name__.replace("_", "-")] = function
    return function


def edits_of(name: str, text: Text) -> list[Edit]:
    """The slips of one kind that change the text."""
    return [edit for edit in KINDS[name](text) if edit.new != text.whole[edit.start : edit.end]]


def _replaced(token: Token, new: str) -> Edit:
    return Edit(token.start, token.end, new)


def _by_table(tokens: Iterable[Token], table: dict[str, str]) -> Iterator[Edit]:
    return (_replaced(token, table[token.text]) for token in tokens if token.text in table)


def _in_longest_word(tokens: Iterable[Token], change: Callable[[str], str]) -> Iterator[Edit]:
    for token in tokens:
        words = list(re.finditer(r"(?<!\\)[^\W\d_]+", token.text))
        if words:
            word = max(words, key=lambda word: len(word[0]))
            yield Edit(token.start + word.start(), token.start + word.end(), change(word[0]))


def _misspelt(word: str) -> str:
    """Swaps two letters in the middle or, where that cannot be done, doubles the last."""
    middle = len(word) // 2
    if len(word) < 4 or word[middle - 1] == word[middle]:
        return word + word[-1]
    return word[: middle - 1] + word[middle] + word[middle - 1] + word[middle + 1 :]


def _in_other_case(word: str) -> str:
    return word[0].swapcase() + word[1:]


@kind
def name_misspelt(text: Text) -> Iterable[Edit]:
    """income → inocme, in a name, a keyword or a key"""
    return _in_longest_word(text.of("name"), _misspelt)


@kind
def name_case(text: Text) -> Iterable[Edit]:
    """income → Income"""
    return _in_longest_word(text.of("name"), _in_other_case)


@kind
def string_misspelt(text: Text) -> Iterable[Edit]:
    """A word is misspelt between quotes."""
    return _in_longest_word(text.of("string"), _misspelt)


@kind
def string_case(text: Text) -> Iterable[Edit]:
    """A word is in another case between quotes."""
    return _in_longest_word(text.of("string"), _in_other_case)


@kind
def space_added(text: Text) -> Iterable[Edit]:
    """A string or a cell gets a space at its end."""
    for token in text.of("name", "string", "number", "date"):
        if token.quoted or text.format is CSV:
            yield _replaced(token, token.text + " ")


@kind
def quotes_dropped(text: Text) -> Iterable[Edit]:
    """A string loses both its quotes."""
    return (Edit(token.start - 1, token.end + 1, token.text) for token in text.tokens if token.quoted)


@kind
def quotes_added(text: Text) -> Iterable[Edit]:
    """A name, a number or a date is put between quotes."""
    return (_replaced(token, f'"{token.text}"') for token in text.of("name", "number", "date") if not token.quoted)


@kind
def quotes_curled(text: Text) -> Iterable[Edit]:
    """A string gets a word processor's quotes."""
    return (Edit(token.start - 1, token.end + 1, f"“{token.text}”") for token in text.tokens if token.quoted)


@kind
def type_swapped(text: Text) -> Iterable[Edit]:
    """Int → String, or another of the format's `types`"""
    words = text.format.types.split()
    for token in text.of("name", "string"):
        if token.text in words:
            yield from (_replaced(token, other) for other in words)


@kind
def truth_respelt(text: Text) -> Iterable[Edit]:
    """true → yes, "yes" or 1"""
    for true, false in ("yes", "no"), ('"yes"', '"no"'), ("1", "0"):
        yield from _by_table(text.of("name"), {"true": true, "false": false})


@kind
def sign_flipped(text: Text) -> Iterable[Edit]:
    """0.2 → -0.2, and a + b → a - b"""
    for token in text.of("number"):
        yield _replaced(token, token.text[1:] if token.text.startswith("-") else "-" + token.text)
    operators = [token for token in text.of("symbol") if text.whole[token.start - 1 : token.start] == " "]
    yield from _by_table(operators, {"+": "-", "-": "+"})


@kind
def comparison_flipped(text: Text) -> Iterable[Edit]:
    """a < b → a > b, and a != b → a == b"""
    spaced = [token for token in text.of("symbol") if text.whole[token.start - 1 : token.end + 1] == f" {token.text} "]
    return _by_table(spaced, {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "!=", "!=": "=="})


@kind
def negation_lost(text: Text) -> Iterable[Edit]:
    """not p → p, and no → some"""
    return _by_table(text.of("name", "symbol"), {"not": "", "~": "", "!": "", "¬": "", "no": "some", "No": "Some"})


@kind
def decimal_comma(text: Text) -> Iterable[Edit]:
    """0.8 → 0,8"""
    return (_replaced(token, token.text.replace(".", ",")) for token in text.of("number"))


@kind
def as_percent(text: Text) -> Iterable[Edit]:
    """0.8 → 80 or 80%"""
    for token in text.of("number"):
        if re.fullmatch(r"-?0?\.\d+", token.text):
            percent = f"{(Decimal(token.text) * 100).normalize():f}"
            yield from (_replaced(token, percent), _replaced(token, percent + "%"))


@kind
def letter_for_digit(text: Text) -> Iterable[Edit]:
    """10 → 1O or l0"""
    for token in text.of("number", "date"):
        yield from (_replaced(token, token.text.replace(digit, letter, 1)) for digit, letter in ("0O", "1l"))


@kind
def date_respelt(text: Text) -> Iterable[Edit]:
    """2024-03-05 → 05/03/2024, 03/05/2024, 5.3.2024 or 2024-3-5"""
    for token in text.of("date"):
        year, month, day = map(int, token.text.split("-"))
        yield _replaced(token, f"{day:02}/{month:02}/{year}")
        yield _replaced(token, f"{month:02}/{day:02}/{year}")
        yield _replaced(token, f"{day}.{month}.{year}")
        yield _replaced(token, f"{year}-{month}-{day}")


@kind
def value_emptied(text: Text) -> Iterable[Edit]:
    """A string or a cell is left empty."""
    for token in text.of("name", "string", "number", "date"):
        if text.format is CSV or (token.quoted and token.sort != "name"):
            yield _replaced(token, "")


@kind
def separator_lost(text: Text) -> Iterable[Edit]:
    """A comma, a semicolon or a full stop is left out."""
    return _by_table(text.of("symbol"), dict.fromkeys(",;.", ""))


@kind
def bracket_lost(text: Text) -> Iterable[Edit]:
    """A closing bracket is left out."""
    return _by_table(text.of("symbol"), dict.fromkeys(")]}", ""))


@kind
def line_doubled(text: Text) -> Iterable[Edit]:
    """A line is pasted twice."""
    return (Edit(start, start, text.whole[start:end] + "\n") for start, end in text.lines())


@kind
def line_lost(text: Text) -> Iterable[Edit]:
    """A line is left out."""
    return (Edit(start, end + 1, "") for start, end in text.lines())


@kind
def lines_swapped(text: Text) -> Iterable[Edit]:
    """Two neighbouring lines change places."""
    for (start, middle), (resume, end) in pairwise(text.lines()):
        if resume == middle + 1:
            yield Edit(start, end, text.whole[resume:end] + "\n" + text.whole[start:middle])


@kind
def fence_lost(text: Text) -> Iterable[Edit]:
    """A block of Markdown loses one of its fences."""
    if text.format is MARKDOWN:
        yield from (Edit(*fence.span(), "") for fence in re.finditer(FENCE, text.whole, re.MULTILINE))
