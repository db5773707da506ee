"""How `diff`, `conform` and `golden` print what they found."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.files import is_one_of, name_of
from clair_machine.base.json_values import Json, compact
from clair_machine.base.phrases import counted, inflected
from clair_machine.cli import terminal
from clair_machine.cli.progress import Progress
from clair_machine.cli.reporter import warn
from clair_machine.conformance import annotations
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.digest import Digest, Strictness
from clair_machine.seam import table
from clair_machine.seam.findings import Finding, abridged
from clair_machine.trace.coverage import Coverage

if TYPE_CHECKING:
    from clair_machine.conformance.junit import Suite

junit = click.option("--junit", metavar="FILE", help="Also write the results as JUnit XML.")
coverage = click.option("--coverage", is_flag=True, help="Show which rules fired, and which never did.")
strict = click.option("--strict", is_flag=True, help="Fail, with status 1, if a warning puts the comparison in doubt.")


class Compared(NamedTuple):
    """The verdict on one trace, as plain data that a worker process can send."""

    group: str
    """The file or the folder that holds it."""
    name: str
    step: int | None
    """Where the traces diverge, if they do."""
    account: str
    place: Place
    shortfalls: tuple[str, ...]
    """What was not compared."""
    findings: Sequence[Finding]
    remarks: Sequence[Finding] = ()
    """Findings that never fail it."""
    coverage: Coverage | None = None
    is_bad_input: bool = False
    renamed_from: str | None = None


class Tally:
    """Sends each verdict to JSON, JUnit and GitHub, and keeps what the command has to say at the end."""

    def __init__(self, strictness: Strictness, as_json: bool) -> None:
        self.strictness, self.as_json = strictness, as_json
        self.suite: Suite | None = None
        self.rules = Coverage()
        self._digest = Digest()
        self._objections = 0
        self._shortfalls: Counter[str] = Counter()

    @property
    def fails(self) -> bool:
        return self._objections > 0

    @property
    def needs_accounts(self) -> bool:
        """Whether anything will show a divergence in words."""
        return not self.as_json or self.suite is not None or annotations.are_wanted()

    def add(self, verdict: Compared, progress: Progress) -> None:
        findings = [*verdict.findings, *verdict.remarks]
        self._digest.add(findings)
        objection = self._objection(verdict.findings)
        if verdict.step is None:
            self._shortfalls.update(verdict.shortfalls)
        if verdict.coverage:
            self.rules.add(verdict.coverage)
        kind: Literal["failure", "error"] | None = None
        if verdict.is_bad_input:
            kind = "error"
        elif verdict.step is not None or objection:
            kind = "failure"
        if self.suite:
            self.suite.add(verdict.group, verdict.name, kind, verdict.account or objection, str(Digest(findings)))
        if self.as_json:
            progress.print(_json_line(verdict.name, not kind, verdict.step, findings, verdict.renamed_from))
        if kind:
            self.annotate(verdict.account or objection, verdict.place)

    def add_of_files(self, findings: Iterable[Finding]) -> None:
        """Takes findings about files that are no case. In JUnit, one that fails is a case of its own."""
        for finding in findings:
            file, objection = finding.file or "", self._objection([finding])
            self._digest.add([finding])
            if self.as_json:
                print(_json_line(file, not objection, None, [finding]))
            if objection:
                self.annotate(objection, Place(file))
            if self.suite and objection:
                self.suite.add("clair", file, "failure", objection)
            elif self.suite:
                self.suite.warnings.append(str(Digest([finding])))

    def _objection(self, findings: Sequence[Finding]) -> str:
        """Counts the findings that fail a case, and gives them as text."""
        objections = self.strictness.objections(findings)
        self._objections += len(objections)
        return str(Digest(objections)) if objections else ""

    def annotate(self, failure: str, place: Place | None) -> None:
        """Tells GitHub Actions of a failure. It reads standard error too, which keeps the lines of JSON apart."""
        if annotations.are_wanted():
            title = f"clair {click.get_current_context().info_name}"
            print(annotations.annotation(title, failure, place), file=sys.stderr if self.as_json else sys.stdout)

    @contextmanager
    def annotating_errors(self) -> Iterator[None]:
        try:
            yield
        except ClairError as error:
            self.annotate(str(error), Place.of(error))
            raise

    def show_coverage(self) -> None:
        for text in self.rules.tables():
            (terminal.note if self.as_json else print)(text + "\n")

    def warn(self) -> None:
        for finding in self._digest:
            warn(finding)

    def summarise(self, summary: str, failed: int) -> None:
        if self.fails:
            summary += f"; {self.strictness.value} fails on {counted(self._objections, 'warning')}"
        lines = [f"{count:,} {inflected(sentence, count)}" for sentence, count in self._shortfalls.items()]
        print(terminal.styled("\n".join([summary, *lines]), "red" if failed or self.fails else "green"))


def report(results: Iterable[Compared], tally: Tally) -> int:
    """Prints each verdict as it comes, and gives the exit status."""
    total, failed = 0, 0
    with tally.annotating_errors(), Progress("traces") as progress:
        for verdict in results:
            total += 1
            failed += verdict.step is not None
            if verdict.step is not None and not tally.as_json:
                progress.print(verdict.account + "\n")
            tally.add(verdict, progress)
            progress.advance()
    tally.show_coverage()
    tally.warn()
    if not tally.as_json:
        outcome = f"{failed:,} different" if failed else "no difference"
        tally.summarise(f"{counted(total, 'trace')} compared: {outcome}", failed)
    return terminal.FAILURE if failed or tally.fails else terminal.SUCCESS


def _json_line(name: str, ok: bool, step: int | None, findings: list[Finding], renamed_from: str | None = None) -> str:
    members: dict[str, Json] = {"name": name, "ok": ok, "step": step}
    if renamed_from is not None:
        members["renamed_from"] = renamed_from
    if findings:
        members["findings"] = [finding.json() for finding in abridged(findings)]
    return compact(members)


def junit_suite(path: str | None, name: str, inputs: Iterable[str] = ()) -> AbstractContextManager["Suite | None"]:
    if path is None:
        return nullcontext()
    from clair_machine.conformance import junit

    if Path(path).is_file() and (path.endswith((".jsonl", ".toml", *table.suffixes())) or is_one_of(path, inputs)):
        raise ClairError(
            f"{name_of(path)} looks like an input, and would be lost", hint="name another file after --junit"
        )
    return junit.junit_suite(path, name)
