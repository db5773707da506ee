"""The command that lets a student write the next term. It belongs to CLAIR."""

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.runs import Result
from clair_machine.calculus.omitted import agree
from clair_machine.programs.judging import judge, left_over
from clair_machine.programs.language import semantics_of
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.looking import read_here
from clair_machine.teach.repl.moving import take
from clair_machine.teach.repl.redexes import choices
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
    before, semantics = session.timeline.term, semantics_of(session.language, "`:guess`")
    if session.language.caveat:
        _judge_under_strategy(session, source)
        return
    try:
        mistake = judge(before, read_here(session, source, as_guess=True), semantics)
    except ClairError as error:
        if (mistake := left_over(before, error)) is None:
            raise
    if mistake:
        session.tell(f"not yet: {mistake.kind}", BAD)
        session.screen.say(session.narrator.prose(mistake.explanation))
        if session.guessing:
            session.hint_once("Guess again, or press Enter to see the step.")
    else:
        _accept(session)


def _judge_under_strategy(session: Session, source: Source) -> None:
    """The grader's kinds of mistake are about `stepFn`, so this tells only a wrong redex from the rest."""
    guessed, outlook = read_here(session, source, as_guess=True), session.timeline.outlook()
    if isinstance(outlook, Result | Loop):
        session.tell("there is no next term to guess")
    elif agree(guessed, outlook.term):
        _accept(session)
    else:
        is_other = any(step and agree(step.term, guessed) for _, step in choices(session)[0])
        session.tell("not yet: that reduces another redex" if is_other else "not yet: no one step gives that term", BAD)
        if session.guessing:
            session.hint_once("Guess again, or press Enter to see the step.")


def _accept(session: Session) -> None:
    session.guessing = False
    session.tell("right!", GOOD)
    take(session, 1)
