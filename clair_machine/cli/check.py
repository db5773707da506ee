"""`clair check`: finds what is wrong with a program, a document or a panel, without running it."""

import sys
from collections.abc import Iterator

import click
from attrs import evolve

from clair_machine.base.errors import ClairError, printable
from clair_machine.base.files import STANDARD_STREAM
from clair_machine.base.json_values import json_text
from clair_machine.cli import asking, inputs, options, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.progress import showing_progress
from clair_machine.cli.reporter import Reporter, labelled, verdict
from clair_machine.seam import findings
from clair_machine.seam.findings import Code, Severity
from clair_machine.seam.subject import NothingToCheck, Question, Report

_NO_DOCUMENT = Code("no-document", "Among several files, a Markdown file holds no belief document.", Severity.NOTE)


@click.command("check", cls=LanguageCommand)
@inputs.program_input
@click.argument("others", nargs=-1, metavar="[FILE]...")
@click.option("--derivation", is_flag=True, help="Show the tree of rules, with the arithmetic of each confidence.")
@click.option("--latex", is_flag=True, help="Print that tree as a LaTeX document.")
@options.block
@options.as_json
@verdict
@options.limits
def command(
    given: inputs.Input,
    others: tuple[str, ...],
    derivation: bool,
    latex: bool,
    block: int | None,
    as_json: bool,
    reporter: Reporter,
) -> int:
    """Print the type of a program, or the errors of a belief document, and warn of what may go wrong.

    It takes any number of files of any kind, Markdown too, and exits with the worst status of all.

    \b
    Examples:
      clair check -e 'undercut(belief(25, 0.8, "sensor"), belief((), 0.3, "drift"))'
      clair check --strict examples/outage/*.clair
    """
    if as_json and (derivation or latex):
        raise click.UsageError("--json cannot be combined with --derivation or --latex.")
    question = Question(width=terminal.width(), as_json=as_json, derivation=derivation, latex=latex)
    if not others:
        with showing_progress():
            subject = given.subject(block=block)
        asking.refuse_unsuited(subject, given)
        return max(_tell(report, as_json, reporter) for report in subject.check(question))
    if latex or block:
        raise click.UsageError(f"{'--latex' if latex else '--block'} takes a single FILE.")
    files = [str(given.file), *others]
    if files.count(STANDARD_STREAM) > 1:
        raise click.UsageError("Only one FILE can be standard input.")
    statuses = [status for file in files for status in _one_of_many(evolve(given, file=file), question, reporter)]
    if not statuses:
        raise ClairError("none of these files holds anything to check")
    return max(statuses)


def _one_of_many(given: inputs.Input, question: Question, reporter: Reporter) -> Iterator[int]:
    """Gives the status of each report. Bad input stops no other file, and a flag is for the files that it suits."""
    with reporter.about(given.name):
        try:
            for report in given.subject().check(question):
                yield _tell(report, question.as_json, reporter, given.name)
        except NothingToCheck as error:
            _NO_DOCUMENT.report(error.message)
        except ClairError as error:
            if question.as_json:
                print(json_text(reporter.json({"error": error.code or error.message, "file": given.name})))
            if not (error.origin or given.name in error.message):
                error.message = f"{given.name}: {error.message}"
            sys.stdout.flush()
            terminal.complain(error)
            yield terminal.BAD_INPUT


def _tell(report: Report, as_json: bool, reporter: Reporter, file: str | None = None) -> int:
    """Prints a report, and gives its status. `file` names it among many."""
    fails_strictly = reporter.strict and any(each.severity is Severity.WARNING for each in report.findings)
    if as_json:
        if report.data is not None:
            label = {"file": file} if file and "file" not in report.data else {}
            print(json_text(reporter.json({**report.data, **label}, report.findings)))
    elif report.is_tally:
        sys.stdout.writelines(labelled(finding, sys.stdout) + "\n" for finding in report.findings)
        print("\n".join(report.lines) + (", on which --strict fails" if fails_strictly and report.ok else ""))
    else:
        _print_lines(report, file)
        findings.report(*report.findings)
        fails_strictly = False  # the reporter has them now, and says so
    return terminal.SUCCESS if report.ok and not fails_strictly else terminal.FAILURE


def _print_lines(report: Report, file: str | None) -> None:
    if report.error:
        sys.stdout.flush()
        terminal.complain(report.error)
    if file or not report.error:
        text = terminal.whole(map(printable, report.lines))
        sys.stdout.write(f"{file}: {text}" if file else text)
