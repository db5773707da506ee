"""The command that shows why something is believed."""

import re
from itertools import islice

from clair_machine.base.errors import Source, printable
from clair_machine.base.runs import Outcome
from clair_machine.beliefs.vertices import RULES
from clair_machine.seam.drawing import remark_lines, tree_lines
from clair_machine.seam.language import Program
from clair_machine.seam.subject import NoVerdict, Opening, Question
from clair_machine.teach.repl.looking import read_here
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import HINT, STEP, Session

_TALLEST_TREE = 40
_NUMBERED_NODE = re.compile(rf"({'|'.join(RULES)}|belief)-[0-9]+")


@command("explain", "[TERM]")
def explain(session: Session, argument: Argument) -> None:
    """Show why the resulting belief is held.

    It runs the program from its start, or the term that is given, and leaves your place as it is. The graph shows how
    each confidence was reached, and the list shows what the result would be without each source.

    In place of a term, you can name a node of the run, such as decide-1. In the other languages, name a conclusion.
    """
    teaching = session.language.teaching
    is_term = teaching.has_terms and bool(argument.text) and not _NUMBERED_NODE.fullmatch(argument.text)
    if is_term:
        program, fuel = Program(read_here(session, argument.source), session.language), session.fuel
    else:
        program, fuel = session.timeline.program, max(session.fuel, session.timeline.furthest)
    node = None
    if argument.text and not is_term:
        node = Source(argument.text) if teaching.has_terms else argument.source
    subject = program.language.subject(program, Opening(Source(""), fuel=fuel))
    try:
        (explanation,) = subject.explain(Question(node, session.screen.width()))
    except NoVerdict as error:
        if error.outcome is Outcome.OUT_OF_FUEL:
            error.hint = "`:fuel N` allows more steps"
        elif error.made and not (error.hint or is_term):
            error.hint = f"`:explain NODE` shows a belief that it made on the way: {error.made}"
        raise
    if teaching.caveat or (session.loaded and session.loaded.picks):
        session.tell("this explains stepFn's reduction, whatever order you chose", HINT)
    session.tell(printable(explanation.headline), STEP)
    lines = list(islice(tree_lines(explanation, session.screen.width()), 1, _TALLEST_TREE + 2))
    session.screen.say("\n".join(lines[:_TALLEST_TREE]))
    if len(lines) > _TALLEST_TREE:
        session.tell("… `clair explain` shows the rest", HINT)
    if remarks := remark_lines(explanation):
        session.screen.say("\n".join(remarks))
