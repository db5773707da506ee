"""`clair golden`: checks and records the traces that are kept beside programs."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.base.phrases import counted
from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.cli import inputs, options, terminal, verdicts, workers
from clair_machine.cli.options import count
from clair_machine.cli.progress import Progress
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.goldens.cases import Case
from clair_machine.conformance.goldens.checking import Finding, Status, check
from clair_machine.conformance.goldens.selecting import contents_of
from clair_machine.conformance.goldens.settings import Settings
from clair_machine.conformance.goldens.summary import grouped
from clair_machine.conformance.goldens.updating import updated
from clair_machine.trace.coverage import Coverage

if TYPE_CHECKING:
    from clair_machine.conformance.junit import Suite

_FAILURES = {
    Status.DIFFERS: "different",
    Status.MISSING: "missing",
    Status.ORPHANED: "orphaned",
    Status.RENAMED: "renamed",
    Status.BAD_INPUT: "with bad input",
}


@click.command("golden")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--update", is_flag=True, help="Write the goldens that are missing or differ, and move renamed ones.")
@click.option("--review", is_flag=True, help="Go through the differences on a terminal: accept, reject or skip each.")
@click.option("--force", is_flag=True, help="With --update, record every golden again, with the options given.")
@click.option("--prune", is_flag=True, help="With --update, delete the goldens that have no program.")
@click.option("--fuel", type=count(0), metavar="N", help=f"The fuel of new goldens (default {DEFAULT_FUEL} for CLAIR).")
@inputs.semantics("For new goldens of programs with no #semantics line.")
@inputs.world("For new goldens of programs with no world file.")
@click.option("--compact", is_flag=True, help="Leave each step's term out of new goldens.")
@click.option("--unchecked", is_flag=True, help="Admit confidences outside [0, 1].")
@options.as_json
@verdicts.strict
@verdicts.junit
@verdicts.coverage
@workers.jobs
@options.limits
def command(
    paths: tuple[str, ...],
    update: bool,
    review: bool,
    force: bool,
    prune: bool,
    fuel: int | None,
    semantics: str | None,
    world: Mapping[str, Any] | None,
    compact: bool,
    unchecked: bool,
    as_json: bool,
    strict: bool,
    junit: str | None,
    coverage: bool,
    jobs: int | None,
) -> None:
    """Check each x.clair against the x.trace.jsonl beside it.

    A PATH is a program, a golden, or a folder of them. A program in another language keeps its suffix: the
    golden of x.ar is x.ar.trace.jsonl.

    \b
    Example:
      clair golden traces/rules --coverage
    """
    _check_usage(update, review, force, prune, as_json)
    settings, width = Settings(fuel, semantics, world, compact, unchecked), terminal.width() - 2
    findings: list[Finding] = []
    tally = verdicts.Tally(strict, as_json)
    with tally.annotating_errors(), verdicts.junit_suite(junit, "clair golden", paths) as suite:
        cases, caveats, _ = contents_of([*map(Path, paths)], world, recording=update or review)
        tally.add_of_folder(suite, *caveats)
        work = partial(_finding, settings=settings, width=width, update=update, prune=prune, force=force)
        with workers.in_order(work, cases, jobs) as results, Progress("programs", len(cases)) as progress:
            results = _advancing(results, progress)
            if review:
                from clair_machine.conformance.goldens.reviewing import reviewed

                results = reviewed([*results], terminal.Person(), settings, width)
            for finding in results:
                if finding.status is Status.PASSED_OVER:
                    tally.add_of_folder(suite, *finding.caveats)
                else:
                    findings.append(finding)
                    _tell(finding, tally, progress, suite)
        if all(finding.change == "deleted" and not finding.case.is_named for finding in findings):
            tally.warn()
            holds = f"{name_of(paths[0])} holds" if len(paths) == 1 else "these paths hold"
            raise ClairError(f"{holds} no program, so there is nothing to compare")
    _conclude(findings, tally, update or review, coverage)
    if any(finding.status is Status.BAD_INPUT for finding in findings):
        sys.exit(terminal.BAD_INPUT)
    sys.exit(terminal.SUCCESS if all(finding.ok for finding in findings) and not tally.fails else terminal.FAILURE)


def _check_usage(update: bool, review: bool, force: bool, prune: bool, as_json: bool) -> None:
    if review and (other := "--update" if update else "--json" if as_json else None):
        raise click.UsageError(f"--review asks about each difference, so it does not go with {other}.")
    if prune and not update:
        raise click.UsageError("--prune deletes files, so it needs --update.")
    if force and not update:
        raise click.UsageError("--force writes goldens again, so it needs --update.")
    if review and not terminal.is_attended():
        raise ClairError("--review needs a terminal", hint="accept one change with `clair golden FILE --update`")


def _finding(case: Case, settings: Settings, width: int, update: bool, prune: bool, force: bool) -> Iterator[Finding]:
    finding = check(case, settings, width)
    yield updated(finding, settings, width, prune=prune, force=force) if update else finding


def _advancing(findings: Iterable[Finding], progress: Progress) -> Iterator[Finding]:
    for finding in findings:
        yield finding
        progress.advance()
    progress.give_way()


def _tell(finding: Finding, tally: verdicts.Tally, progress: Progress, suite: "Suite | None") -> None:
    case = finding.case
    objection = tally.objection(finding.caveats)
    tally.shortfalls.update(finding.shortfalls)
    ok = finding.ok and not objection
    if suite:
        bad = finding.status is Status.BAD_INPUT
        suite.add(
            name_of(case.folder), case.name, "error" if bad else None if ok else "failure", finding.account or objection
        )
    if tally.as_json:
        progress.print(verdicts.json_verdict(case.name, ok, finding.step, case.former.name if case.former else None))
    elif told := ", and ".join(filter(None, (finding.change, finding.decision))):
        progress.print(f"{name_of(case.golden)}: {told}")
    if not ok:
        file = case.golden if case.lacks == "program" else case.program
        tally.annotate(finding.account or objection, finding.place or Place(name_of(file)))


def _conclude(findings: list[Finding], tally: verdicts.Tally, writing: bool, coverage: bool) -> None:
    as_json = tally.as_json
    if not as_json:
        for paragraph in grouped(finding for finding in findings if not finding.decision):
            print(paragraph, end="\n\n")
    sys.stdout.flush()
    for finding in findings:
        if finding.status is Status.BAD_INPUT:
            terminal.complain(ClairError(finding.account))
        elif as_json and finding.status in (Status.MISSING, Status.ORPHANED, Status.RENAMED):
            terminal.note(finding.account)
    rules = Coverage()
    for finding in findings:
        rules.add(finding.coverage)
    verdicts.show_coverage(rules if coverage else None, as_json)
    tally.warn()
    if as_json:
        return
    failures = Counter(finding.decision or _FAILURES[finding.status] for finding in findings if not finding.ok)
    changes = Counter(finding.change.split()[0] for finding in findings if finding.change)
    outcome = ", ".join(f"{count:,} {word}" for word, count in (changes + failures).items()) or "no difference"
    tally.summarise(f"{counted(len(findings), 'golden')} checked: {outcome}", failures.total())
    for hint in _hints(findings, writing):
        terminal.note(f"hint: {hint}")


def _hints(findings: list[Finding], writing: bool) -> Iterator[str]:
    mendable = {finding.status for finding in findings if not (finding.protected or finding.decision)}
    if not writing and mendable & {Status.DIFFERS, Status.MISSING}:
        yield "if the runs are right as they now are, record them with --update"
    if Status.RENAMED in mendable:
        yield "move the goldens of renamed programs with --update"
    if Status.ORPHANED in mendable:
        yield "delete orphans with --update --prune"
    if any(finding.protected for finding in findings):
        yield "this machine cannot remake another producer's trace, so only you can delete one"
