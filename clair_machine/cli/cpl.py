"""`clair cpl`: evaluates and decides formulas of CPL."""

from itertools import chain

import click

from clair_machine.base.errors import ClairError, Source, clipped, did_you_mean
from clair_machine.base.files import STANDARD_STREAM, from_system, read_source, source_from, writing
from clair_machine.base.json_values import json_text
from clair_machine.base.limits import within_output_limit
from clair_machine.cli import options, terminal
from clair_machine.cli.options import count
from clair_machine.cli.progress import showing_progress
from clair_machine.cli.reporter import Reporter, verdict
from clair_machine.reasoners.cpl import drawing, reporting
from clair_machine.reasoners.cpl.claims import rulings
from clair_machine.reasoners.cpl.deciding import Effort, decide
from clair_machine.reasoners.cpl.formulas import Formula, Kind
from clair_machine.reasoners.cpl.logic import DEFAULT_LEVELS, FRAMES, MOST_LEVELS, PRODUCT, Logic
from clair_machine.reasoners.cpl.model_files import model_json, read_model
from clair_machine.reasoners.cpl.models import evaluate
from clair_machine.reasoners.cpl.reading import read_formula
from clair_machine.seam.findings import Code, Severity, report

_UNSTATED_ATOM = Code("unstated-atom", "The model never mentions an atom, so it is 0 everywhere.")
_NOTHING_TO_SAVE = Code("nothing-to-save", "`--save` was given, and there is no model.", Severity.NOTE)

_USUAL = Effort()
_cpl0 = click.option("--cpl0", is_flag=True, help="Refuse a box inside a box, as CPL-0 does.")


@click.group("cpl")
def command() -> None:
    """Evaluate and decide formulas of CPL, the graded logic of self-reference.

    \b
    Example:
      clair cpl decide '[]([]p -> p) -> []p'
    """


@command.command("eval")
@click.argument("text", metavar="FORMULA")
@click.argument("path", metavar="MODEL.json")
@click.option("--at", "name", metavar="WORLD", help="The world to evaluate at (default: the model's first).")
@click.option("--table", is_flag=True, help="Show each subformula's value at each world.")
@click.option("--dot", is_flag=True, help="Print the model for Graphviz.")
@_cpl0
@options.as_json
@verdict
@options.limits
def eval_(
    text: str, path: str, name: str | None, table: bool, dot: bool, cpl0: bool, as_json: bool, reporter: Reporter
) -> int:
    """Print the value of a formula at a world of a model.

    \b
    Example:
      clair cpl eval '[]p -> [][]p' examples/three-worlds.cpl.json --table
    """
    if dot and (as_json or table):
        raise click.UsageError("--dot cannot be combined with --json or --table.")
    if text == path == STANDARD_STREAM:
        raise click.UsageError("Only one of FORMULA and MODEL.json can be standard input.")
    model = read_model(read_source(path))
    formula, spelled = _formula(text, model.logic, cpl0), model.logic.text
    name = model.names[0] if name is None else from_system(name)
    if name not in model.names:
        raise ClairError(f"the model has no world called `{clipped(name)}`", hint=did_you_mean(name, model.names))
    stated = {atom for valuation in model.valuations for atom in valuation}
    for part, origin in zip(formula.parts, formula.origins, strict=True):
        if part.kind is Kind.ATOM and part.name not in stated:
            message = f"the model never mentions `{clipped(part.name)}`, so it is 0 at every world"
            _UNSTATED_ATOM.report(message, origin, did_you_mean(part.name, stated))
    values = evaluate(formula, model)
    value = spelled(values[model.names.index(name)][-1])
    if as_json:
        parts = range(len(formula.parts)) if table else ()
        texts = within_output_limit(map(formula.text, parts), "this table")
        rows = [{"formula": text, "values": [spelled(row[at]) for row in values]} for at, text in enumerate(texts)]
        more = {"worlds": model.names, "subformulas": rows} if table else {}
        terminal.print_whole([json_text(reporter.json({"value": value, "world": name} | more))])
    elif dot:
        terminal.print_whole(drawing.dot_lines(formula, model))
    else:
        terminal.print_whole([value, *(drawing.model_lines(formula, model) if table else ())])
    return terminal.SUCCESS


@command.command("decide")
@click.argument("text", metavar="FORMULA")
@click.option("--levels", type=count(2), default=DEFAULT_LEVELS, metavar="N", help="Use N truth values (default 5).")
@click.option("--frames", type=click.Choice(FRAMES), default=PRODUCT, help="How edges compose (default: product).")
@_cpl0
@click.option("--satisfiable", is_flag=True, help="Ask whether it is 1 at some world, and not at all of them.")
@click.option("--values", "all_values", is_flag=True, help="Also list all the values that it can take.")
@click.option(
    "--budget",
    type=count(0),
    default=_USUAL.budget,
    metavar="N",
    help=f"Allow a complete method N elementary operations (default {_USUAL.budget:,}).",
)
@click.option(
    "--worlds",
    type=count(0),
    default=_USUAL.worlds,
    metavar="N",
    help=f"Where no complete method settles it, search models of up to N worlds (default {_USUAL.worlds}).",
)
@click.option(
    "--timeout",
    type=count(1),
    default=_USUAL.seconds,
    metavar="SECONDS",
    help=f"Allow the search this much processor time (default {_USUAL.seconds}).",
)
@click.option("--dot", is_flag=True, help="Print the countermodel for Graphviz.")
@click.option("--save", "save_to", metavar="OUT", help="Also write the countermodel to this file, for `eval`.")
@options.as_json
@verdict
@options.limits
def decide_(
    text: str,
    levels: int,
    frames: str,
    cpl0: bool,
    satisfiable: bool,
    all_values: bool,
    budget: int,
    worlds: int,
    timeout: int,
    dot: bool,
    save_to: str | None,
    as_json: bool,
    reporter: Reporter,
) -> int:
    """Say whether a formula is valid (status 0), invalid or unknown (both 1), and show a countermodel.

    \b
    Examples:
      clair cpl decide '[]p -> [][]p'
      clair cpl decide '[]p -> [][]p' --frames min
    """
    if dot and as_json:
        raise click.UsageError("Give only one of --json and --dot.")
    if levels > MOST_LEVELS:
        raise click.UsageError(f"--levels can be at most {MOST_LEVELS:,}.")
    if save_to == STANDARD_STREAM:
        raise click.UsageError("--save needs the name of a file.")
    formula = _formula(text, Logic(levels, frames), cpl0)
    with showing_progress():
        decision = decide(formula, Effort(budget, worlds, timeout), satisfiable=satisfiable, all_values=all_values)
    if save_to and decision.witness:
        with writing(save_to) as stream:
            stream.write(json_text(model_json(decision.witness)) + "\n")
    elif save_to:
        _NOTHING_TO_SAVE.report(f"there is no model to save, so {clipped(save_to, 200)} was not written")
    remarks = list(reporting.remarks(decision, all_values))
    if as_json:
        data = reporter.json(reporting.decision_json(formula, decision, satisfiable), remarks)
        terminal.print_whole([json_text(data)])
    elif dot:
        terminal.print_whole(drawing.dot_lines(formula, decision.witness) if decision.witness else ())
        terminal.note(reporting.headline(formula, decision, satisfiable))
    else:
        terminal.print_whole(reporting.decision_lines(formula, decision, satisfiable, all_values))
    report(*remarks)
    return terminal.SUCCESS if reporting.answer(decision, satisfiable) else terminal.FAILURE


@command.command("claims")
@options.as_json
@verdict
def claims(as_json: bool, reporter: Reporter) -> int:
    """Decide what CLAIR's dissertation claims of CPL, and show a countermodel for each claim that fails."""
    found = list(rulings())
    remarks = [list(reporting.remarks(ruling.decision, all_values=False)) for ruling in found]
    if as_json:
        for ruling, own in zip(found, remarks, strict=True):
            print(json_text(reporter.json(reporting.claim_json(ruling), own)))
    else:
        terminal.print_whole(reporting.claims_lines(found))
    report(*chain.from_iterable(remarks))
    return terminal.SUCCESS


def _formula(text: str, logic: Logic, cpl0: bool) -> Formula:
    source: Source = read_source(text) if text == STANDARD_STREAM else source_from(from_system(text), "<formula>")
    formula = read_formula(source, logic)
    if cpl0 and (box := formula.nested_box()) is not None:
        raise ClairError("CPL-0 allows no box inside a box", formula.origins[box], "leave out --cpl0")
    return formula
