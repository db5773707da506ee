"""The modes of `clair step` that belong to CLAIR. They are imported only when they are asked for."""

import sys

from attrs import evolve

from clair_machine.base.errors import ClairError
from clair_machine.cli import inputs, options, stepping, terminal
from clair_machine.programs.language import semantics_of
from clair_machine.programs.reading import HOW_TO_SWITCH, NAMES
from clair_machine.seam.language import Program
from clair_machine.seam.narration import Narrator
from clair_machine.teach.contrast import contrast
from clair_machine.teach.handout import handout
from clair_machine.teach.typed_steps import TypeWatch


def require_terms(given: inputs.Input, feature: str) -> None:
    """Refuses another language than CLAIR, before its program is read."""
    semantics_of(given.language(), feature)


def type_watch(narrator: Narrator) -> TypeWatch:
    return TypeWatch(semantics_of(narrator.language, "--types"), narrator)


def print_handout(program: Program, fuel: int, indices: bool, showing: stepping.Showing) -> int:
    """Prints the reduction as LaTeX, and gives the exit status."""
    text, result = handout(program, fuel, indices, showing.pace, expand=showing.expand)
    sys.stdout.write(text)
    return options.status_of(result.outcome)


def compare(given: inputs.Input, fuel: int) -> int:
    """Shows where the two semantics part, and gives the exit status."""
    try:
        program = evolve(given, reading=given.reading._replace(semantics=NAMES[0], world=None)).term_program()
    except ClairError as error:
        if error.hint and HOW_TO_SWITCH in error.hint:
            error.hint = "--compare needs a program that both semantics can read"
        raise
    text, agree = contrast(program.term, fuel, terminal.width(), given.reading.world)
    terminal.show(text)
    return terminal.SUCCESS if agree else terminal.FAILURE
