"""The base class of the readers, which matches a text against a grammar, resolves names and reads literals."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from clair_machine.base.errors import ClairError, Origin, Source, clipped, did_you_mean
from clair_machine.base.matching import Match
from clair_machine.base.numbers import integer_from, rational_from
from clair_machine.calculus.free_names import free_variable
from clair_machine.calculus.terms import Term, Var
from clair_machine.seam.findings import Finding, in_file_order, report
from clair_machine.syntax.free_line import free_lines
from clair_machine.syntax.scanning import DASH_COMMENTS, check_nesting, without_comments
from clair_machine.syntax.syntax_errors import UnknownNameError, syntax_error

if TYPE_CHECKING:
    from clair_machine.base.grammars import Grammar

_SUGGESTION_POOL = 2000

PUNCTUATION = {
    **{"comma": "`,`", "close": "`)`", "close_square": "`]`", "open": "`(`", "open_square": "`[`"},
    "end": "the end of the program",
}
_UNREAD = (*PUNCTUATION, "more", "open_group", "equals", "word_let", "word_in", "word_belief", "pipe")
"""The commonest tokens that no builder looks at."""
_GRAMMARS: dict[tuple[Path, ...], "Grammar"] = {}


class Reader:
    """Reads one text in one notation."""

    grammar_files: ClassVar[tuple[Path, ...]]
    word_lists: ClassVar[dict[str, Collection[str]]] = {}
    """For each `%name` in the grammar files, the words that it stands for."""
    collapsed: ClassVar[tuple[str, ...]] = ()
    """The rules that need no builder when they match only their first part."""
    comments: ClassVar[str] = DASH_COMMENTS
    expectations: ClassVar[dict[str, str]]
    """What users call those rules of the grammar that are worth naming in an error."""
    wholes: ClassVar[Collection[str]] = ()
    """The rules that an error names in place of the tokens that they start with, as in "expected a term"."""
    words: ClassVar[Collection[str]] = ()
    """The notation's own words, for suggestions."""

    def __init__(self, source: Source, *, unchecked: bool = False, free: Sequence[str] = ()) -> None:
        """`free` names free variables that are declared already. Those of the text's own `#free` line follow them."""
        self.source = source
        self.text = source.text
        self.unchecked = unchecked
        self.progress = 0
        """After an error, how far the text made sense in this notation."""
        self.findings: list[Finding] = []
        """They are reported only if all of it can be read."""
        self._free = {name: index for index, name in enumerate(free)}
        self._declared = tuple(free)
        self._scope: list[str] = []
        self._levels: dict[str, list[int]] = {}
        self._confidences: dict[str, Fraction] = {}

    @classmethod
    def grammar_text(cls) -> str:
        """Joins the grammar files, and replaces each `%name` by the alternatives in `word_lists`."""
        text = "\n".join(file.read_text(encoding="utf-8") for file in cls.grammar_files)
        for name, words in cls.word_lists.items():
            text = re.sub(rf"%{name}\b", "|".join(words), text)
        return text

    @classmethod
    def grammar(cls) -> "Grammar":
        if cls.grammar_files not in _GRAMMARS:
            from clair_machine.base.grammars import Grammar  # slow to import, and JSON and --help need no grammar

            _GRAMMARS[cls.grammar_files] = Grammar(cls.grammar_text(), cls.collapsed, _UNREAD)
        return _GRAMMARS[cls.grammar_files]

    def read(self) -> Term:
        try:
            self.text = without_comments(self.source, self.comments)
            check_nesting(self.source, self.text)
            self._declare_free_names()
            self.attempt = self.grammar().over(self.text)
            term = self.program(len(self.text) - len(self.text.lstrip()))
        except ClairError as error:
            if error.origin and not self.progress:
                self.progress = max(error.origin.start, error.origin.end)
            raise error.with_traceback(None) from None
        report(*in_file_order(self.findings))
        return term

    def _declare_free_names(self) -> None:
        names, end = free_lines(self.source, self.text, self.word_lists.get("reserved", self.words))
        for name in names:
            self._free.setdefault(name, len(self._free))
        self._declared = tuple(self._free)
        self.text = " " * end + self.text[end:]

    def program(self, start: int) -> Term:
        raise NotImplementedError

    def match(self, rule: str, start: int) -> Match:
        if found := self.attempt(rule, start):
            return found
        furthest, failed = self.grammar().failure(rule, self.text, start)
        if failed.intersection(self.wholes):
            failed -= {"open", "open_square", "name", "number", "string"}
        expected = dict.fromkeys(words for name, words in self.expectations.items() if name in failed)
        self.progress = furthest
        raise syntax_error(self.source, self.text, furthest, list(expected), self.words)

    def origin(self, match: Match, names: tuple[str, ...] = ()) -> Origin:
        return tuple.__new__(Origin, (self.source, match.start, match.end, names))  # twice as fast as `Origin(…)`

    def token(self, match: Match) -> str:
        return self.text[match.start : match.end].rstrip()

    def name(self, match: Match) -> str:
        """Reads a name in Unicode's form NFC, since an accent may be saved as part of its letter or after it."""
        name = self.text[match.start : match.end].rstrip()
        return name if name.isascii() else unicodedata.normalize("NFC", name)

    def bind(self, name: str) -> None:
        self._levels.setdefault(name, []).append(len(self._scope))
        self._scope.append(name)

    def unbind(self, count: int = 1) -> None:
        for _ in range(count):
            self._levels[self._scope.pop()].pop()

    def variable(self, match: Match) -> Term:
        name = self.name(match)
        if levels := self._levels.get(name):
            return Var(len(self._scope) - 1 - levels[-1], origin=self.origin(match))
        if name in self._free:
            return free_variable(name, self._declared, len(self._scope) + self._free[name], self.origin(match))
        hint = did_you_mean(name, [*self._declared, *self._scope][-_SUGGESTION_POOL:], 0.5)
        hint = hint or did_you_mean(name, self.words if len(name) > 2 else ())
        origin = Origin(self.source, match.start, match.start + len(self.token(match)))
        hint = hint or f"bind it with `let` or `λ`, or declare it in a first line `#free {clipped(name)}`"
        raise UnknownNameError(name, origin, hint)

    def natural(self, match: Match) -> int:
        return integer_from(self.token(match).removeprefix("#"), self.origin(match))

    def confidence(self, match: Match) -> Fraction:
        token = self.token(match)
        if token not in self._confidences:  # a program uses few, and a `Fraction` is slow to make
            number = rational_from(re.sub(r"\s", "", token), self.origin(match))
            self._confidences[token] = self.in_range(number, match)
        return self._confidences[token]

    def in_range(self, confidence: Fraction, match: Match) -> Fraction:
        if not (self.unchecked or 0 <= confidence.numerator <= confidence.denominator):
            message = f"the confidence {clipped(self.token(match))} is outside [0, 1]"
            raise ClairError(message, self.origin(match), "write 90% as 0.9, or allow any number with --unchecked")
        return confidence
