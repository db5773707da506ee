"""What `check`, `explain` and `revise` do with a program whose language explains itself."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, Source, printable
from clair_machine.base.files import from_system, source_from
from clair_machine.base.json_values import json_text
from clair_machine.base.limits import within_output_limit
from clair_machine.base.runs import Outcome, Result
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.progress import showing_progress
from clair_machine.seam import drawing
from clair_machine.seam.explanations import Findings, Reasoner
from clair_machine.seam.language import Program, fuel_for


class Reasoning(NamedTuple):
    """A program whose language is a `Reasoner`, and the fuel to run it with."""

    program: Program
    reasoner: Reasoner
    fuel: int

    def check(self, as_json: bool) -> int:
        """Prints what can be told without a run, and gives the exit status."""
        return _tell(self.reasoner.check(self.program.term), as_json)

    def revise(self, retracted: Sequence[str], settings: Sequence[str], as_json: bool) -> int:
        """Prints what the changes bring about, and gives the exit status."""
        changes = [list(map(from_system, texts)) for texts in (retracted, settings)]
        with showing_progress():
            findings = self.reasoner.revise(self.program.term, self.fuel, *changes)
        return _tell(findings, as_json)

    def explain(self, node: str | None, as_json: bool, dot: bool) -> None:
        result = self.result()
        with showing_progress():
            explanation = self.reasoner.explain(result, subject_of(node))
        if as_json:
            _print([json_text(drawing.explanation_json(explanation))])
        elif dot:
            _print(drawing.dot_lines(explanation))
        else:
            _print(drawing.tree_lines(explanation, terminal.width()))

    def result(self) -> Result[Any]:
        """Runs the program to its end. A run that does not get there fails as it does in `clair run`."""
        term, language, *_ = self.program
        with showing_progress():
            result = language.start(term, self.fuel, detailed=True).finish()
        if result.error and result.error.code:
            raise result.error
        if result.outcome is not Outcome.VALUE:
            options.tell_unfinished(language, result)
            sys.exit(options.status_of(result.outcome))
        return result

    def refuse(self, flags: dict[str, object]) -> None:
        """Refuses the first of these flags that was given, since they belong to CLAIR."""
        for flag in (flag for flag, value in flags.items() if value):
            raise ClairError(f"{flag} does not suit {self.reasoner.name}")


def reasoning_in(given: inputs.Input, source: Source, fuel: int | None = None) -> Reasoning | None:
    """The program or the trace in `source`, if it is a reasoner's. A trace brings its own fuel."""
    if traces := given.traces(source):
        header = next(traces).header
        if isinstance(header.language, Reasoner) and next(traces, None):
            raise ClairError(f"{source.name} holds several traces, and only one run can be explained")
        for flag in given.reading.flags:
            raise ClairError(f"--{flag} does not suit a trace", hint="give the program's own file")
        program, fuel = header.program, header.fuel if fuel is None else fuel
    elif isinstance(given.language(), Reasoner):
        with showing_progress():
            program = given.program(source)
    else:
        return None
    language = program.language
    return Reasoning(program, language, fuel_for(language, fuel)) if isinstance(language, Reasoner) else None


def subject_of(node: str | None) -> Source | None:
    return None if node is None else source_from(from_system(node), "--node")


def _tell(findings: Findings, as_json: bool) -> int:
    _print([json_text(findings.data)] if as_json else map(printable, findings.lines))
    return terminal.SUCCESS if findings.ok else terminal.FAILURE


def _print(lines: Iterable[str]) -> None:
    """Nothing is printed unless all can be."""
    sys.stdout.write("".join(within_output_limit((f"{line}\n" for line in lines), "this explanation")))
