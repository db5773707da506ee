"""A syntax error in a user's words: what was expected, what was found, and the likely slip."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from clair_machine.errors import ClairError, Origin, Source, clipped, did_you_mean
from clair_machine.syntax.scanning import unclosed_brackets
from clair_machine.syntax.strings import STRING

TYPOGRAPHIC_QUOTES = "“”„‟‘’‚«»″"
_TOKEN = re.compile(rf"{STRING}|[\w']+|=>|->|\S")
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[01],[0-9]+")


class UnfinishedError(ClairError):
    """The text stops in the middle of a term: more lines could complete it."""


def listed(choices: Iterable[str], conjunction: str = "or") -> str:
    *others, last = choices
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def syntax_error(source: Source, text: str, at: int, expected: list[str], words: Collection[str]) -> ClairError:
    """The error for `text`, which is `source` without comments and cannot be read beyond offset `at`."""
    wanted = listed(expected or ["something else"])
    token = _TOKEN.match(text, at)
    if token is None:
        opened = unclosed_brackets(source, text)
        hint = None
        if opened:
            bracket = Origin(source, opened[-1])
            hint = f"the `{text[opened[-1]]}` at line {bracket.line}, column {bracket.column} is never closed"
        found = "the text ends here" if text.strip() else "there is no program here"
        return UnfinishedError(f"expected {wanted}, but {found}", Origin(source, len(text.rstrip())), hint)
    origin = Origin(source, at, token.end())
    if token[0] == '"':
        rest_of_line = text[at:].partition("\n")[0]
        curly = any(quote in rest_of_line for quote in TYPOGRAPHIC_QUOTES)
        hint = 'a typographic quote does not end it: use a straight "' if curly else "write a line break in it as \\n"
        return ClairError("this string is not closed on its line", origin, hint)
    hint = slip_near(text, at)
    if hint is None and token[0].isidentifier() and token[0] not in words:
        hint = did_you_mean(token[0], words)
    if hint is None and token[0] in words and "a name" in expected:
        hint = f"`{token[0]}` is a reserved word: choose another name"
    if hint is None and token[0][0] in "λ\\" and "a name" not in expected:
        hint = "a function that is an argument needs brackets around it"
    return ClairError(f"expected {wanted}, but found `{clipped(token[0], 30)}`", origin, hint)


def slip_near(text: str, at: int) -> str | None:
    """Advice on what word processors and other locales put into a text."""
    character = text[at : at + 1]
    if character and character in TYPOGRAPHIC_QUOTES + "'":
        kind = "single quotes" if character == "'" else "typographic quotes"
        return f'strings take straight double quotes ("), not {kind}'
    for comma in _DECIMAL_COMMA.finditer(text, max(0, at - 24), at + 24):
        if comma.start() <= at <= comma.end():
            return f"`{comma[0]}` has a decimal comma: write {comma[0].replace(',', '.')}"
    if character and not character.isascii() and not character.isalpha():
        return f"this character is U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    return None
