"""Asks a person about each failure in turn, and updates the goldens that they accept."""

from collections.abc import Iterator
from contextlib import suppress
from textwrap import indent

from attrs import evolve

from clair_machine.base.phrases import inflected
from clair_machine.conformance.digest import Digest
from clair_machine.conformance.goldens.cases import unchecked_file
from clair_machine.conformance.goldens.checking import Checked, Status, check
from clair_machine.conformance.goldens.proposals import outcomes, proposal_for
from clair_machine.conformance.goldens.settings import Settings
from clair_machine.conformance.goldens.updating import accepted, after_move, has_producer, moved
from clair_machine.seam.findings import Findings
from clair_machine.seam.options import Console

_EFFECTS = {
    Status.DIFFERS: "record the run as it is now",
    Status.MISSING: "record this run",
    Status.ORPHANED: "delete the golden",
    Status.RENAMED: "move the golden",
}
_CHOICES = ("accept", "reject", "skip", "quit")


def reviewed(results: list[Checked], console: Console, settings: Settings, width: int) -> Iterator[Checked]:
    """Gives each verdict as it stands after the person's decision. Only accepting changes a file."""
    review = _Review(console, settings, width)
    results = [*map(_with_protection, results)]
    total, number = sum(map(_is_open, results)), 0
    for checked in results:
        number += _is_open(checked)
        yield review.decided(checked, f"[{number:,} of {total:,}]")


class _Review:
    def __init__(self, console: Console, settings: Settings, width: int) -> None:
        self._console, self._settings, self._width = console, settings, width
        self._has_quit = False

    def decided(self, checked: Checked, counter: str) -> Checked:
        if not _is_open(checked):
            return checked
        if self._has_quit:
            return _declined(checked, "skip")
        # The files may have been edited during the earlier questions, so they are read again.
        case = checked.case
        with Findings() as found:
            shown = proposal_for(case, self._settings)
            checked = _with_protection(check(case, self._settings, self._width))
            if not _is_open(checked):
                return checked
            preview = outcomes(checked, shown, self._width)
        checked = checked.with_findings(found)
        choice = self._choice(checked, counter, preview)
        if choice != "accept":
            return _declined(checked, choice)
        with Findings():  # they were shown
            has_changed = proposal_for(case, self._settings) != shown
        if has_changed:
            self._console.say("the files have changed since they were shown, so nothing was written")
            return self.decided(checked, counter)
        if checked.status is not Status.RENAMED:
            return accepted(checked, self._settings, shown.today).with_findings(found)
        arrived = moved(checked, self._settings, self._width)
        return after_move(arrived, self.decided(_with_protection(evolve(arrived, change=None)), counter))

    def _choice(self, checked: Checked, counter: str, preview: list[str]) -> str:
        cause = inflected(checked.cause, 1)
        details = [] if cause in checked.account else [f"it {cause}"]
        details += [*preview, *str(Digest(checked.findings)).splitlines()]
        self._console.say("\n".join(["", f"{counter} {checked.account}", *(indent(text, "  ") for text in details)]))
        while True:
            typed = self._console.ask(f"[a]ccept ({_EFFECTS[checked.status]}), [r]eject, [s]kip or [q]uit? ")
            word = "quit" if typed is None else typed.strip().lower()
            for choice in _CHOICES:
                if word and choice.startswith(word):
                    self._has_quit = choice == "quit"
                    return choice


def _declined(checked: Checked, choice: str) -> Checked:
    if checked.case.may_be_foreign:
        return Checked(checked.case, Status.PASSED_OVER, findings=(unchecked_file(checked.case.program),))
    return evolve(checked, decision="rejected" if choice == "reject" else "skipped")


def _is_open(checked: Checked) -> bool:
    return checked.status in _EFFECTS and not checked.protected


def _with_protection(checked: Checked) -> Checked:
    with suppress(OSError):  # accepting reports it
        if checked.status in (Status.DIFFERS, Status.ORPHANED) and has_producer(checked.case.golden):
            return evolve(checked, protected=True)
    return checked
