"""`clair golden`: checks and records the traces that are kept beside programs."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import click
from attrs import evolve

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.base.phrases import counted
from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.cli import inputs, options, terminal, verdicts, workers
from clair_machine.cli.options import count
from clair_machine.cli.progress import Progress
from clair_machine.conformance.annotations import Place
from clair_machine.conformance.digest import Strictness
from clair_machine.conformance.goldens.cases import Case
from clair_machine.conformance.goldens.checking import Checked, Status, check
from clair_machine.conformance.goldens.selecting import contents_of
from clair_machine.conformance.goldens.settings import Settings
from clair_machine.conformance.goldens.summary import grouped
from clair_machine.conformance.goldens.updating import updated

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
@click.option("--strict-all", is_flag=True, help="Fail, with status 1, on every warning.")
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
    strict_all: bool,
    junit: str | None,
    coverage: bool,
    jobs: int | None,
) -> None:
    """Check each x.clair against the x.trace.jsonl beside it.

    A PATH is a program, a golden, a file that a program reads, or a folder. A program in another language keeps
    its suffix: the golden of x.ar is x.ar.trace.jsonl.

    \b
    Example:
      clair golden traces/rules --coverage
    """
    _check_usage(update, review, force, prune, as_json)
    settings, width = Settings(fuel, semantics, world, compact, unchecked), terminal.width() - 2
    results: list[Checked] = []
    tally = verdicts.Tally(Strictness.chosen(strict, strict_all), as_json)
    with tally.annotating_errors(), verdicts.junit_suite(junit, "clair golden", paths) as tally.suite:
        contents = contents_of([*map(Path, paths)], world, recording=update or review)
        tally.add_of_files(contents.findings)
        work = partial(_checked, settings=settings, width=width, update=update, prune=prune, force=force)
        with (
            workers.in_order(work, contents.cases, jobs) as coming,
            Progress("programs", len(contents.cases)) as progress,
        ):
            coming = _advancing(coming, progress)
            if review:
                from clair_machine.conformance.goldens.reviewing import reviewed

                coming = reviewed([*coming], terminal.Person(), settings, width)
            for checked in coming:
                if checked.status is Status.PASSED_OVER:
                    progress.give_way()
                    tally.add_of_files(checked.findings)
                else:
                    _tell(checked, tally, progress)
                    results.append(evolve(checked, findings=()))  # they hold the texts that they point into
        if all(checked.change == "deleted" and not checked.case.is_named for checked in results):
            tally.warn()
            holds = f"{name_of(paths[0])} holds" if len(paths) == 1 else "these paths hold"
            raise ClairError(f"{holds} no program, so there is nothing to compare")
        _conclude(results, tally, update or review, coverage)
        contents.refuse_absent()
    if any(checked.status is Status.BAD_INPUT for checked in results):
        sys.exit(terminal.BAD_INPUT)
    sys.exit(terminal.SUCCESS if all(checked.ok for checked in results) and not tally.fails else terminal.FAILURE)


def _check_usage(update: bool, review: bool, force: bool, prune: bool, as_json: bool) -> None:
    if review and (other := "--update" if update else "--json" if as_json else None):
        raise click.UsageError(f"--review asks about each difference, so it does not go with {other}.")
    if prune and not update:
        raise click.UsageError("--prune deletes files, so it needs --update.")
    if force and not update:
        raise click.UsageError("--force writes goldens again, so it needs --update.")
    if review and not terminal.is_attended():
        raise ClairError("--review needs a terminal", hint="accept one change with `clair golden FILE --update`")


def _checked(case: Case, settings: Settings, width: int, update: bool, prune: bool, force: bool) -> Iterator[Checked]:
    checked = check(case, settings, width)
    yield updated(checked, settings, width, prune=prune, force=force) if update else checked


def _advancing(results: Iterable[Checked], progress: Progress) -> Iterator[Checked]:
    for checked in results:
        yield checked
        progress.advance()
    progress.give_way()


def _tell(checked: Checked, tally: verdicts.Tally, progress: Progress) -> None:
    case = checked.case
    told = ", and ".join(filter(None, (checked.change, checked.decision)))
    if told and not tally.as_json:
        progress.print(f"{name_of(case.golden)}: {told}")
    file = case.golden if case.lacks == "program" else case.program
    verdict = verdicts.Compared(
        name_of(case.folder),
        case.name,
        checked.step,
        checked.account,
        checked.place or Place(name_of(file)),
        checked.shortfalls,
        checked.findings,
        coverage=checked.coverage,
        is_bad_input=checked.status is Status.BAD_INPUT,
        renamed_from=case.former.name if case.former else None,
    )
    tally.add(verdict, progress)


def _conclude(results: list[Checked], tally: verdicts.Tally, writing: bool, coverage: bool) -> None:
    as_json = tally.as_json
    if not as_json:
        for paragraph in grouped(checked for checked in results if not checked.decision):
            print(paragraph, end="\n\n")
    sys.stdout.flush()
    for checked in results:
        if checked.status is Status.BAD_INPUT:
            terminal.complain(ClairError(checked.account))
        elif as_json and checked.status in (Status.MISSING, Status.ORPHANED, Status.RENAMED):
            terminal.note(checked.account)
    if coverage:
        tally.show_coverage()
    tally.warn()
    if as_json:
        return
    failures = Counter(checked.decision or _FAILURES[checked.status] for checked in results if not checked.ok)
    changes = Counter(checked.change.split()[0] for checked in results if checked.change)
    outcome = ", ".join(f"{count:,} {word}" for word, count in (changes + failures).items()) or "no difference"
    tally.summarise(f"{counted(len(results), 'golden')} checked: {outcome}", failures.total())
    for hint in _hints(results, writing):
        terminal.note(f"hint: {hint}")


def _hints(results: list[Checked], writing: bool) -> Iterator[str]:
    mendable = {checked.status for checked in results if not (checked.protected or checked.decision)}
    if not writing and mendable & {Status.DIFFERS, Status.MISSING}:
        yield "if the runs are right as they now are, record them with --update"
    if Status.RENAMED in mendable:
        yield "move the goldens of renamed programs with --update"
    if Status.ORPHANED in mendable:
        yield "delete orphans with --update --prune"
    if any(checked.protected for checked in results):
        yield "this machine cannot remake another producer's trace, so only you can delete one"
