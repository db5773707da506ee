"""What CLAIR's dissertation and notes claim of CPL, as formulas that can be decided. spec/errata.md discusses them."""

from collections.abc import Iterator
from typing import NamedTuple

from clair_machine.base.errors import Source
from clair_machine.reasoners.cpl.deciding import Decision, Effort, decide
from clair_machine.reasoners.cpl.formulas import Formula
from clair_machine.reasoners.cpl.logic import MINIMUM, Logic
from clair_machine.reasoners.cpl.models import Model, evaluate
from clair_machine.reasoners.cpl.reading import read_formula


class Claim(NamedTuple):
    name: str
    formula: str
    logic: Logic = Logic()
    model: Model | None = None
    """The one model that the claim is about, if it is not about all."""


class Ruling(NamedTuple):
    claim: Claim
    formula: Formula
    decision: Decision


_SOUND = "[]([]p -> p)"
_FOUR, _GRADED_FOUR = "[]p -> [][]p", "[1/2]p -> [1/2][1/2]p"
_LOEB, _GRADED_LOEB = f"{_SOUND} -> []p", "[1/2]([1/2]p -> p) -> [1/4]p"
_MIN = Logic(frames=MINIMUM)
# Appendix C.2 gives the frame, and claims the axioms for any valuation. This valuation is our choice.
_APPENDIX = Model.numbered(Logic(), [{1: 2, 2: 1}, {2: 2}, {}], [{"p": 0}, {"p": 4}, {"p": 0}])

CLAIMS = (
    Claim("K", "[](p -> q) -> ([]p -> []q)"),
    Claim("graded K", "[1/2](p -> q) -> ([1/2]p -> [1/2]q)"),
    Claim("T, which is meant to fail", "[]p -> p"),
    Claim("4", _FOUR),
    Claim("graded 4", _GRADED_FOUR),
    Claim("4, on min frames", _FOUR, _MIN),
    Claim("graded 4, on min frames", _GRADED_FOUR, _MIN),
    Claim("a repaired 4", "[1/4]p -> [1/2][1/2]p"),
    Claim("Löb", _LOEB),
    Claim("Löb, on min frames", _LOEB, _MIN),
    Claim("Löb, with two levels", _LOEB, Logic(2)),
    Claim("graded Löb", _GRADED_LOEB),
    Claim("the discounted floor", f"{_SOUND} & {_SOUND} -> []p"),
    Claim("anti-bootstrapping", f"[]p -> {_SOUND} & {_SOUND}"),
    Claim("the undiscounted cap", f"[]p -> {_SOUND}"),
    Claim("graded 4 in C.2's model", _GRADED_FOUR, model=_APPENDIX),
    Claim("graded Löb in C.2's model", _GRADED_LOEB, model=_APPENDIX),
    Claim("a theorem of GL", "p | ~p"),
    Claim("axiom P2", "(p -> (q -> r)) -> ((p -> q) -> (p -> r))"),
)


def rulings() -> Iterator[Ruling]:
    """Decides each claim afresh."""
    for claim in CLAIMS:
        formula = read_formula(Source(claim.formula), claim.logic)
        if claim.model is None:
            yield Ruling(claim, formula, decide(formula, Effort()))
        else:
            holds = evaluate(formula, claim.model)[0][-1] == claim.logic.top
            yield Ruling(claim, formula, Decision(None if holds else claim.model, "evaluation"))
