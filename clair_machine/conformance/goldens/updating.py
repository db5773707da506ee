"""Brings a golden up to date. What another producer computed is never replaced: this machine cannot remake it."""

import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from attrs import evolve

from clair_machine.base.errors import ClairError, LimitError
from clair_machine.base.files import name_for, name_of, writing
from clair_machine.base.json_values import json_text
from clair_machine.base.numbers import brief_text
from clair_machine.base.runs import Outcome
from clair_machine.base.strings import STRING
from clair_machine.conformance.goldens.cases import is_there
from clair_machine.conformance.goldens.checking import Finding, Status, check, refused, warnings_as_caveats
from clair_machine.conformance.goldens.salvage import salvaged
from clair_machine.conformance.goldens.settings import Settings, caveats_of_settings, header_for
from clair_machine.trace.caveats import Caveat, Kind
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.records import FORMAT, Header, record
from clair_machine.trace.writing import write_trace

_PRODUCER = re.compile(rb'"producer"\s*:\s*(?!\s|null)')
_OUR_NAME = re.compile(rf'\{{"format":"{FORMAT}","name":({STRING})')
_CHANGES = {Status.MISSING: "created", Status.DIFFERS: "updated", Status.MATCHES: "re-recorded"}


def updated(
    finding: Finding, settings: Settings, width: int = 80, *, prune: bool = False, force: bool = False
) -> Finding:
    """The finding as it stands afterwards. A golden that matches keeps its bytes, unless `force` is given."""
    if finding.status is Status.RENAMED:
        arrived = moved(finding, settings, width)
        if arrived.change is None:
            return arrived
        return after_move(arrived, updated(evolve(arrived, change=None), settings, force=force))
    if finding.status is Status.PASSED_OVER or (finding.ok and not force):
        return finding
    if finding.status is Status.ORPHANED and not prune:
        return finding
    return _attempt(finding, lambda: _mended(finding, settings, force))


def moved(finding: Finding, settings: Settings, width: int) -> Finding:
    """Moves the golden of a renamed program, and checks it in its new place."""

    def move() -> Finding:
        case, former = finding.case, finding.case.former
        assert former
        if is_there(case.golden):
            raise ClairError(f"{name_of(case.golden)} has appeared since the check began, so it is left as it is")
        shutil.move(former.golden, case.golden)
        if not has_producer(case.golden):
            _rename_trace(case.golden, name_for(case.program))
        arrived = check(case._replace(lacks=None), settings, width)
        return evolve(arrived, change=f"moved from {name_of(former.golden)}")

    return _attempt(finding, move)


def after_move(arrived: Finding, finding: Finding) -> Finding:
    """What became of a golden after it had moved, with both changes told."""
    return evolve(finding, change=", and ".join(filter(None, (arrived.change, finding.change))) or None)


def has_producer(path: Path) -> bool:
    """The bytes are searched, since the file may be damaged, in any encoding, or hold several traces."""
    return bool(_PRODUCER.search(path.read_bytes().replace(b"\0", b"")))


def _attempt(finding: Finding, action: Callable[[], Finding]) -> Finding:
    case = finding.case
    try:
        return action()
    except ClairError as error:
        if case.may_be_foreign:
            text = f"{name_of(case.program)} cannot be recorded: {error.message}"
            return Finding(case, Status.PASSED_OVER, caveats=(Caveat(Kind.NO_GOLDEN, text),))
        return refused(case, error)
    except OSError as error:
        message = f"cannot update {name_of(case.golden)}: {(error.strerror or str(error)).lower()}"
        return refused(case, ClairError(message))


def _rename_trace(path: Path, name: str) -> None:
    """Changes only the name in the header. A header that is not spelled as ours keeps its name, which does no harm."""
    with suppress(UnicodeDecodeError):
        text = path.read_bytes().decode()
        if found := _OUR_NAME.match(text):
            with writing(path) as stream:
                stream.write(text[: found.start(1)] + json_text(name) + text[found.end(1) :])


def _mended(finding: Finding, settings: Settings, force: bool) -> Finding:
    case, existed = finding.case, is_there(finding.case.golden)
    if existed and has_producer(case.golden):
        return _protected(finding)
    has_program = is_there(case.program)
    golden, was_compact = salvaged(case.golden, settle=has_program, force=force) if existed else (None, None)
    if golden and golden.producer is not None:
        return _protected(finding)
    if not has_program:
        case.golden.unlink()
        return Finding(case, Status.MATCHES, change="deleted")
    with warnings_as_caveats() as warnings:
        today = header_for(case, settings, golden, force=force)
    compact = settings.compact if force or was_compact is None else was_compact
    caveats = [*warnings, *caveats_of_settings(case, settings, today, compact)]
    if existed and golden is None:
        caveats.append(Caveat(Kind.SETTINGS_LOST, name_of(case.golden)))
    remarks = [*_new_settings(golden, was_compact, today, compact)] if force and golden else []
    return evolve(_written(finding, today, compact, remarks), caveats=tuple(caveats))


def _protected(finding: Finding) -> Finding:
    if not finding.ok:
        return evolve(finding, protected=True)
    advising_force = (Kind.FUEL_IGNORED, Kind.COMPACT_IGNORED, Kind.SEMANTICS_IGNORED, Kind.WORLD_IGNORED)
    others = [caveat for caveat in finding.caveats if caveat.kind not in advising_force]
    return evolve(finding, caveats=(*others, Caveat(Kind.FORCE_IGNORED, name_of(finding.case.golden))))


def _new_settings(golden: Header, was_compact: bool | None, today: Header, compact: bool) -> Iterator[str]:
    if today.fuel != golden.fuel:
        yield f"fuel {brief_text(today.fuel)}, was {brief_text(golden.fuel)}"
    if today.language.name != golden.language.name:
        yield f"semantics {today.language.name}, was {golden.language.name}"
    if (today.language.world or {}) != (golden.language.world or {}):
        yield "another world"
    if was_compact not in (None, compact):
        yield "compact, was full" if compact else "full, was compact"


def _written(finding: Finding, header: Header, compact: bool, remarks: list[str]) -> Finding:
    case, coverage = finding.case, Coverage()
    before = case.golden.read_bytes() if finding.ok else None
    with writing(case.golden) as stream:
        ending = write_trace(coverage.counting(record(header, compact=compact)), stream.write)
        if isinstance(error := ending.error, LimitError):
            raise LimitError(f"{name_of(case.program)}: {error.message}", hint=error.hint)
    if finding.ok and before == case.golden.read_bytes():
        return finding
    remarks = remarks if ending.outcome is Outcome.VALUE else [*remarks, ending.outcome.value]
    change = _CHANGES.get(finding.status, "repaired") + f" ({'; '.join(remarks)})" * bool(remarks)
    return Finding(case, Status.MATCHES, change=change, coverage=coverage)
