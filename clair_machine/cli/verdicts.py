"""How `diff`, `conform` and `golden` print what they found."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.files import is_one_of, name_of
from clair_machine.base.phrases import counted
from clair_machine.cli import terminal
from clair_machine.cli.progress import Progress
from clair_machine.cli.reporter import warn
from clair_machine.conformance import annotations
from clair_machine.conformance.annotations import Place
from clair_machine.seam import table
from clair_machine.trace.caveats import Caveat, Caveats, inflected
from clair_machine.trace.coverage import Coverage

if TYPE_CHECKING:
    from clair_machine.conformance.junit import Suite

junit = click.option("--junit", metavar="FILE", help="Also write the results as JUnit XML.")
coverage = click.option("--coverage", is_flag=True, help="Show which rules fired, and which never did.")
strict = click.option("--strict", is_flag=True, help="Make every notice a failure, with status 1.")

_encode = json.JSONEncoder(ensure_ascii=False).encode


class Compared(NamedTuple):
    """The verdict on one trace, as plain data that a worker process can send."""

    name: str
    step: int | None
    """Where the traces diverge, if they do."""
    account: str
    place: Place
    shortfalls: tuple[str, ...]
    """What was not compared."""
    caveats: tuple[Caveat, ...]
    coverage: Coverage | None = None


class Tally:
    """What a command has to say at the end, besides its verdicts."""

    def __init__(self, strict: bool, as_json: bool) -> None:
        self.strict, self.as_json = strict, as_json
        self.caveats = Caveats()
        self.shortfalls: Counter[str] = Counter()

    @property
    def fails(self) -> bool:
        return self.strict and bool(self.caveats)

    def objection(self, caveats: tuple[Caveat, ...]) -> str:
        """Counts the caveats of one case. If they make it fail, this gives the reason."""
        self.caveats.add(*caveats)
        return str(Caveats(caveats)) if self.strict and caveats else ""

    def add_of_folder(self, suite: "Suite | None", *caveats: Caveat) -> None:
        """Counts caveats that belong to no case. If they fail, they are a case of their own in the JUnit report."""
        if objection := self.objection(caveats):
            self.annotate(objection, None)
            if suite:
                suite.add("clair", "folder", "failure", objection)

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

    def warn(self) -> None:
        for notice in self.caveats.notices():
            warn(notice)

    def summarise(self, summary: str, failed: int) -> None:
        if self.fails:
            summary += f"; --strict fails on {counted(len(self.caveats), 'warning')}"
        lines = [f"{count:,} {inflected(sentence, count)}" for sentence, count in self.shortfalls.items()]
        print(terminal.styled("\n".join([summary, *lines]), "red" if failed or self.fails else "green"))


def needs_accounts(as_json: bool, suite: "Suite | None" = None) -> bool:
    """Whether anything will show a divergence in words."""
    return not as_json or suite is not None or annotations.are_wanted()


def report(
    results: Iterable[Compared],
    tally: Tally,
    suite: "Suite | None" = None,
    rules: Coverage | None = None,
) -> int:
    """Prints each verdict as it comes, and gives the exit status."""
    total, failed, as_json = 0, 0, tally.as_json
    with tally.annotating_errors(), Progress("traces") as progress:
        for name, step, account, place, shortfalls, caveats, coverage in results:
            total += 1
            failed += step is not None
            if shortfalls and step is None:
                tally.shortfalls.update(shortfalls)
            if rules and coverage:
                rules.add(coverage)
            objection = tally.objection(caveats)
            ok = step is None and not objection
            if suite:
                suite.add(place.file, name, None if ok else "failure", account or objection)
            if as_json:
                progress.print(json_verdict(name, ok, step))
            elif step is not None:
                progress.print(account + "\n")
            if not ok:
                tally.annotate(account or objection, place)
            progress.advance()
    show_coverage(rules, as_json)
    tally.warn()
    if not as_json:
        outcome = f"{failed:,} different" if failed else "no difference"
        tally.summarise(f"{counted(total, 'trace')} compared: {outcome}", failed)
    return terminal.FAILURE if failed or tally.fails else terminal.SUCCESS


def json_verdict(name: str, ok: bool, step: int | None, renamed_from: str | None = None) -> str:
    members = f'"name":{_encode(name)},"ok":{"true" if ok else "false"},"step":{"null" if step is None else step}'
    return f"{{{members}}}" if renamed_from is None else f'{{{members},"renamed_from":{_encode(renamed_from)}}}'


def show_coverage(rules: Coverage | None, as_json: bool) -> None:
    for text in rules.tables() if rules else ():
        (terminal.note if as_json else print)(text + "\n")


def junit_suite(path: str | None, name: str, inputs: Iterable[str] = ()) -> AbstractContextManager["Suite | None"]:
    if path is None:
        return nullcontext()
    from clair_machine.conformance import junit

    if Path(path).is_file() and (path.endswith((".jsonl", ".toml", *table.suffixes())) or is_one_of(path, inputs)):
        raise ClairError(
            f"{name_of(path)} looks like an input, and would be lost", hint="name another file after --junit"
        )
    return junit.junit_suite(path, name)
