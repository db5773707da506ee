import sys

import click

from clair_machine.calculus.runs import ReferenceRun
from clair_machine.cli import options, terminal
from clair_machine.teach.narration import Narrator


@click.command("step")
@options.program_input
@options.fuel
@click.option("--indices", is_flag=True, help="Show de Bruijn indices in place of names.")
@options.limits
def command(given: options.Input, fuel: int, indices: bool) -> None:
    """Show each reduction, with its redex marked and its rule named.

    \b
    Example:
      clair step -e '(λx:Nat. (x, x)) 7'
    """
    program = given.program()
    narrator = Narrator(program.semantics, terminal.width(), indices)
    run = ReferenceRun(program.term, program.semantics.arms, fuel)
    before = program.term
    for _ in run:
        terminal.show(narrator.term(before, run.latest.path))
        terminal.show(terminal.styled(narrator.step(run.steps, run.latest), "cyan"))
        before = run.latest.term
    result = run.finish()
    terminal.show(narrator.term(result.term))
    (terminal.note if result.error else terminal.show)(narrator.ending(result))
    sys.exit(options.status_of(result.outcome))
