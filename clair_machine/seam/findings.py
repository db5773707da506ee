"""Findings: what the user should know before trusting a result.

A module declares each `Code` that it can report. Whoever gives a verdict collects the findings in a `Findings`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar, Token
from enum import StrEnum
from typing import NamedTuple, Self

from clair_machine.base.errors import Origin, Source, located, printable
from clair_machine.base.json_values import Json

MOST_SHOWN = 20
"""How many findings of one code a person is shown."""
MOST_LISTED = 1000
"""How many findings of one code are listed as data."""


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    """The result may not be what the user meant to ask for. `--strict` fails on it."""
    NOTE = "note"
    """The result is not in doubt."""


class Code(str):
    """The name of a kind of finding. The manual's table is made from these declarations."""

    description: str
    severity: Severity
    fails_goldens: bool
    """Whether it fails a golden under `--strict`. Released suites run so, and a new code must not fail them."""

    def __new__(
        cls, name: str, description: str = "", severity: Severity = Severity.WARNING, *, fails_goldens: bool = False
    ) -> Self:
        code = super().__new__(cls, name)
        code.description, code.severity, code.fails_goldens = description, severity, fails_goldens
        return code

    def finding(self, message: str, origin: Origin | None = None, hint: str | None = None) -> "Finding":
        """Makes a finding of this kind. Users' text in it must be `printable` already."""
        return Finding(self, "", message, hint or "", origin)

    def report(self, message: str, origin: Origin | None = None, hint: str | None = None) -> None:
        """Makes a finding of this kind, and reports it."""
        report(self.finding(message, origin, hint))

    def more(self, count: int) -> "Finding":
        """The finding that counts those of this kind which are left out."""
        return self.finding(f"and {count:,} more of this kind")


def place_in(file: str, line: int = 0) -> Origin:
    """The origin of a finding whose text is not at hand: a line of a file or, without one, the whole file."""
    return Origin(Source("", file, line), 0)


class Finding(NamedTuple):
    """One thing that the user should know."""

    code: Code
    id: str
    """In a document, the belief that it is about, or `line N` if the line has no id. Elsewhere it is empty."""
    message: str
    hint: str
    origin: Origin | None

    @property
    def severity(self) -> Severity:
        return self.code.severity

    @property
    def file(self) -> str | None:
        return self.origin.source.name if self.origin else None

    @property
    def line(self) -> int | None:
        return (self.origin.line or None) if self.origin else None

    @property
    def brief(self) -> str:
        """The message and the code, for an output that has the place elsewhere."""
        return f"{self.message} [{self.code}]"

    def __str__(self) -> str:
        if self.origin is None or self.origin.source.text:
            return located(self.message, self.origin, self.hint, self.code)
        place = printable(self.origin.source.name)
        if self.line:
            place += f":{self.line}"
        return located(f"{place}: {self.message}", None, self.hint, self.code)

    def json(self, file: str | None = None) -> dict[str, Json]:
        """Its members under `--json`. `file` is the input, which a finding with no place is about."""
        return {
            "code": str(self.code),
            "severity": self.severity.value,
            "message": self.message,
            "file": self.file or file,
            "line": self.line,
        }


class Findings:
    """Collects the findings that are reported inside its `with` block, in this thread or task, each once.

    With no `show`, nobody hears of them, which suits a reading that is only a trial.
    """

    def __init__(self, show: Callable[[Finding], object] | None = None, *, shows_all: bool = False) -> None:
        self._show, self._shows_all = show, shows_all
        self._found: dict[Finding, Finding] = {}
        self._counts: Counter[Code] = Counter()
        self._unshown: Counter[Code] = Counter()
        self._tokens: list[Token[Findings | None]] = []

    def __enter__(self) -> Self:
        self._tokens.append(_collector.set(self))
        return self

    def __exit__(self, *_: object) -> None:
        _collector.reset(self._tokens.pop())
        if self._show:
            for code, count in self._unshown.items():
                self._show(code.more(count))
        self._unshown.clear()

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._found.values())

    def __len__(self) -> int:
        return len(self._found)

    def add(self, finding: Finding) -> None:
        cause = finding._replace(id="")  # in a panel, one line of a file may be a belief of several agents
        if cause in self._found:
            return
        self._found[cause] = finding
        self._counts[finding.code] += 1
        if self._counts[finding.code] > MOST_SHOWN and not self._shows_all:
            self._unshown[finding.code] += 1
        elif self._show:
            self._show(finding)


def abridged(findings: Iterable[Finding], most: int = MOST_LISTED) -> list[Finding]:
    """The first findings of each code, and then one that counts its others."""
    counts: Counter[Code] = Counter()
    kept = []
    for finding in findings:
        counts[finding.code] += 1
        if counts[finding.code] <= most:
            kept.append(finding)
    return kept + [code.more(count - most) for code, count in counts.items() if count > most]


def in_file_order(findings: Iterable[Finding]) -> list[Finding]:
    """Sorts findings about one file by their places."""

    def place(finding: Finding) -> tuple[int, int]:
        return (finding.origin.source.first_line, finding.origin.start) if finding.origin else (0, 0)

    return sorted(findings, key=place)


_collector: ContextVar[Findings | None] = ContextVar("collector", default=None)


def report(*findings: Finding) -> None:
    """Gives findings to the innermost collector. If there is none, they are logged."""
    collector = _collector.get()
    for finding in findings:
        if collector is None:
            _log(finding)
        else:
            collector.add(finding)


def passing_on() -> Findings:
    """A collector that also sends its findings where they would have gone without it."""
    outer = _collector.get()
    return Findings(_log) if outer is None else Findings(outer.add, shows_all=True)


def _log(finding: Finding) -> None:
    """How the library tells its host. A Python warning would not do, since `-W error` makes it an exception."""
    import logging

    logging.getLogger("clair_machine").warning("%s", finding)
