"""What `check` does with a CLAIR program: it prints the type, and the warnings."""

import json
import sys
from itertools import islice

from clair_machine.base.limits import current_limits, over_limit
from clair_machine.base.numbers import fraction_text
from clair_machine.base.phrases import counted
from clair_machine.calculus.nodes import size
from clair_machine.checker.derivations import IllTyped, Judgement, at_grade
from clair_machine.cli import terminal
from clair_machine.programs.reading import TermProgram, written
from clair_machine.seam.findings import Finding

_WARNINGS_SHOWN = 20
_LINES_PER_WRITE = 500


def check_types(program: TermProgram, strict: bool, derivation: bool, latex: bool, as_json: bool) -> int:
    """Gives the exit status."""
    try:
        judgement = program.semantics.check(program.term)
    except IllTyped as error:
        print(_json({"type": None, "error": str(error)})) if as_json else terminal.complain(error)
        return terminal.FAILURE
    if not latex and size(judgement.type) > current_limits().output:
        raise over_limit("output", "this program is well typed, but its type")
    if as_json:
        print(_as_json(judgement))
    else:
        _print(judgement, program, derivation, latex)
        _report(judgement.warnings, strict)
    return terminal.FAILURE if strict and judgement.warnings else terminal.SUCCESS


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _as_json(judgement: Judgement) -> str:
    grade = None if judgement.confidence is None else fraction_text(judgement.confidence)
    warnings = [{"code": warning.code, "message": warning.message} for warning in judgement.warnings]
    return f'{{"type":{written(judgement.type, "json")},"confidence":{_json(grade)},"warnings":{_json(warnings)}}}'


def _print(judgement: Judgement, program: TermProgram, derivation: bool, latex: bool) -> None:
    if latex:
        from clair_machine.programs.proof_latex import proof_document

        sys.stdout.write(proof_document(judgement.derivation, program.semantics.notation, program.name))
        return
    print(written(judgement.type, "ml", terminal.width(), program.semantics) + at_grade(judgement.confidence))
    if derivation:
        from clair_machine.programs.proofs import tree_lines

        print()
        lines = tree_lines(judgement.derivation, program.semantics.notation, terminal.width())
        while batch := list(islice(lines, _LINES_PER_WRITE)):
            print("\n".join(batch))


def _report(warnings: list[Finding], strict: bool) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        terminal.note(f"{terminal.styled('warning:', 'yellow', sys.stderr)} {warning}")
    if len(warnings) > _WARNINGS_SHOWN:
        terminal.note(f"and {counted(len(warnings) - _WARNINGS_SHOWN, 'more warning')}, which --json lists")
    if strict and warnings:
        terminal.note(f"--strict fails on {counted(len(warnings), 'warning')}")
