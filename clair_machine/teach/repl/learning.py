"""The commands of the tutorial."""

from clair_machine.base.errors import ClairError, Source
from clair_machine.seam import table
from clair_machine.seam.options import Options
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import GOOD, HINT, STEP, Session
from clair_machine.teach.tutorial import lessons


@command("tutorial", "[N|list]")
def tutorial(session: Session, argument: Argument) -> None:
    """Start the lessons, open lesson N, or list them."""
    if argument.text == "list":
        for number, lesson in enumerate(lessons(), 1):
            session.screen.say(f"{number:4}  {lesson.title}")
    else:
        _open(session, argument.count(session.lesson or 1))


@command("next")
def next_lesson(session: Session, _: Argument) -> None:
    """Go on to the next lesson."""
    if session.lesson < len(lessons()):
        _open(session, session.lesson + 1)
    else:
        session.tell("That was the last lesson. Type a program of your own, or `:load` one.", GOOD)


def _open(session: Session, number: int) -> None:
    if not 1 <= number <= len(lessons()):
        raise ClairError(f"the lessons go from 1 to {len(lessons())}", hint="`:tutorial list` names them")
    lesson = lessons()[number - 1]
    session.lesson, session.view = number, session.view._replace(indices=lesson.indices)
    source = Source(lesson.program, f"<lesson {number}>")
    session.use_own_order()
    session.use_every_step()
    session.begin(table.read(source, Options(lesson.semantics, lesson.world), f"lesson-{number}"))
    session.tell(f"Lesson {number} of {len(lessons())}: {lesson.title}", STEP)
    for paragraph in lesson.text.split("\n\n"):
        session.screen.say(session.narrator.prose(_joined(paragraph), "") + "\n")
    session.moral = _joined(lesson.moral) + (" `:next` goes on." if number < len(lessons()) else "")
    session.show()
    session.screen.say("\n" + session.narrator.prose(f"Try: {_joined(lesson.task)}", ""), HINT)


def _joined(paragraph: str) -> str:
    return " ".join(paragraph.split())
