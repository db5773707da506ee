"""Replays recorded traces on this machine."""

from collections.abc import Iterator

from clair_machine.trace.comparing import Divergence, compare
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.records import Ending, StepRecord, Trace, records_of


def replay(recorded: Trace, engine: str | None = None, coverage: Coverage | None = None) -> Divergence | None:
    """Where the recorded trace, the first side, parts from this machine's run of its start term."""
    header = recorded.header
    latest = next(recorded.records)

    def theirs() -> Iterator[StepRecord | Ending]:
        nonlocal latest
        yield latest
        for latest in recorded.records:
            yield latest

    def in_full() -> bool:
        return isinstance(latest, StepRecord) and not (latest.after is None and latest.change is None)

    language = header.language
    # Any later step may hold a change, and only a detailed run can give ours.
    run = language.start(header.term, header.fuel, engine, detailed=in_full() or language.traits.records_changes)
    ours = Trace(header, records_of(language, run, in_full))
    return compare(Trace(header, theirs()), coverage.counting(ours) if coverage else ours)
