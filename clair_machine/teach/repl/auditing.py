"""The command that shows why a belief is held."""

import re
from itertools import islice

from clair_machine.base.errors import ClairError
from clair_machine.base.runs import Outcome
from clair_machine.beliefs import report
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.vertices import RULES
from clair_machine.programs.graphs.network import NoBelief, ProgramNetwork
from clair_machine.programs.language import term_program
from clair_machine.seam.drawing import tree_lines
from clair_machine.seam.explanations import Reasoner
from clair_machine.seam.language import Program
from clair_machine.teach.repl.looking import subject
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
    if isinstance(reasoner := session.language, Reasoner):
        _explain_conclusion(session, reasoner, argument)
    else:
        _explain_belief(session, argument)


def _explain_conclusion(session: Session, reasoner: Reasoner, argument: Argument) -> None:
    timeline = session.timeline
    result = session.language.start(timeline.program.term, max(session.fuel, timeline.furthest), detailed=True).finish()
    if result.outcome is not Outcome.VALUE:
        raise ClairError(f"there is nothing to explain: {session.narrator.ending(result)}")
    explanation = reasoner.explain(result, argument.source if argument.text else None)
    headline, *lines = islice(tree_lines(explanation, session.screen.width()), _TALLEST_TREE + 2)
    session.tell(headline, STEP)
    session.screen.say("\n".join(lines[:_TALLEST_TREE]).strip("\n"))
    if len(lines) > _TALLEST_TREE:
        session.tell("… `clair explain` shows the rest", HINT)


def _explain_belief(session: Session, argument: Argument) -> None:
    node = argument.text if _NUMBERED_NODE.fullmatch(argument.text) else None
    if argument.text and not node:
        program, fuel = Program(subject(session, argument), session.language), session.fuel
    else:
        program, fuel = session.timeline.program, max(session.fuel, session.timeline.furthest)
    try:
        audit = Audit(ProgramNetwork(term_program(program, "`:explain`"), fuel, node))
    except NoBelief as error:
        if error.outcome is Outcome.OUT_OF_FUEL:
            error.hint = "`:fuel N` allows more steps"
        elif error.made and not (error.hint or (argument.text and not node)):
            error.hint = f"`:explain NODE` shows a belief that it made on the way: {error.made}"
        raise
    if session.language.teaching.caveat or (session.loaded and session.loaded.picks):
        session.tell("this explains stepFn's reduction, whatever order you chose", HINT)
    session.tell(report.headline(audit), STEP)
    lines = list(islice(report.tree(audit, session.screen.width()), _TALLEST_TREE + 1))
    session.screen.say("\n".join(lines[:_TALLEST_TREE]))
    if len(lines) > _TALLEST_TREE:
        session.tell(f"… `clair explain` draws all {len(audit.vertices):,} nodes", HINT)
    if findings := list(report.findings(audit)):
        session.screen.say("\n".join(findings))
