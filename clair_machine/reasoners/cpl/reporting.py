"""A decision in words, and as JSON."""

from collections.abc import Iterator, Sequence

from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted, listed
from clair_machine.base.tables import aligned
from clair_machine.reasoners.cpl.claims import Ruling
from clair_machine.reasoners.cpl.deciding import Decision
from clair_machine.reasoners.cpl.drawing import model_lines
from clair_machine.reasoners.cpl.formulas import Formula
from clair_machine.reasoners.cpl.model_files import model_json
from clair_machine.reasoners.cpl.models import evaluate
from clair_machine.reasoners.cpl.search import HOW_TO_INSTALL
from clair_machine.seam.findings import Code, Finding, Severity

_INCOMPLETE = Code(
    "incomplete-search", "A decision says less than it might, for lack of budget, time or a method.", Severity.NOTE
)
_NO_SOLVER = Code("no-solver", "The search for models needs cvc5, which is not installed.", Severity.NOTE)
_METHODS = {"cpl-0": "the complete method for CPL-0", "views": "the complete method of views"}


def answer(decision: Decision, satisfiable: bool) -> bool | None:
    """Whether the formula is valid or, with `satisfiable`, is that. None if it is not known."""
    return None if decision.has_witness is None else decision.has_witness == satisfiable


def decision_json(formula: Formula, decision: Decision, satisfiable: bool) -> dict[str, Json]:
    question, witness = ("satisfiable", "model") if satisfiable else ("valid", "countermodel")
    return {
        question: answer(decision, satisfiable),
        witness: decision.witness and model_json(decision.witness),
        "smallest": decision.is_smallest if decision.witness else None,
        "method": decision.method or ("search" if decision.witness or decision.searched else None),
        "none_up_to": decision.searched,
        "values": decision.values and list(map(formula.logic.text, decision.values)),
    }


def headline(formula: Formula, decision: Decision, satisfiable: bool) -> str:
    logic = formula.logic
    setting = f"{logic.levels} levels, {logic.frames} frames"
    noun = "model" if satisfiable else "countermodel"
    if model := decision.witness:
        value = logic.text(evaluate(formula, model)[0][-1])
        which = f"a smallest {noun}" if decision.is_smallest else f"this {noun}"
        return f"{'satisfiable' if satisfiable else 'invalid'} ({setting}): it is {value} at world 0 of {which}"
    if decision.method:
        return f"{'unsatisfiable' if satisfiable else 'valid'} ({setting}), by {_METHODS[decision.method]}"
    if not decision.searched:
        return f"unknown ({setting}): no search for a {noun} was completed"
    return f"unknown ({setting}): a search for a {noun} found none up to {counted(decision.searched, 'world')}"


def decision_lines(formula: Formula, decision: Decision, satisfiable: bool, all_values: bool) -> Iterator[str]:
    yield headline(formula, decision, satisfiable)
    if decision.witness:
        yield from model_lines(formula, decision.witness)
    if all_values and decision.values:
        yield f"the values that it can take: {listed(map(formula.logic.text, decision.values), 'and')}"


def remarks(decision: Decision, all_values: bool) -> Iterator[Finding]:
    """Why the decision says less than it might, and what to do about it."""
    wanted_more = decision.has_witness is None or (all_values and decision.values is None)
    if wanted_more and decision.out_of_budget:
        yield _INCOMPLETE.finding("the complete method ran out of its budget; allow it more with --budget N")
    elif wanted_more:
        yield _INCOMPLETE.finding(
            "no complete method applies to nested boxes on product frames with more than 5 levels"
        )
    if decision.out_of_time:
        size = counted(decision.searched + 1, "world")
        yield _INCOMPLETE.finding(f"the search ran out of time at {size}; allow it more with --timeout SECONDS")
    if decision.lacks_solver:
        what = "finding a smallest model" if decision.witness else "bounded search"
        yield _NO_SOLVER.finding(f"{what} needs cvc5; {HOW_TO_INSTALL}")


def claim_json(ruling: Ruling) -> dict[str, Json]:
    claim, formula, decision = ruling
    setting = {"claim": claim.name, "formula": claim.formula, "levels": claim.logic.levels}
    return setting | {"frames": claim.logic.frames} | decision_json(formula, decision, satisfiable=False)


def claims_lines(rulings: Sequence[Ruling]) -> Iterator[str]:
    """The table of verdicts, and then a countermodel for each claim that fails."""
    rows = [(ruling.claim.name, _verdict(ruling), ruling.claim.formula) for ruling in rulings]
    yield from aligned([("claim", "verdict", "formula"), *rows])
    for claim, formula, decision in rulings:
        if decision.witness:
            yield from ["", f"{claim.name} fails at world 0:", *model_lines(formula, decision.witness)]


def _verdict(ruling: Ruling) -> str:
    witness = ruling.decision.witness
    if witness and not ruling.claim.model:
        return f"fails, {counted(len(witness.names), 'world')}"
    return "fails" if witness else "valid" if ruling.decision.method else "unknown"
