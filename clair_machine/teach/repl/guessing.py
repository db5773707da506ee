"""The command that lets a student write the next term. It belongs to CLAIR."""

from clair_machine.base.errors import Source
from clair_machine.base.runs import Result
from clair_machine.programs.language import semantics_of
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.looking import read_here
from clair_machine.teach.repl.moving import take
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import BAD, GOOD, Session


@command("guess", "[TERM]", needs_terms=True)
def guess(session: Session, argument: Argument) -> None:
    """Write the next term yourself, and have it judged.

    Any notation and any binder names will do. After a wrong guess, try again, or press Enter to see the step.
    """
    semantics_of(session.language, "`:guess`")
    outlook = session.timeline.outlook()
    if argument.text:
        judge_guess(session, argument.source)
    elif not isinstance(outlook, Result | Loop):
        session.guessing = True
        session.tell(f"What is the whole term after step {session.timeline.position + 1:,}? Enter alone shows it.")
    else:
        session.tell_ending(outlook)
        session.tell("there is no next term to guess")


def judge_guess(session: Session, source: Source) -> None:
    teaching = session.language.teaching
    if teaching.caveat and isinstance(session.timeline.outlook(), Result | Loop):
        session.tell("there is no next term to guess")
        return
    mistake = teaching.judge(session.timeline.term, lambda: read_here(session, source, as_guess=True))
    if mistake is None:
        session.guessing = False
        session.tell("right!", GOOD)
        take(session, 1)
        return
    session.tell(f"not yet: {mistake.kind}", BAD)
    if mistake.explanation:
        session.screen.say(session.narrator.prose(mistake.explanation))
    if session.guessing:
        session.hint_once("Guess again, or press Enter to see the step.")
