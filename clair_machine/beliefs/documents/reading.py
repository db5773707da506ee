"""Reads the lines of a document into beliefs. A bad line is noted, and reading goes on."""

from fractions import Fraction
from typing import NamedTuple

from clair_machine.base.errors import LimitError, Origin, Source, clipped
from clair_machine.base.numbers import integer_from, rational_from
from clair_machine.beliefs.documents import grammar
from clair_machine.beliefs.statements import ALL
from clair_machine.seam.findings import Code, Finding, Severity

_SYNTAX = Code("syntax", "A line is no belief and no comment.", Severity.ERROR)
_DUPLICATE_ID = Code("duplicate-id", "Two beliefs have one id.", Severity.ERROR)
_ELIDED = Code("elided", "A line of dots stands for beliefs that are left out.")
_TRAILING_TEXT = Code("trailing-text", "Text after a belief's content is ignored.")


class Belief(NamedTuple):
    """One line of a document."""

    id: str
    confidence: Fraction
    content: str
    source: str = "self"
    """What follows the `@`, such as `user` or `file:notes.txt`."""
    premises: tuple[str, ...] = ()
    mode: str = ALL
    """`all` if it needs all its premises, `any` if one suffices, and `min` if it is as strong as the weakest."""
    conditions: tuple[str, ...] = ()
    """It must be reconsidered if one of them comes true."""
    level: int = 0


def source_type(belief: Belief) -> str:
    return belief.source.partition(":")[0]


class Reading:
    """The beliefs on the readable lines of a text, and what is wrong with single lines."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = source.text.split("\n")
        self.beliefs: dict[str, Belief] = {}
        self.rows: dict[str, int] = {}
        """The position in `lines` of each belief."""
        self.excused: set[str] = set()
        """The ids of lines that cannot be read. To cite one is no further error."""
        self.errors: list[Finding] = []
        self.warnings: list[Finding] = []
        self._duplicated: set[str] = set()
        self._read()

    def place(self, row: int, start: int, end: int) -> Origin:
        """Its source is the line alone, so that no finding has to count the lines before it."""
        return Origin(Source(self.lines[row], self.source.name, self.source.first_line + row), start, end)

    def place_of(self, id: str, field: str = "id") -> Origin:
        """Where a field of a belief is written."""
        found = grammar.BELIEF.match(self.lines[self.rows[id]])
        assert found
        return self.place(self.rows[id], *found.span(field if found[field] else "id"))

    def finding(self, code: Code, id: str, field: str, message: str, hint: str) -> Finding:
        return Finding(code, id, message, hint, self.place_of(id, field))

    def _read(self) -> None:
        numbers: dict[str, Fraction] = {}  # a document uses few, and a `Fraction` is slow to make
        match, beliefs, rows = grammar.BELIEF.match, self.beliefs, self.rows
        for row, line in enumerate(self.lines):
            found = match(line)
            if found is None:
                self._pass_over(row, line)
                continue
            id, number, mark, level, source, support, conditions, content, rest = found.groups()
            if id in beliefs:
                self._duplicate(id, self.place(row, *found.span("id")))
                continue
            try:
                if (confidence := numbers.get(number)) is None:
                    confidence = numbers[number] = rational_from(number)
                height = 0 if level in (None, "L0") else integer_from(level[1:])
            except LimitError as error:
                error.origin = self.place(row, *found.span("id"))
                raise
            premises, mode = grammar.support_in(support, mark is not None)
            unless = grammar.conditions_in(conditions) if conditions else ()
            beliefs[id] = Belief(id, confidence, grammar.text_of(content), source[1:], premises, mode, unless, height)
            rows[id] = row
            if rest and not grammar.INSIGNIFICANT.match(rest):
                self._trailing(id, rest)

    def _pass_over(self, row: int, line: str) -> None:
        if grammar.INSIGNIFICANT.match(line):
            return
        nameless = f"line {self.source.first_line + row}"
        if dots := grammar.ELIDED.match(line):
            message, hint = "some beliefs are left out here", "what is left out cannot be checked: ask for all of it"
            self.warnings.append(Finding(_ELIDED, nameless, message, hint, self.place(row, *dots.span(1))))
            return
        from clair_machine.beliefs.documents.slips import slip_in

        if attempt := grammar.ATTEMPT.match(line):
            if attempt[1] in self.excused:
                return
            self.excused.add(attempt[1])
        message, hint, start, end = slip_in(line)
        id = attempt[1] if attempt else nameless
        self.errors.append(Finding(_SYNTAX, id, message, hint, self.place(row, start, end)))

    def _duplicate(self, id: str, origin: Origin) -> None:
        if id not in self._duplicated:
            self._duplicated.add(id)
            message = f"`{clipped(id)}` is already the id of line {self.source.first_line + self.rows[id]}"
            hint = "the first one stands: give this belief an id of its own"
            self.errors.append(Finding(_DUPLICATE_ID, id, message, hint, origin))

    def _trailing(self, id: str, rest: str) -> None:
        hint = "put `;` before a comment"
        if rest.startswith(("<", "?[")):
            hint = "premises and conditions go before the content"
        elif '"' in rest:
            hint = 'write a quote inside the content as \\", or put `;` before a comment'
        message = f"the text after the content of `{clipped(id)}` is ignored"
        self.warnings.append(self.finding(_TRAILING_TEXT, id, "rest", message, hint))
