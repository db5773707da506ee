"""Asks a person about each failure in turn, and updates the goldens that they accept."""

from collections.abc import Iterator
from contextlib import suppress
from textwrap import indent

from attrs import evolve

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.conformance.goldens.checking import Finding, Status, check
from clair_machine.conformance.goldens.settings import Settings, header_for
from clair_machine.conformance.goldens.updating import after_move, has_producer, moved, updated
from clair_machine.seam.findings import Findings
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import Console, View
from clair_machine.trace.caveats import Caveat, Kind, inflected
from clair_machine.trace.reading import read_traces

_EFFECTS = {
    Status.DIFFERS: "record the run as it is now",
    Status.MISSING: "record this run",
    Status.ORPHANED: "delete the golden",
    Status.RENAMED: "move the golden",
}
_CHOICES = ("accept", "reject", "skip", "quit")
_BUDGET = 60


def reviewed(findings: list[Finding], console: Console, settings: Settings, width: int) -> Iterator[Finding]:
    """Gives each finding as it stands after the person's decision. Only accepting changes a file."""
    review = _Review(console, settings, width)
    findings = [*map(_with_protection, findings)]
    total, number = sum(map(_is_open, findings)), 0
    for finding in findings:
        number += _is_open(finding)
        yield review.decided(finding, f"[{number:,} of {total:,}]")


class _Review:
    def __init__(self, console: Console, settings: Settings, width: int) -> None:
        self._console, self._settings, self._width = console, settings, width
        self._has_quit = False

    def decided(self, finding: Finding, counter: str) -> Finding:
        if not _is_open(finding):
            return finding
        if (choice := self._choice(finding, counter)) != "accept":
            if finding.case.may_be_foreign:
                caveat = Caveat(Kind.NO_GOLDEN, name_of(finding.case.program))
                return Finding(finding.case, Status.PASSED_OVER, caveats=(caveat,))
            return evolve(finding, decision="rejected" if choice == "reject" else "skipped")
        now = check(finding.case, self._settings, self._width)
        if (now.status, now.account, now.cause) != (finding.status, finding.account, finding.cause):
            self._console.say("the files have changed since they were checked, so nothing was written")
            return self.decided(_with_protection(now), counter)
        if finding.status is not Status.RENAMED:
            return updated(finding, self._settings, prune=True)
        arrived = moved(finding, self._settings, self._width)
        return after_move(arrived, self.decided(_with_protection(evolve(arrived, change=None)), counter))

    def _choice(self, finding: Finding, counter: str) -> str:
        if self._has_quit:
            return "skip"
        cause = f"\n  it {inflected(finding.cause, 1)}" * bool(finding.cause)
        self._console.say(f"\n{counter} {finding.account}{cause}{self._preview(finding)}")
        while True:
            typed = self._console.ask(f"[a]ccept ({_EFFECTS[finding.status]}), [r]eject, [s]kip or [q]uit? ")
            word = "quit" if typed is None else typed.strip().lower()
            if choice := next((choice for choice in _CHOICES if word and choice.startswith(word)), None):
                self._has_quit = choice == "quit"
                return choice

    def _preview(self, finding: Finding) -> str:
        """How the run ends now, which is what accepting would record."""
        if finding.status not in (Status.MISSING, Status.DIFFERS):
            return ""
        view = View(max(self._width - 4, 30), _BUDGET)
        try:
            with Findings():  # recording gives the findings
                golden = next(read_traces(finding.case.golden)).header if finding.status is Status.DIFFERS else None
                header = header_for(finding.case, self._settings, golden)
                result = header.language.start(header.term, header.fuel).finish()
            ending, _ = Narrator(header.language, view).verdict_and_culprit(result)
            return "\n" + indent(f"now: {ending}\n{indent(header.language.show(result.term, view), '  ')}", "  ")
        except ClairError as error:
            return "\n" + indent(str(error), "  ")


def _is_open(finding: Finding) -> bool:
    return finding.status in _EFFECTS and not finding.protected


def _with_protection(finding: Finding) -> Finding:
    with suppress(OSError):  # accepting reports it
        if finding.status in (Status.DIFFERS, Status.ORPHANED) and has_producer(finding.case.golden):
            return evolve(finding, protected=True)
    return finding
