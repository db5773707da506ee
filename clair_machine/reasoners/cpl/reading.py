"""Reads a formula by operator precedence, on a stack of its own, so that any depth works."""

import re
from math import ceil
from typing import NamedTuple

from clair_machine.base.errors import ClairError, Origin, Source, clipped
from clair_machine.base.numbers import rational_from
from clair_machine.base.typography import slip_near
from clair_machine.reasoners.cpl.formulas import Formula, Kind, Part
from clair_machine.reasoners.cpl.logic import Logic
from clair_machine.seam.findings import Code

_WORD_AS_ATOM = Code("word-as-atom", "A word such as `not` is read as an atom.")

ATOM = re.compile("[a-z][a-z0-9_]*")

_NUMBER = r"(?:[0-9]+\s*/\s*[0-9]+|[0-9]*\.[0-9]+|[0-9]+)"
_TOKEN = re.compile(
    rf"""[\s\u200b]*(?P<token>
        (?P<atom>{ATOM.pattern}) | (?P<number>{_NUMBER})
      | (?P<box>\[\s*(?P<c1>{_NUMBER})?\s*\] | [□◻](?:_(?:\{{\s*(?P<c2>{_NUMBER})\s*\}}|(?P<c3>{_NUMBER})))?)
      | <-> | <=> | -> | => | && | \|\| | /\\ | \\/ | <> | [^\W\d]\w* | \S | \Z)""",
    re.VERBOSE,
)
_BINARY = {
    **dict.fromkeys("&∧⊗", Kind.AND),
    **dict.fromkeys("|∨⊕", Kind.OR),
    **dict.fromkeys(("->", "→"), Kind.IMPLIES),
    **dict.fromkeys(("<->", "↔"), Kind.IFF),
}
_TIGHTNESS = {Kind.NOT: 5, Kind.BOX: 5, Kind.AND: 4, Kind.OR: 3, Kind.IMPLIES: 2, Kind.IFF: 1, None: 0}
_MEANT = {
    **{"=>": "->", "⇒": "->", "<=>": "<->", "⇔": "<->", "&&": "&", "/\\": "&", "and": "&", "||": "|", "\\/": "|"},
    **{"or": "|", "!": "~", "-": "~", "not": "~", "<>": "~[]~", "◇": "~[]~", "⊥": "0", "⊤": "1"},
    **{"true": "1", "false": "0"},
}
_WORDS = ("and", "or", "not", "true", "false")


class _Operator(NamedTuple):
    kind: Kind | None
    """None for an opening bracket."""
    start: int
    level: int | None = None


class _Operand(NamedTuple):
    at: int
    start: int
    end: int


def read_formula(source: Source, logic: Logic) -> Formula:
    return _Reader(source, logic).read()


class _Reader:
    def __init__(self, source: Source, logic: Logic) -> None:
        self.source, self.logic = source, logic
        self.positions: dict[Part, int] = {}
        self.origins: list[Origin] = []
        self.operators: list[_Operator] = []
        self.operands: list[_Operand] = []

    def read(self) -> Formula:
        wants_operand = True
        for token in _TOKEN.finditer(self.source.text):
            if wants_operand:
                wants_operand = self.before_operand(token)
            elif not token["token"]:
                break
            else:
                wants_operand = self.after_operand(token)
        self.reduce(1)
        if self.operators:
            raise ClairError("this bracket is never closed", Origin(self.source, self.operators[-1].start))
        return Formula(self.logic, list(self.positions), self.origins)

    def before_operand(self, token: re.Match[str]) -> bool:
        """Takes a token where an operand may begin, and tells whether one is still wanted."""
        text, (start, end) = token["token"], token.span("token")
        if token["atom"]:
            if text in _WORDS:
                _WORD_AS_ATOM.report(
                    f"`{text}` is read as an atom", self.origin(token), f"CPL writes that as `{_MEANT[text]}`"
                )
            self.push(Part(Kind.ATOM, name=text), start, end)
        elif token["number"]:
            level = self.logic.level_of(rational_from(text, self.origin(token)))
            if level is None:
                raise ClairError(f"{clipped(text)} is not a level", self.origin(token), self.logic.levels_text())
            self.push(Part(Kind.CONSTANT, level=level), start, end)
        elif token["box"]:
            self.operators.append(_Operator(Kind.BOX, start, self.threshold(token)))
        elif text in ("~", "¬", "("):
            self.operators.append(_Operator(None if text == "(" else Kind.NOT, start))
        else:
            raise self.unexpected(token, "a formula")
        return not (token["atom"] or token["number"])

    def after_operand(self, token: re.Match[str]) -> bool:
        """Takes a token that follows an operand, and tells whether another is wanted."""
        if kind := _BINARY.get(token["token"]):
            self.reduce(_TIGHTNESS[kind] + (kind is Kind.IMPLIES))  # only `->` groups to the right
            self.operators.append(_Operator(kind, token.start("token")))
            return True
        if token["token"] != ")":
            raise self.unexpected(token, "`&`, `|`, `->`, `<->` or the end")
        self.reduce(1)
        if not self.operators:
            raise ClairError("this bracket closes nothing", self.origin(token))
        self.operands[-1] = self.operands[-1]._replace(start=self.operators.pop().start, end=token.end())
        return False

    def threshold(self, token: re.Match[str]) -> int | None:
        if not (text := token["c1"] or token["c2"] or token["c3"]):
            return None
        if (grade := rational_from(text, self.origin(token))) > 1:
            raise ClairError(f"the grade of a box lies in [0, 1], but this is {clipped(text)}", self.origin(token))
        return max(1, ceil(grade * self.logic.top))  # `[0]` sees edges only

    def reduce(self, tightness: int) -> None:
        """Applies the waiting operators that bind at least so tightly."""
        while self.operators and _TIGHTNESS[self.operators[-1].kind] >= tightness:
            kind, start, level = self.operators.pop()
            assert kind
            left = right = self.operands.pop()
            if kind not in (Kind.NOT, Kind.BOX):
                left = self.operands.pop()
            self.push(Part(kind, left.at, right.at, level=level), min(start, left.start), right.end)

    def push(self, part: Part, start: int, end: int) -> None:
        if part not in self.positions:
            self.positions[part] = len(self.positions)
            self.origins.append(Origin(self.source, start, end))
        self.operands.append(_Operand(self.positions[part], start, end))

    def origin(self, token: re.Match[str]) -> Origin:
        return Origin(self.source, *token.span("token"))

    def unexpected(self, token: re.Match[str], wanted: str) -> ClairError:
        text, origin = token["token"], self.origin(token)
        if text in _MEANT:
            hint: str | None = f"write `{_MEANT[text]}`"
        elif text in ("[", "_"):
            hint = "a box is `[]`, or `[c]` with a number such as `[1/2]`"
        elif text[:1].isalpha() and not ATOM.fullmatch(text):
            hint = "an atom begins with a small letter from a to z, as `p` does"
        else:
            hint = slip_near(self.source.text, origin.start)
        found = f"found `{clipped(text, 30)}`" if text else "the formula ends here"
        return ClairError(f"expected {wanted}, but {found}", origin, hint)
