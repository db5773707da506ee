"""The command that shows why a belief is held."""

from itertools import islice

from clair_machine.beliefs import report
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.programs import NoBelief, ProgramNetwork
from clair_machine.errors import ClairError
from clair_machine.programs import Program
from clair_machine.teach.repl.looking import subject
from clair_machine.teach.repl.registry import Argument, command
from clair_machine.teach.repl.session import HINT, STEP, Session

_TALLEST_TREE = 40


@command("explain", "[TERM]")
def explain(session: Session, argument: Argument) -> None:
    """Show why the resulting belief is held.

    It runs the program from its start, or the term that is given, and leaves your place as it is. The graph shows how
    each confidence was reached, and the list shows what the result would be without each source.
    """
    program, fuel = Program(subject(session, argument), session.semantics), session.fuel
    if not argument.text:
        program, fuel = session.timeline.program, max(fuel, session.timeline.furthest)
    try:
        audit = Audit(ProgramNetwork(program, fuel), session.world)
    except NoBelief as error:  # its hints name the flags of `clair explain`
        raise ClairError(error.message, error.origin, "`:explain TERM` takes a term that reduces to a belief") from None
    session.tell(report.headline(audit), STEP)
    lines = list(islice(report.tree(audit, session.screen.width()), _TALLEST_TREE + 1))
    session.screen.say("\n".join(lines[:_TALLEST_TREE]))
    if len(lines) > _TALLEST_TREE:
        session.tell(f"… `clair explain` draws all {len(audit.vertices):,} nodes", HINT)
    if findings := list(report.findings(audit)):
        session.screen.say("\n".join(findings))
