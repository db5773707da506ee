"""`clair step`: shows each step of a run."""

from typing import TYPE_CHECKING, Any

import click

from clair_machine.cli import inputs, options, stepping, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.seam import table
from clair_machine.seam.language import fuel_for
from clair_machine.seam.options import View
from clair_machine.teach.walkthrough import Walkthrough

if TYPE_CHECKING:
    from clair_machine.teach.typed_steps import TypeWatch


@click.command("step", cls=LanguageCommand)
@inputs.program_input
@options.fuel
@stepping.showing
@stepping.strategy()
@click.option("--indices", is_flag=True, help="Show de Bruijn indices in place of names.")
@click.option("--types", is_flag=True, help="Show each term's type, and mark where it is lost.")
@click.option("--latex", is_flag=True, help="Print the reduction as a LaTeX document.")
@click.option("--compare", is_flag=True, help="Show where the lean and the extended semantics first part.")
@verdict
@options.limits
def command(
    given: inputs.Input,
    fuel: int | None,
    showing: stepping.Showing,
    strategy: str | None,
    indices: bool,
    types: bool,
    latex: bool,
    compare: bool,
    reporter: Reporter,
) -> int:
    """Show each step, with its rule named. ⟦ ⟧ marks the place of the next step, and ‹ › where a value just landed.

    \b
    Examples:
      clair step -e '(λx:Nat. (x, x)) 7'
      clair step --calls examples/map.clair
      clair step --strategy normal examples/church.clair
    """
    if types + latex + compare > 1:
        raise click.UsageError("Give only one of --types, --latex and --compare.")
    if compare and (others := ["--indices"] * indices + ["--strategy"] * (strategy is not None) + showing.flags):
        raise click.UsageError(f"--compare cannot be combined with {others[0]}.")
    if indices:
        table.refuse_unless_shared(given.language(), "indices")
    if compare or latex or types:
        from clair_machine.cli import term_steps

        term_steps.require_terms(given, "--compare" if compare else "--latex" if latex else "--types")
    if compare:
        return term_steps.compare(given, fuel_for(given.language(), fuel))
    program = stepping.under(given.program(), strategy)
    showing.check(program.language)
    fuel = fuel_for(program.language, fuel)
    if latex:
        return term_steps.print_handout(program, fuel, indices, showing)
    view = View(terminal.width(), indices=indices)
    walkthrough = Walkthrough(program, fuel, view, showing.pace, expand=showing.expand)
    _narrate(walkthrough, term_steps.type_watch(walkthrough.narrator) if types else None)
    return options.status_of(walkthrough.result.outcome)


def _narrate(walkthrough: Walkthrough, watch: "TypeWatch | None") -> None:
    language = walkthrough.language
    if language.teaching.caveat:
        terminal.show(terminal.styled(f"strategy: {language.teaching.caveat}", "magenta"))
    for stride, text, notes, definitions in walkthrough:
        narrator = walkthrough.narrator
        _show_term(text, stride.before, watch)
        terminal.show(terminal.styled(narrator.headed(stride.heading, notes), "cyan"))
        for defined in definitions:
            terminal.show(narrator.definition(defined))
    result, narrator = walkthrough.result, walkthrough.narrator
    _show_term(narrator.landing(result.term, walkthrough.arrival), None, None)
    _show_term(narrator.term(result.term), result.term, watch)
    _sound(watch.ending(result) if watch else None)
    if walkthrough.loop:
        terminal.show(narrator.wrapped(walkthrough.loop.phrase(language.traits.wording.noun)))
    else:
        (terminal.note if result.error else terminal.show)(narrator.ending(result))


def _show_term(text: str, term: Any, watch: "TypeWatch | None") -> None:
    if text:
        terminal.show(text)
    if watch:
        typed, alarm = watch.notes(term)
        terminal.show(typed)
        _sound(alarm)


def _sound(alarm: str | None) -> None:
    if alarm:
        terminal.show(terminal.styled(alarm, "red"))
