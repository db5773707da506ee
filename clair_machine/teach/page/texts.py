"""The states of a page, as text. Neighbouring steps share most of their lines, so each line is stored once."""

import re
from collections.abc import Callable
from itertools import takewhile
from typing import Any, TypeAlias

from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.marks import MARK_END, MARK_START, with_marks
from clair_machine.base.strings import STRING
from clair_machine.seam.language import Language
from clair_machine.seam.options import View

JsonObject: TypeAlias = dict[str, Any]

_COLUMNS, _COLUMNS_OF_TABLES = 64, 76
_STORED_LINE = 6  # about what a line's number takes in the file
_TOKEN = re.compile(rf"{STRING}|[≈#]?\d[\d./]*|[\w']+|\S")


class Texts:
    """A view gives the numbers of its lines: with names, and with functions expanded or indices where those differ."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}
        self._stored = 0

    def view(self, language: Language[Any], term: Any, focus: Any, view: View) -> JsonObject:
        return self.of(language, view, lambda each: language.show(term, each, focus))

    def of(self, language: Language[Any], view: View, show: Callable[[View], str]) -> JsonObject:
        return self._stored_view(*_displays(language, view, show))

    def contrast(self, language: Language[Any], term: Any, other: Any, view: View) -> JsonObject:
        """A view of `term`, marked where it differs from `other`: a part, or just a number or a name in it."""
        difference, view = language.difference(term, other, View(budget=1)), view._replace(names=())
        texts = _displays(language, view, lambda each: language.show(term, each, difference.focus))
        if difference.in_words_only:
            others = _displays(language, view, lambda each: language.show(other, each, difference.focus))
            texts = list(map(_narrowed, texts, others))
        return self._stored_view(*texts)

    def plain(self, text: str) -> JsonObject:
        return self._stored_view(text, text, text)

    def _stored_view(self, names: str, expanded: str, indices: str) -> JsonObject:
        if not names:
            return {"empty": True}
        others = {"expanded": expanded, "indices": indices}
        return {"names": self._numbered(names)} | {
            key: self._numbered(text) for key, text in others.items() if text != names
        }

    def _numbered(self, text: str) -> list[int]:
        lines = text.split("\n")
        self._stored += sum(_STORED_LINE + (0 if line in self.lines else len(line)) for line in lines)
        if self._stored > current_limits().output:
            raise over_limit("output", "this page")
        return [self.lines.setdefault(line, len(self.lines)) for line in lines]


def view_for(language: Language[Any]) -> View:
    """Tables and formulas get longer lines than terms do, since they cannot be broken as well."""
    return View(_COLUMNS_OF_TABLES if language.traits.records_changes else _COLUMNS)


def _displays(language: Language[Any], view: View, show: Callable[[View], str]) -> list[str]:
    """The text with names, with functions written out, and with indices."""
    names, plain = show(view), view._replace(names=())
    indices = show(plain._replace(indices=True)) if "indices" in language.traits.shared_flags else names
    return [names, show(plain) if view.names else names, indices]


def _narrowed(text: str, other: str) -> str:
    """`text` with its marks moved inwards, past the words that the marked part of `other` has too."""

    def marked(whole: str) -> list[re.Match[str]]:
        return list(_TOKEN.finditer(whole, whole.index(MARK_START) + 1, whole.index(MARK_END)))

    def shared(mine: list[re.Match[str]], theirs: list[re.Match[str]]) -> int:
        return len(list(takewhile(lambda pair: pair[0][0] == pair[1][0], zip(mine, theirs, strict=False))))

    mine, theirs = marked(text), marked(other)
    front = shared(mine, theirs)
    differing = mine[front : len(mine) - shared(mine[front:][::-1], theirs[front:][::-1])]
    if not differing:  # the difference is folded away, or is something that only `other` has
        return text
    start, end = differing[0].start(), differing[-1].end()
    return with_marks(text[:start], "", "") + MARK_START + text[start:end] + MARK_END + with_marks(text[end:], "", "")
