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
from clair_machine.conformance.goldens.cases import is_there, unchecked_file
from clair_machine.conformance.goldens.checking import Checked, Status, check, refused
from clair_machine.conformance.goldens.salvage import salvaged
from clair_machine.conformance.goldens.settings import OPTION_IGNORED, Settings, header_for, report_ignored
from clair_machine.seam.findings import Code, Findings, place_in
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.records import FORMAT, Header, record
from clair_machine.trace.writing import write_trace

_FORCE_IGNORED = Code("force-ignored", "`--force` left a golden alone, since it has a producer.", fails_goldens=True)
_SETTINGS_LOST = Code("settings-lost", "A golden whose header could not be read was written again.", fails_goldens=True)

_PRODUCER = re.compile(rb'"producer"\s*:\s*(?!\s|null)')
_OUR_NAME = re.compile(rf'\{{"format":"{FORMAT}","name":({STRING})')
_CHANGES = {Status.MISSING: "created", Status.DIFFERS: "updated", Status.MATCHES: "re-recorded"}


def updated(
    checked: Checked, settings: Settings, width: int = 80, *, prune: bool = False, force: bool = False
) -> Checked:
    """Mends a golden, and gives the verdict afterwards. One that matches keeps its bytes, unless `force` is given."""
    if checked.status is Status.RENAMED:
        arrived = moved(checked, settings, width)
        if arrived.change is None:
            return arrived
        return after_move(arrived, updated(evolve(arrived, change=None), settings, force=force))
    if checked.status is Status.PASSED_OVER or (checked.ok and not force):
        return checked
    if checked.status is Status.ORPHANED and not prune:
        return checked
    return _attempt(checked, lambda: _mended(checked, settings, force))


def accepted(checked: Checked, settings: Settings, shown: Header | None) -> Checked:
    """Records the very run that a review has shown, or deletes an orphan."""
    return _attempt(checked, lambda: _mended(checked, settings, False, shown))


def moved(checked: Checked, settings: Settings, width: int) -> Checked:
    """Moves the golden of a renamed program, and checks it in its new place."""

    def move() -> Checked:
        case, former = checked.case, checked.case.former
        assert former
        if is_there(case.golden):
            raise ClairError(f"{name_of(case.golden)} has appeared since the check began, so it is left as it is")
        shutil.move(former.golden, case.golden)
        if not has_producer(case.golden):
            _rename_trace(case.golden, name_for(case.program))
        arrived = check(case._replace(lacks=None), settings, width)
        return evolve(arrived, change=f"moved from {name_of(former.golden)}")

    return _attempt(checked, move)


def after_move(arrived: Checked, checked: Checked) -> Checked:
    """What became of a golden after it had moved, with both changes told."""
    return evolve(checked, change=", and ".join(filter(None, (arrived.change, checked.change))) or None)


def has_producer(path: Path) -> bool:
    """The bytes are searched, since the file may be damaged, in any encoding, or hold several traces."""
    return bool(_PRODUCER.search(path.read_bytes().replace(b"\0", b"")))


def _attempt(checked: Checked, action: Callable[[], Checked]) -> Checked:
    case = checked.case
    try:
        with Findings() as found:
            return action().with_findings(found)
    except ClairError as error:
        if case.may_be_foreign:
            finding = unchecked_file(case.program, f"cannot be recorded: {error.message}")
            return Checked(case, Status.PASSED_OVER, findings=(finding,))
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


def _mended(checked: Checked, settings: Settings, force: bool, shown: Header | None = None) -> Checked:
    case, existed = checked.case, is_there(checked.case.golden)
    if existed and has_producer(case.golden):
        return _protected(checked)
    has_program = is_there(case.program)
    golden, was_compact = salvaged(case.golden, settle=has_program, force=force) if existed else (None, None)
    if golden and golden.producer is not None:
        return _protected(checked)
    if not has_program:
        case.golden.unlink()
        return Checked(case, Status.MATCHES, change="deleted")
    today = shown or header_for(case, settings, golden, force=force)
    compact = settings.compact if force or was_compact is None else was_compact
    if settings.compact and not compact:
        report_ignored(case, "--compact", "is full")
    if existed and golden is None:
        _SETTINGS_LOST.report(
            "this damaged golden was written again without its fuel, semantics and world",
            place_in(name_of(case.golden)),
            "its header could not be read, so compare the new one with the one in version control",
        )
    remarks = [*_new_settings(golden, was_compact, today, compact)] if force and golden else []
    return _written(checked, today, compact, remarks)


def _protected(checked: Checked) -> Checked:
    if not checked.ok:
        return evolve(checked, protected=True)
    _FORCE_IGNORED.report(
        "this golden has a producer, so --force was ignored",
        place_in(name_of(checked.case.golden)),
        "this machine cannot remake another producer's trace, so only you can delete one",
    )
    # The hint of these is to use --force.
    return evolve(checked, findings=tuple(each for each in checked.findings if each.code != OPTION_IGNORED))


def _new_settings(golden: Header, was_compact: bool | None, today: Header, compact: bool) -> Iterator[str]:
    if today.fuel != golden.fuel:
        yield f"fuel {brief_text(today.fuel)}, was {brief_text(golden.fuel)}"
    if today.language.name != golden.language.name:
        yield f"semantics {today.language.name}, was {golden.language.name}"
    if (today.language.world or {}) != (golden.language.world or {}):
        yield "another world"
    if was_compact not in (None, compact):
        yield "compact, was full" if compact else "full, was compact"


def _written(checked: Checked, header: Header, compact: bool, remarks: list[str]) -> Checked:
    case, coverage = checked.case, Coverage()
    before = case.golden.read_bytes() if checked.ok else None
    with writing(case.golden) as stream:
        ending = write_trace(coverage.counting(record(header, compact=compact)), stream.write)
        if isinstance(error := ending.error, LimitError):
            raise LimitError(f"{name_of(case.program)}: {error.message}", hint=error.hint)
    if checked.ok and before == case.golden.read_bytes():
        return evolve(checked, findings=())  # those of the check were about its old settings
    remarks = remarks if ending.outcome is Outcome.VALUE else [*remarks, ending.outcome.value]
    change = _CHANGES.get(checked.status, "repaired")
    if remarks:
        change += f" ({'; '.join(remarks)})"
    return Checked(case, Status.MATCHES, change=change, coverage=coverage)
