"""Holds one program against its golden."""

from collections.abc import Iterable
from enum import Enum, auto

from attrs import evolve, field, frozen

from clair_machine.base.errors import ClairError, clipped, printable
from clair_machine.base.files import name_of
from clair_machine.base.json_values import excerpt, first_difference
from clair_machine.base.runs import Outcome
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.conformance.goldens.settings import Settings, header_for, report_ignored
from clair_machine.seam.findings import Finding, Findings, place_in, report
from clair_machine.trace.comparing import Divergence
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.extent import Watch, shortfalls, watched
from clair_machine.trace.records import Ending, Header, StepRecord
from clair_machine.trace.replay import replay
from clair_machine.trace.reporting import describe

_OUT_OF_FUEL = "{golden runs|goldens run} out of fuel, so the rest of {its run|their runs} was not compared"
_KEYS_SHOWN = 10


class Status(Enum):
    MATCHES = auto()
    DIFFERS = auto()
    MISSING = auto()
    ORPHANED = auto()
    RENAMED = auto()
    BAD_INPUT = auto()
    PASSED_OVER = auto()
    """The file turned out to be no program, so it is no case."""


@frozen
class Checked:
    """The verdict on one case."""

    case: Case
    status: Status
    cause: str = ""
    """What goldens that differ in the same way have in common. `{one|many}` gives a word in both numbers."""
    account: str = ""
    """The failure in full."""
    step: int | None = None
    """Where the golden and the program's run diverge."""
    shortfalls: tuple[str, ...] = ()
    """What was not compared, although the golden matches."""
    findings: tuple[Finding, ...] = ()
    change: str | None = None
    """What an update did about it."""
    protected: bool = False
    """Whether an update left it alone for its producer."""
    decision: str | None = None
    """Whether it was "rejected" or "skipped" in a review."""
    place: Place | None = None
    """Where the bad input is."""
    coverage: Coverage = field(factory=Coverage)

    @property
    def ok(self) -> bool:
        return self.status is Status.MATCHES

    def with_findings(self, findings: Iterable[Finding]) -> "Checked":
        """Adds findings, each once. One that has no place is about the program."""
        program = place_in(name_of(self.case.program))
        placed = [finding._replace(origin=finding.origin or program) for finding in findings]
        return evolve(self, findings=tuple(dict.fromkeys([*self.findings, *placed])))


def check(case: Case, settings: Settings, width: int = 80) -> Checked:
    """Holds a program against its golden, and writes nothing. Bad input is a verdict like any other."""
    with Findings() as found:
        try:
            checked = _checked(case, settings, width)
        except ClairError as error:
            checked = refused(case, error)
    return checked.with_findings(found)


def _checked(case: Case, settings: Settings, width: int) -> Checked:
    if not is_there(case.program):
        return Checked(case, Status.ORPHANED, account=f"{name_of(case.golden)} has no program", step=0)
    if is_there(case.golden):
        return _compared(case, settings, width)
    if case.former and is_there(case.former.golden):
        account = f"{name_of(case.program)} was renamed, and its golden is still {name_of(case.former.golden)}"
        return Checked(case, Status.RENAMED, account=account, step=0)
    return Checked(case, Status.MISSING, account=f"{name_of(case.program)} has no golden", step=0)


def refused(case: Case, error: ClairError) -> Checked:
    """A limit that a run passes has no place in a text, and among many programs it needs one."""
    placed = error.origin or name_of(case.folder / case.stem) in error.message
    account = str(error) if placed else f"{name_of(case.program)}: {error}"
    return Checked(case, Status.BAD_INPUT, account=account, place=Place.of(error))


def _compared(case: Case, settings: Settings, width: int) -> Checked:
    traces = watched(case.golden)
    watch = next(traces)
    recorded, coverage = watch.trace.header, Coverage()
    today = header_for(case, settings, recorded)
    setting = _changed_setting(recorded, today)
    if setting or today.term != recorded.term:
        divergence: Divergence | None = Divergence(0, (_start(recorded), _start(today)))
    else:
        divergence = _replayed(watch, today, coverage)
    ending = watch.ending() if divergence else None
    if next(traces, None):
        raise ClairError(f"{name_of(case.golden)} holds more than one trace, but a golden is the run of one program")
    report(*watch.findings())
    if settings.compact and not watch.is_compact:
        report_ignored(case, "--compact", "is full")
    if divergence is None or ending is None:
        uncompared = shortfalls(watch)
        if watch.ended_as(Outcome.OUT_OF_FUEL):
            uncompared += (_OUT_OF_FUEL,)
        return Checked(case, Status.MATCHES, shortfalls=uncompared, coverage=coverage)
    if setting:
        cause = f"{{was|were}} recorded with another {setting}"
        lines = [f"{printable(case.name)}: diverges at step 0", f"  the golden was recorded with another {setting}"]
    else:
        cause = _where(divergence) + _result(ending, today)
        lines = [describe(evolve(today, name=case.name), divergence, ("golden", "now"), width)]
    account = "\n".join(lines + _changes_of_world(case, recorded, today))
    return Checked(case, Status.DIFFERS, cause, account, divergence.step, coverage=coverage)


def _replayed(watch: Watch, today: Header, coverage: Coverage) -> Divergence | None:
    """Runs the golden's own copy of the program, since its steps may hold line numbers that a comment has moved."""
    with Findings() as heard:
        divergence = replay(watch.trace, coverage=coverage)
    report(*(finding for finding in heard if finding.origin is None))
    if any(finding.origin for finding in heard):  # only the program's own run can place them in its file
        today.language.start(today.term, today.fuel).finish()
    return divergence


def _start(header: Header) -> StepRecord:
    return StepRecord(0, None, None, header.term)


def _changed_setting(recorded: Header, today: Header) -> str | None:
    if recorded.language.name != today.language.name:
        return "semantics than the program declares"
    # An edited program may ask for other parts of its world, and then the edit is the cause to name.
    if (recorded.language.world or {}) != (today.language.world or {}) and recorded.term == today.term:
        return "world than the program's world file holds"
    return None


def _changes_of_world(case: Case, recorded: Header, today: Header) -> list[str]:
    """The lines that name each changed part of the world, such as an answer."""
    old, new = recorded.language.world or {}, today.language.world or {}
    changes = [(key, excerpt(old[key]), excerpt(new[key])) for key in old if key in new and old[key] != new[key]]
    # A world may hold only what the run asked for, so these can be mere consequences of the changes above.
    changes += [(key, excerpt(old[key]), "not used") for key in old if key not in new]
    changes += [(key, "not used", excerpt(new[key])) for key in new if key not in old]
    if not (changes and case.world and is_there(case.world)):
        return []
    lines = [f"    {clipped(key)}: was {was}, now {now}" for key, was, now in changes[:_KEYS_SHOWN]]
    if len(changes) > _KEYS_SHOWN:
        lines.append(f"    and {len(changes) - _KEYS_SHOWN:,} more")
    return [f"  what the run takes from {name_of(case.world)}", *lines]


def _where(divergence: Divergence) -> str:
    if divergence.step == 0:
        return "{starts|start} from a program that has since changed"
    rules = [side.rule for side in divergence.sides if isinstance(side, StepRecord)]
    if not rules:
        return "{differs|differ} only in the ending"
    rule = next(filter(None, rules), None)
    return "first {differs|differ} at " + (f"`{clipped(rule)}`" if rule else "a step that this machine lacks")


def _result(recorded: Ending, today: Header) -> str:
    result = today.language.start(today.term, today.fuel).finish()
    if (result.outcome, result.cause) != (recorded.outcome, recorded.cause or result.cause):
        return "; {its outcome has|their outcomes have} changed"
    if recorded.term is None and recorded.answer is None:
        return ""
    if recorded.answer is None:
        unchanged = recorded.term == result.term
    else:
        unchanged = first_difference(recorded.answer, today.language.answer(result)) is None
    if unchanged:
        return "; {its result is|their results are} unchanged"
    return "; {its result has|their results have} changed"
