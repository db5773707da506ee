"""Replays recorded traces on this machine."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from clair_machine.errors import ClairError
from clair_machine.files import STANDARD_STREAM, name_of
from clair_machine.trace.comparing import Divergence, compare
from clair_machine.trace.records import Ending, StepRecord, Trace, engine_for, records_of


def replay(recorded: Trace, engine: str | None = None) -> Divergence | None:
    """Where the recorded trace, the first side, parts from this machine's run of its start term."""
    header = recorded.header
    latest = next(recorded.records)

    def theirs() -> Iterator[StepRecord | Ending]:
        nonlocal latest
        yield latest
        for latest in recorded.records:
            yield latest

    def holds_term() -> bool:
        return isinstance(latest, StepRecord) and latest.after is not None

    run = header.semantics.start(header.term, header.fuel, engine or engine_for(every_term=holds_term()))
    return compare(Trace(header, theirs()), Trace(header, records_of(run, holds_term)))


def trace_files(paths: Iterable[str]) -> list[str | Path]:
    """The paths, with each folder replaced by the `.jsonl` files beneath it."""
    files: list[str | Path] = []
    for path in paths:
        if path == STANDARD_STREAM or not Path(path).is_dir():
            files.append(path)
        elif found := sorted(file for file in Path(path).rglob("*.jsonl") if not file.is_dir()):
            files += found
        else:
            raise ClairError(f"{name_of(path)} holds no .jsonl file, so there is nothing to compare")
    return files
