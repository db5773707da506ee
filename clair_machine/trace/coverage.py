"""Which rules this machine used, and which it did not."""

from collections import Counter
from collections.abc import Iterator

from clair_machine.base.tables import side_by_side
from clair_machine.seam.table import language_named
from clair_machine.trace.records import Ending, StepRecord, Trace


class Coverage:
    """Counts the uses of each rule, by the name of its language."""

    def __init__(self) -> None:
        self._tallies: dict[str, Counter[str]] = {}

    def counting(self, trace: Trace) -> Trace:
        """The same trace. Each of its steps is counted as it is read."""
        tally = self._tallies.setdefault(trace.header.language.name, Counter())

        def counted() -> Iterator[StepRecord | Ending]:
            for record in trace.records:
                if isinstance(record, StepRecord) and record.rule:
                    tally.update((record.rule, *(record.context or ())))
                yield record

        return Trace(trace.header, counted())

    def add(self, other: "Coverage") -> None:
        for name, tally in other._tallies.items():
            self._tallies.setdefault(name, Counter()).update(tally)

    def tables(self) -> list[str]:
        """One for each language that was met."""
        return [_table(name, tally) for name, tally in self._tallies.items()]


def _table(language: str, tally: Counter[str]) -> str:
    rules = language_named(language).rules
    names = sorted(rules, key=lambda name: (not tally[name], rules[name].is_context))
    rows = [("rule", "kind", "fired")]
    for name in names:
        kind = "context" if rules[name].is_context else "computation"
        rows.append((name, kind, f"{tally[name]:,}" if tally[name] else "never"))
    lines = [f"  {line}" for line in side_by_side(list(zip(*rows, strict=True)), right=[2])]
    fired_rules = sum(tally[name] > 0 for name in names)
    return "\n".join([f"{fired_rules} of the {len(names)} rules of the {language} semantics fired", *lines])
