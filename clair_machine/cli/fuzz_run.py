"""The part of `clair fuzz` that runs a campaign, and prints and saves what it finds."""

from pathlib import Path
from typing import TYPE_CHECKING

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.base.json_values import Json, RawJson, json_text
from clair_machine.base.phrases import counted
from clair_machine.calculus.terms import Term
from clair_machine.cli import terminal
from clair_machine.cli.progress import Progress
from clair_machine.conformance.fuzzing.targets import Target, TargetError
from clair_machine.programs.semantics import Semantics

if TYPE_CHECKING:
    from clair_machine.conformance.fuzzing.campaign import Finding

TERMS = 10_000
SECONDS = 30


class FuzzRun:
    def __init__(
        self, target: Target, semantics: Semantics, seed: int, max_number: int | None, keep_going: bool, as_json: bool
    ) -> None:
        from clair_machine.conformance.fuzzing.campaign import Campaign

        self._campaign = Campaign(target, semantics, seed, max_number)
        self._label, self._semantics, self._seed = target.label, semantics, seed
        self._keep_going, self._as_json = keep_going, as_json
        self._saved: dict[Term, Path] = {}
        self._findings: list[Finding] = []

    def run(self, terms: int | None, save: str | None, replay: str | None) -> int:
        """Gives the exit status."""
        from clair_machine.conformance.fuzzing import saving

        campaign = self._campaign
        if save is not None:
            saving.make_folder(Path(save))
        if replay is not None:
            fills_it = save is not None and Path(save).resolve() == Path(replay).resolve()
            self._saved = saving.saved_in(Path(replay), campaign.examiner, may_be_empty=fills_it)
        total = (terms or TERMS) + len(self._saved)
        try:
            with Progress("terms", total) as progress:
                plan = terms or TERMS, None if terms else SECONDS, progress.advance, [*self._saved]
                for finding in campaign.each(*plan) if self._keep_going else filter(None, [campaign.first(*plan)]):
                    progress.give_way()
                    self._findings.append(finding)
                    self._tell(finding)
                    if save is not None and finding.fails_alone:
                        terminal.note(f"the term is saved as {name_of(saving.save(Path(save), finding.question))}")
        except ClairError as error:
            error.message += error.last_words if isinstance(error, TargetError) else ""
            error.message += f"\n  the seed was {self._seed}"
            raise
        self._conclude(total)
        if any(finding.failure for finding in self._findings):
            return terminal.BAD_INPUT
        return terminal.FAILURE if self._findings else terminal.SUCCESS

    def _tell(self, finding: "Finding") -> None:
        from clair_machine.conformance.fuzzing.reporting import account

        details = account(finding, self._label, self._semantics, terminal.width())
        if file := self._saved.get(finding.origin.term):
            details += f"\n  it was found by replaying {name_of(file)}"
        after = f"after {counted(finding.terms, 'term')}"
        if failure := finding.failure:
            message = f"{failure.message}\n{details}\n  that was {after}; the seed was {self._seed}"
            terminal.complain(ClairError(message, hint=failure.hint))
        elif not self._as_json:
            verdict = "is not deterministic" if len(finding.answers) > 1 else "differs"
            print(terminal.styled(f"{self._label} {verdict}, {after} (seed {self._seed})", "red"))
            print(details + "\n" * self._keep_going, flush=True)

    def _conclude(self, total: int) -> None:
        findings, tried = self._findings, self._campaign.tried
        went_on = self._keep_going or not findings
        if self._as_json:
            print(self._json())
        elif went_on:
            failures = sum(finding.failure is not None for finding in findings)
            counts = {"distinct difference": len(findings) - failures, "failure": failures}
            outcome = " and ".join(counted(count, noun) for noun, count in counts.items() if count) or "no difference"
            replayed = f", {min(len(self._saved), tried):,} of them replayed" * bool(self._saved)
            summary = f"{counted(tried, 'term')} tried{replayed} (seed {self._seed}): {outcome}"
            print(terminal.styled(summary, "red" if findings else "green"))
        if self._campaign.gave_up:
            terminal.note(f"the run stopped early, since {self._campaign.gave_up}")
        elif went_on and tried < total:
            terminal.note(f"the run stopped after {SECONDS} s; --terms {TERMS} tries them all, however long it takes")

    def _json(self) -> str:
        from clair_machine.conformance.fuzzing.reporting import as_json

        findings = self._findings
        members = {"ok": not findings, "terms": self._campaign.tried}
        first: dict[str, Json] = as_json(findings[0]) if findings else {"counterexample": None}
        if self._keep_going:
            first["findings"] = RawJson(f"[{','.join(json_text(as_json(finding)) for finding in findings)}]")
        return json_text(members | first)
