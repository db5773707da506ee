"""`clair grade`: checks reductions written by hand."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

import click

from clair_machine.base.csv_output import Cell, write_csv
from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import STANDARD_STREAM, name_of
from clair_machine.base.json_values import Json, compact
from clair_machine.base.tables import aligned
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.programs.language import TermLanguage, semantics_of
from clair_machine.seam.findings import Finding
from clair_machine.seam.narration import Narrator
from clair_machine.seam.options import Options, View
from clair_machine.teach.grading.grades import Grade, Grader
from clair_machine.teach.grading.reporting import feedback, headline, summary

_MOST_EXPLAINED = 10
_LONGEST_CELL = 1000


class Mark(NamedTuple):
    """What became of one file."""

    name: str
    grade: Grade | None
    error: str | None = None
    findings: Sequence[Finding] = ()

    @property
    def result(self) -> str:
        return "unreadable" if self.grade is None else "wrong" if self.grade.fault else "right"

    @property
    def step_and_kind(self) -> tuple[int | None, str | None]:
        fault = self.grade.fault if self.grade else None
        return (fault.step, fault.mistake.kind) if fault else (None, None)


@click.command("grade")
@click.argument("files", metavar="FILE...", nargs=-1)
@click.option("-e", "text", metavar="TEXT", help="The reduction itself, in place of FILE.")
@click.option("--program", metavar="FILE", help="The exercise that was set. An answer may leave it out.")
@click.option("--score", is_flag=True, help="Judge each step from the one before, and count the right ones.")
@click.option("--csv", "sheet", metavar="FILE", help="Write the marks to this file, for a spreadsheet.")
@inputs.reading
@options.as_json
@verdict
@options.limits
def command(
    files: tuple[str, ...],
    text: str | None,
    program: str | None,
    score: bool,
    sheet: str | None,
    reading: Options,
    as_json: bool,
    reporter: Reporter,
) -> int:
    """Check reductions written by hand: the program, and then the term after each step.

    It explains the first wrong step of each file. Several files also get a table.

    \b
    Examples:
      clair grade homework/*.txt
      clair grade --program set.clair --score --csv marks.csv homework/*.txt
    """
    _check_usage(files, text, program, sheet, as_json)
    exercise = None if program is None else inputs.Input(program, None, reading).term_program()
    settings = {name: getattr(reading, name) for name in ("syntax", "unchecked", "semantics", "world")}
    grader = Grader(**settings, exercise=exercise, scored=score)
    several, marks = len(files) > 1, []
    for file in files or [None]:
        given = inputs.Input(file, text, reading)
        with reporter.about(given.name):
            try:
                semantics_of(given.language(), "`clair grade`")
                mark = Mark(given.name, grader.grade(given.source()))
            except ClairError as error:
                if not several and sheet is None:
                    raise
                sys.stdout.flush()
                terminal.complain(error)
                mark = Mark(given.name, None, error.message)
            marks.append(mark._replace(findings=reporter.findings))
            members = reporter.json(_members(mark, named=several))
        if as_json:
            print(compact(members))
        elif mark.grade and (mark.grade.fault or not several) and sheet != STANDARD_STREAM:
            terminal.show(_report(mark.name, mark.grade) + "\n" * several)
    if several and not as_json and sheet != STANDARD_STREAM:
        print(_table(marks, scored=score))
    if sheet is not None:
        write_csv(sheet, _sheet(marks, scored=score))
    statuses = {"right": terminal.SUCCESS, "wrong": terminal.FAILURE, "unreadable": terminal.BAD_INPUT}
    return max(statuses[mark.result] for mark in marks)


def _check_usage(
    files: tuple[str, ...], text: str | None, program: str | None, sheet: str | None, as_json: bool
) -> None:
    if files and text is not None:
        raise click.UsageError("Give FILE or -e TEXT, not both.")
    if program == STANDARD_STREAM and STANDARD_STREAM in files:
        raise click.UsageError("Standard input can hold the program or an answer, not both.")
    if sheet == STANDARD_STREAM and as_json:
        raise click.UsageError("Give --json or --csv -, not both.")
    if sheet is not None:
        # `--csv *.txt`, with the name forgotten, would replace the first student's answer.
        if sheet.lower().endswith((".txt", ".clair", ".md")):
            raise click.UsageError(f"`{name_of(sheet)}` looks like an answer. Give --csv a name such as marks.csv.")
        for file in (*files, program):
            inputs.protect(sheet, file, "--csv")


def _members(mark: Mark, *, named: bool) -> dict[str, Json]:
    step, kind = mark.step_and_kind
    members: dict[str, Json] = {"ok": mark.result == "right", "step": step, "mistake": kind}
    if named:
        members["file"] = mark.name
    if mark.grade is None:
        members["error"] = mark.error
    elif mark.grade.score:
        members["score"], members["out_of"] = mark.grade.score
        members["mistakes"] = [
            {"step": fault.step, "line": fault.line, "mistake": fault.mistake.kind} for fault in mark.grade.faults
        ]
    return members


def _report(name: str, graded: Grade) -> str:
    narrator = Narrator(TermLanguage(graded.semantics), View(terminal.width(), height=20))
    lines = [] if graded.faults else [terminal.styled(f"{name}: right: {summary(graded)}", "green")]
    for count, fault in enumerate(graded.faults):
        lines.append(terminal.styled(f"{name}:{fault.line}: {headline(fault)}", "red"))
        if count < _MOST_EXPLAINED:
            lines.append(feedback(fault, narrator))
    if graded.score:
        lines.append(f"{name}: score {graded.score.right:,} of {graded.score.out_of:,}")
    return "\n".join(lines)


def _table(marks: list[Mark], *, scored: bool) -> str:
    rows = [["file", "result", *["score"] * scored, "step", "mistake"]]
    for mark in marks:
        score = mark.grade.score if mark.grade else None
        cells = ["" if cell is None else str(cell) for cell in mark.step_and_kind]
        rows.append([mark.name, mark.result, *[f"{score.right}/{score.out_of}" if score else ""] * scored, *cells])
    right = sum(mark.result == "right" for mark in marks)
    return "\n".join([*aligned(rows), f"{right:,} of {len(marks):,} right"])


def _sheet(marks: list[Mark], *, scored: bool) -> list[list[Cell]]:
    scores = ["score", "out_of", "percent"] * scored
    header: list[Cell] = ["file", "heading", "result", *scores, "step", "mistake", "line", "written", "why"]
    has_findings = any(mark.findings for mark in marks)
    rows = [[*header, "findings"] if has_findings else header]
    for mark in marks:
        grade = mark.grade
        row: list[Cell] = [mark.name, clipped(grade.heading, _LONGEST_CELL) if grade else None, mark.result]
        row += [*grade.score, grade.score.percent] if grade and grade.score else [None] * len(scores)
        row += mark.step_and_kind
        if grade and (fault := grade.fault):
            row += [fault.line, clipped(fault.text, _LONGEST_CELL), fault.mistake.explanation]
        else:
            row += [None, None, mark.error]
        if has_findings:
            row.append(clipped("; ".join(each.brief for each in mark.findings), _LONGEST_CELL))
        rows.append(row)
    return rows
