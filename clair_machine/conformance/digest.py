"""Which findings fail a suite, and what is told of them when it ends."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum

from clair_machine.seam.findings import Code, Finding, Severity

_MOST_KEPT = 5


class Strictness(Enum):
    """Its value is the option that asks for it."""

    LENIENT = ""
    STRICT = "--strict"
    ALL = "--strict-all"

    @classmethod
    def chosen(cls, strict: bool, strict_all: bool = False) -> "Strictness":
        if strict_all:
            return cls.ALL
        return cls.STRICT if strict else cls.LENIENT

    def objections(self, findings: Iterable[Finding]) -> list[Finding]:
        """Those of the findings that fail their case."""
        if self is Strictness.LENIENT:
            return []
        warnings = [finding for finding in findings if finding.severity is not Severity.NOTE]
        return [finding for finding in warnings if finding.code.fails_goldens or self is Strictness.ALL]


class Digest:
    """Counts findings by their codes. It keeps only the first few of each, since there may be millions."""

    def __init__(self, findings: Iterable[Finding] = ()) -> None:
        self._counts: Counter[Code] = Counter()
        self._kept: dict[Code, list[Finding]] = {}
        self.add(findings)

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self._counts[finding.code] += 1
            if self._counts[finding.code] <= _MOST_KEPT:
                self._kept.setdefault(finding.code, []).append(finding)

    def __iter__(self) -> Iterator[Finding]:
        """The first findings of each code, and then one that counts its others. A shared hint comes once, last."""
        for code, kept in self._kept.items():
            for at, finding in enumerate(kept, 1):
                is_repeated = at < len(kept) and kept[at].hint == finding.hint
                yield finding._replace(hint="") if is_repeated else finding
            others = self._counts[code] - len(kept)
            if others:
                yield code.more(others)

    def __str__(self) -> str:
        return "\n".join(f"{finding.severity}: {finding}" for finding in self)
