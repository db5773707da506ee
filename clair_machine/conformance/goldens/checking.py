"""Holds one program against its golden."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto

from attrs import evolve, field, frozen

from clair_machine.base.errors import ClairError, clipped, printable
from clair_machine.base.files import name_of
from clair_machine.base.json_values import first_difference
from clair_machine.base.runs import Outcome
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.conformance.goldens.settings import Settings, caveats_of_settings, header_for
from clair_machine.seam.findings import Findings
from clair_machine.trace.caveats import Caveat, Kind
from clair_machine.trace.comparing import Divergence
from clair_machine.trace.coverage import Coverage
from clair_machine.trace.extent import Watch, shortfalls
from clair_machine.trace.reading import read_traces
from clair_machine.trace.records import Ending, Header, StepRecord
from clair_machine.trace.replay import replay
from clair_machine.trace.reporting import describe

_OUT_OF_FUEL = "{golden runs|goldens run} out of fuel, so the rest of {its run|their runs} was not compared"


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
class Finding:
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
    caveats: tuple[Caveat, ...] = ()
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


def check(case: Case, settings: Settings, width: int = 80) -> Finding:
    """Writes nothing. Bad input is a finding like any other."""
    try:
        if not is_there(case.program):
            return Finding(case, Status.ORPHANED, account=f"{name_of(case.golden)} has no program", step=0)
        if not is_there(case.golden):
            if case.former and is_there(case.former.golden):
                account = f"{name_of(case.program)} was renamed, and its golden is still {name_of(case.former.golden)}"
                return Finding(case, Status.RENAMED, account=account, step=0)
            return Finding(case, Status.MISSING, account=f"{name_of(case.program)} has no golden", step=0)
        return _compared(case, settings, width)
    except ClairError as error:
        return refused(case, error)


def refused(case: Case, error: ClairError) -> Finding:
    """A limit that a run passes has no place in a text, and among many programs it needs one."""
    placed = error.origin or name_of(case.folder / case.stem) in error.message
    account = str(error) if placed else f"{name_of(case.program)}: {error}"
    return Finding(case, Status.BAD_INPUT, account=account, place=Place.of(error))


@contextmanager
def warnings_as_caveats() -> Iterator[dict[Caveat, None]]:
    """Gathers the notices that reading a program gives, each once and in order."""
    heard: dict[Caveat, None] = {}
    with Findings(lambda notice: heard.setdefault(Caveat(Kind.PROGRAM_WARNING, str(notice)))):
        yield heard


def _compared(case: Case, settings: Settings, width: int) -> Finding:
    traces = read_traces(case.golden)
    watch = Watch(next(traces))
    recorded, coverage = watch.trace.header, Coverage()
    with warnings_as_caveats() as warnings:
        today = header_for(case, settings, recorded)
    setting = _changed_setting(recorded, today)
    if setting or today.term != recorded.term:
        divergence: Divergence | None = Divergence(0, (_start(recorded), _start(today)))
    else:
        divergence = replay(watch.trace, coverage=coverage)
    ending = watch.ending() if divergence else None
    if next(traces, None):
        raise ClairError(f"{name_of(case.golden)} holds more than one trace, but a golden is the run of one program")
    caveats = (*warnings, *watch.caveats(), *caveats_of_settings(case, settings, today, watch.is_compact))
    if divergence is None or ending is None:
        uncompared = shortfalls(watch) + (_OUT_OF_FUEL,) * watch.ended_as(Outcome.OUT_OF_FUEL)
        return Finding(case, Status.MATCHES, shortfalls=uncompared, caveats=caveats, coverage=coverage)
    if setting:
        cause = f"{{was|were}} recorded with another {setting}"
        account = f"{printable(case.name)}: diverges at step 0\n  the golden was recorded with another {setting}"
    else:
        cause = _where(divergence) + _result(ending, today)
        account = describe(evolve(today, name=case.name), divergence, ("golden", "now"), width)
    return Finding(case, Status.DIFFERS, cause, account, divergence.step, caveats=caveats, coverage=coverage)


def _start(header: Header) -> StepRecord:
    return StepRecord(0, None, None, header.term)


def _changed_setting(recorded: Header, today: Header) -> str | None:
    if recorded.language.name != today.language.name:
        return "semantics than the program declares"
    # An edited program may ask for other parts of its world, and then the edit is the cause to name.
    if (recorded.language.world or {}) != (today.language.world or {}) and recorded.term == today.term:
        return "world than the program's world file holds"
    return None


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
