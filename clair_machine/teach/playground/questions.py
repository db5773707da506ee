"""The questions that a student can ask about a step. They are commands of the REPL, which answers them."""

from typing import Any

from clair_machine.base.errors import ClairError
from clair_machine.base.files import source_from
from clair_machine.seam.findings import Finding, report
from clair_machine.seam.language import Language, Program
from clair_machine.teach.repl.registry import COMMANDS, Argument
from clair_machine.teach.repl.session import GOOD, Session


def questions_for(language: Language[Any]) -> list[str]:
    """The commands that suit a language."""
    return ["guess", "why", "type", "explain"] if language.teaching.has_terms else ["why", "explain"]


class _Screen:
    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.said: list[tuple[str, str | None]] = []

    def width(self) -> int:
        return self.columns

    def say(self, text: str, colour: str | None = None) -> None:
        self.said.append((text, colour))

    def complain(self, error: ClairError) -> None:
        raise error

    def warn(self, finding: Finding) -> None:
        report(finding)


def answer(
    program: Program,
    fuel: int,
    command: str,
    step: int,
    text: str = "",
    indices: bool = False,
    expand: bool = False,
    columns: int = 80,
) -> tuple[bool, str]:
    """Whether the command succeeds after that many steps, which a wrong guess does not, and what it says."""
    if command not in questions_for(program.language):
        raise ClairError(f"`{command}` does not suit {program.language.name}")
    screen = _Screen(columns)
    session = Session(screen, program.language, program.language.name, chosen_fuel=fuel, expand=expand)
    session.view = session.view._replace(indices=indices)
    session.begin(program)
    session.timeline.go_back(step)  # it goes to any step that exists, with no search for a loop on the way
    screen.said.clear()
    try:
        COMMANDS[command].action(session, Argument(source_from(text, command)))
    except ClairError as error:
        return False, str(error)
    if command == "guess" and text.strip() and screen.said[0][1] == GOOD:
        return True, "Right!"
    return command != "guess", "\n".join(said for said, _ in screen.said)
