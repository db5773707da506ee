"""Joins the fragments of an answer into terms.

The parser tells an arrow between two terms from one inside a term: the text before the first is a whole term, and the
text before the second is not. So nothing here needs to know which constructs have arrows.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from clair_machine.base.errors import ClairError, LimitError, Source, UnfinishedError
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import Term, along
from clair_machine.programs.reading import read_program
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.findings import Findings
from clair_machine.syntax.syntax_errors import UnknownNameError
from clair_machine.teach.grading.cleaning import Cleaned, bound_names
from clair_machine.teach.grading.layout import Claim, Fragment, Layout
from clair_machine.teach.grading.leaps import Leap
from clair_machine.teach.grading.names import Names
from clair_machine.teach.grading.notes import Notes

_WANTS_MORE = re.compile(r"[-+*/|:]\Z|[λ\\][^.λ\\]*:[^.λ\\\"]*\Z")
_LEADING_ON = ("in", "of", "then", "else", "with")
_MOST_FAILURES = 6
_EFFORT, _EFFORT_PER_CHARACTER, _EFFORT_PER_ATTEMPT = 300_000, 12, 10
_JSON_UNIT = '"litUnit"'
_HOW_TO_HELP = "start each step on a new line, with an arrow"


class Piece(NamedTuple):
    """The fragments from `first` up to `stop`, read as one term."""

    first: int
    stop: int
    text: str
    term: Term | ClairError
    rules_after: tuple[str, ...] = ()
    names_used: int = 0
    """How often it writes a function's name for the function."""


class Scope(NamedTuple):
    """What reading a piece depends on, besides its text."""

    names: Callable[[], Names] = dict
    unchecked: bool = True
    """In a step, a confidence of 1.2 is a slip in the arithmetic and no reason to refuse the file."""
    is_program: bool = False


class Sheet:
    """One answer, and the terms that can be read in it."""

    def __init__(self, cleaned: Cleaned, semantics: Semantics, syntax: str | None, free: Sequence[str] = ()) -> None:
        """`free` holds the free names of the exercise that was set, which the answer need not declare."""
        self.source, self.semantics = cleaned.source, semantics
        self._declarations, self._syntax, self._free = cleaned.declarations, syntax, free
        bound = bound_names(cleaned.declarations + cleaned.source.text) | set(free)
        self._notes = Notes(semantics.rules, bound)
        layout = Layout(cleaned.source.text, self._notes, bound)
        self.fragments, self.endings, self._text = layout.fragments, layout.endings, layout.text
        self._in_json = bool(self.fragments) and self._text[self.fragments[0].start] == "{"
        self._parsed: dict[tuple[int, str, bool], Term | ClairError] = {}
        self.leaps: dict[tuple[Term, Term, Claim, bool], Leap | None] = {}
        """The claims of several steps that were checked so far."""
        self._effort = _EFFORT + _EFFORT_PER_CHARACTER * len(self._text)

    def line_of(self, index: int) -> int:
        return self.source.first_line + (self.fragments[index].line if self.fragments else 0)

    def starts(self, first: int) -> list[int]:
        """Where a term may start in this fragment, the likelier place first."""
        fragment = self.fragments[first]
        if (doubtful := fragment.doubtful_start) is None:
            return [fragment.start]
        # One dash before a program, or after steps that have none, is a sign. To drop it would change the term.
        if first != 1 and self.has_lone_dash(first):
            line = self._text[doubtful : fragment.end]
            if isinstance(self._parse(line, first, doubtful, Scope()), Term):
                return [doubtful]
        return [fragment.start, doubtful]

    def has_lone_dash(self, index: int) -> bool:
        """Whether this fragment begins with a dash that may be a bullet or a sign, and no other has a label."""
        start = self.fragments[index].doubtful_start
        if start is None or self._text[start] != "-":
            return False
        return not any(other.has_label for at, other in enumerate(self.fragments) if at != index)

    def attempts(self, first: int, start: int, scope: Scope) -> Iterator[Piece]:
        """The pieces from `start` that might be terms, shortest first."""
        depth = failures = 0
        for stop in range(first + 1, len(self.fragments) + 1):
            self._spend(1)
            last = self.fragments[stop - 1]
            depth += last.depth
            if depth > 0 or self._wants_more(last):
                continue
            piece = self.piece(first, stop, start, scope)
            yield piece
            if isinstance(piece.term, Term):
                if stop < len(self.fragments) and _cannot_go_on(self.fragments[stop]):
                    return
            elif not isinstance(piece.term, UnfinishedError) and (failures := failures + 1) == _MOST_FAILURES:
                return

    def _wants_more(self, fragment: Fragment) -> bool:
        """Whether no term can end as this fragment does. It only spares the parser some work."""
        tail = self._text[max(fragment.start, fragment.end - 200) : fragment.end]
        word = tail.split()[-1]
        return (word in _LEADING_ON and word in self.semantics.reader.words) or bool(_WANTS_MORE.search(tail))

    def terms(self, first: int, start: int, scope: Scope) -> Iterator[Piece]:
        return (piece for piece in self.attempts(first, start, scope) if isinstance(piece.term, Term))

    def piece(self, first: int, stop: int, start: int, scope: Scope) -> Piece:
        text = self._text[start : self.fragments[stop - 1].end]
        rules = tuple(rule for fragment in self.fragments[first:stop] for rule in fragment.rules_after)
        bare = text[:-1] if text.endswith((".", ",")) else text
        term, used = self._with_names(bare, first, start, scope)
        if isinstance(term, Term):
            return Piece(first, stop, text, term, rules, used)
        if not scope.is_program and (note := self._notes.unknown(bare)):
            other, used = self._with_names(bare[: note.start], first, start, scope)
            if isinstance(other, Term):
                return Piece(first, stop, text, other, rules + note.words, used)
        keyword = re.match(r"[A-Z][a-z]+", bare)
        if keyword and keyword[0].lower() in self.semantics.reader.words:  # a word processor gave it a capital
            other, used = self._with_names(bare[0].lower() + bare[1:], first, start, scope)
            if isinstance(other, Term):
                return Piece(first, stop, text, other, rules, used)
        return Piece(first, stop, text, term if bare == text else self._with_names(text, first, start, scope)[0])

    def _with_names(self, text: str, first: int, start: int, scope: Scope) -> tuple[Term | ClairError, int]:
        term = self._parse(text, first, start, scope)
        if not isinstance(term, UnknownNameError) or "#" in text or term.name not in (names := scope.names()):
            return term, 0
        uses = [word for word in re.findall(r"[^\W\dλ][\w']*", text) if word in names]
        needed = list(dict.fromkeys([term.name, *uses]))
        term = self._parse(text, first, start, scope, "".join(f"λ{name}:Unit. " for name in needed) + "\n")
        if isinstance(term, ClairError):
            return term, 0
        return subst0(along(term, [0] * len(needed))[-1], *(names[name] for name in needed)), len(uses)

    def _parse(self, text: str, first: int, start: int, scope: Scope, binders: str = "") -> Term | ClairError:
        key = (start, binders + text, scope.unchecked)
        if key not in self._parsed:
            fragment, above = self.fragments[first], self._declarations + binders
            # Far along a line, an error's exact column is not worth the padding.
            margin = " " * min(fragment.column + start - fragment.start, 2000)
            source = Source(above + margin + text, self.source.name, self.line_of(first) - above.count("\n"))
            syntax = "json" if self._in_json and text == _JSON_UNIT else self._syntax
            self._spend(len(text) + _EFFORT_PER_ATTEMPT)
            try:
                with Findings():  # most attempts are not what the student meant
                    program = read_program(
                        source,
                        syntax=syntax,
                        unchecked=scope.unchecked,
                        semantics=self.semantics.name,
                        free=self._free,
                        correct=False,
                    )
                self._parsed[key] = program.term
            except LimitError:
                raise
            except ClairError as error:
                self._parsed[key] = error
        return self._parsed[key]

    def _spend(self, effort: int) -> None:
        self._effort -= effort
        if self._effort < 0:
            raise LimitError(f"{self.source.name} can be cut into terms in too many ways", hint=_HOW_TO_HELP)


def _cannot_go_on(fragment: Fragment) -> bool:
    """Whether this fragment starts a new step if a whole term stands before it."""
    return fragment.has_arrow or (fragment.has_label and fragment.doubtful_start is None)
