"""Cuts a program into tokens, and reads its names, numbers and literals."""

import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction

from clair_machine.base.cursor import Cursor, Token, scanner_of
from clair_machine.base.errors import ClairError, Origin, Source, UnfinishedError, clipped, did_you_mean
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.numbers import confidence_text, rational_from
from clair_machine.base.strings import STRING, quoted, unquoted
from clair_machine.base.typography import slip_near
from clair_machine.reasoners.plain.values import Value, printed

OPERATORS = ("uand", "uor", "unot", "dand", "dor")
CONSTANTS = {"true": True, "false": False, "unknown": None, "uu": None}
KEYWORDS = (
    *("hypo", "threshold", "if", "cnf", "when", "self", "print", "forward", "lazy", "not", "and", "or"),
    *OPERATORS,
    *CONSTANTS,
)

_TOKEN = re.compile(
    rf"""(?:[\s\u200b\ufeff]+|//.*|/\*(?s:.*?)\*/)*+
    (?: (?P<name>[^\W\d][\w\u0300-\u036f]*) | (?P<number>[0-9]*\.?[0-9]+) | (?P<string>{STRING})
      | (?P<sign>\?\?|&&|\|\||[=!<>]=|/\*|\S) | (?P<end>\Z) )""",
    re.VERBOSE,
)
_CLOSE_UP = {",", ";", ")"}, {"(", "?", "!"}


def _tokens_of(source: Source) -> list[Token]:
    """Each `name`, `number`, `string` and `sign`, and then the `end`. A keyword is a sign."""
    if len(source.text.encode()) > current_limits().source:
        raise over_limit("source", source.name)
    tokens, depth = [], 0
    for found in _TOKEN.finditer(source.text):
        kind = found.lastgroup or ""
        start, end = found.span(kind)
        text = unicodedata.normalize("NFC", found[kind]) if kind == "name" else found[kind].replace("−", "-")
        if text == "/*":
            raise UnfinishedError("this comment is never closed", Origin(source, start, end), "end it with `*/`")
        depth += (text in ("(", "{")) - (text in (")", "}"))
        if depth > current_limits().nesting:
            raise over_limit("nesting", "this bracket", Origin(source, start, end))
        tokens.append(
            Token("sign" if text in KEYWORDS else kind, found[kind] if kind == "string" else text, start, end)
        )
        if kind == "end":
            break
    return tokens


class Tokens(Cursor[Token]):
    def __init__(self, source: Source) -> None:
        super().__init__(source, scanner_of(_tokens_of(source)))

    def expect(self, text: str, wanted: str | None = None, words: Collection[str] = ()) -> None:
        if not self.accept(text):
            raise self.unexpected(wanted or f"`{text}`", words)

    def name(self, wanted: str = "a name") -> str:
        if self.current.kind != "name":
            raise self.unexpected(wanted)
        return self.advance().text

    def number(self) -> Fraction:
        """A number, perhaps with a sign."""
        is_negative = not self.accept("+") and self.accept("-")
        if self.current.kind != "number":
            raise self.unexpected("a number")
        place = self.here()
        size = rational_from(self.advance().text, place)
        return -size if is_negative else size

    def literal(self) -> Value:
        if self.current.kind == "string":
            place = self.here()
            return unquoted(self.advance().text, place)
        return CONSTANTS[self.advance().text] if self.current.text in CONSTANTS else self.number()

    def key(self) -> tuple[str, tuple[Value, ...]]:
        """Reads a name or a call. It gives the text by which that is known, and the arguments."""
        name = self.name()
        arguments: list[Value] = []
        if not self.accept("("):
            return name, ()
        while not self.accept(")"):
            if arguments:
                self.expect(",", "`,` or `)`")
            if self.current.kind == "name":
                hint = did_you_mean(name, OPERATORS, 0.7) or "a call names an input, so its arguments must be constants"
                raise ClairError("expected a string or a number", self.here(), hint)
            arguments.append(self.literal())
        return f"{name}({', '.join(map(_spelled, arguments))})", tuple(arguments)

    def text_since(self, start: int, most: int | None = None) -> str:
        """The tokens taken from `start` on, with even spacing and no comments. Any beyond `most` become `…`."""
        pieces, before = [], None
        for count, token in enumerate(self.between(start, self.previous_end)):
            if count == most:
                pieces.append(" …")
                break
            if before and not _touches(before, token):
                pieces.append(" ")
            pieces.append(token.text)
            before = token
        return "".join(pieces)

    def unexpected(self, wanted: str, words: Collection[str] = ()) -> ClairError:
        token = self.current
        if token.kind == "end":
            return UnfinishedError(f"expected {wanted}, but the text ends here", self.here())
        hint = slip_near(self.source.text, token.start)
        if token.text == '"':
            return ClairError("this string is not closed on its line", self.here())
        if token.kind == "name":
            hint = did_you_mean(token.text, words)
        elif token.text in KEYWORDS and "name" in wanted:
            hint = f"`{token.text}` is a reserved word"
        elif token.text in ("=", "&", "|") and "`)`" in wanted:
            hint = f"write `{token.text * 2}`"
        return ClairError(f"expected {wanted}, but found `{clipped(token.text, 30)}`", self.here(), hint)


def _touches(before: Token, token: Token) -> bool:
    """Whether no space goes between two tokens. Leaving it out must never join them into one."""
    if token.text == "(":
        return before.kind == "name" or before.text in OPERATORS or before.text in _CLOSE_UP[1]
    return token.text in _CLOSE_UP[0] or before.text in _CLOSE_UP[1] or (before.text == "-" and token.kind == "number")


def _spelled(argument: Value) -> str:
    if isinstance(argument, Fraction):
        return confidence_text(argument)
    return quoted(argument) if isinstance(argument, str) else printed(argument)
