"""A catalogue of common bugs in steppers.

Each is a wrong step function, whose answers are compared with a target's to diagnose it.
"""

from collections.abc import Callable
from fractions import Fraction
from operator import eq
from typing import Any, NamedTuple

from attrs import evolve

from clair_machine.calculus import justifications as j
from clair_machine.calculus import terms as t
from clair_machine.calculus.confidence import ONE, ZERO
from clair_machine.calculus.nodes import Node, fold
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.terms import Belief, Term
from clair_machine.conformance.fuzzing.faults import (
    Fault,
    RightToLeft,
    SkipsStuckOperand,
    StopsAtStuckOperand,
    Substitution,
    firing,
    giving,
    ordered,
    stepping_inside,
    substituting,
    with_confidence,
    with_field,
)
from clair_machine.conformance.generators.untyped import COMBINERS
from clair_machine.programs.semantics import LEAN, Semantics


class Mistake(NamedTuple):
    name: str
    description: str
    fault: Fault = lambda _: {}
    steps: int = 1
    """How many steps it takes for one."""
    echoes: bool = False
    """Whether it answers with the term itself where there is no step."""
    alike: Callable[[Any, Any], bool] = eq
    """Whether its successor and a stepper's, either of which may be None, are close enough to show the mistake."""

    def stepper(self, right: Semantics = LEAN) -> Callable[[Term], Term | None]:
        wrong = evolve(right, arms={**right.arms, **self.fault(right.arms)})

        def successor(start: Term) -> Term | None:
            term = start if self.echoes else None
            for _ in range(self.steps):
                if (taken := wrong.step(term or start)) is None:
                    break
                term = taken.term
            return term

        return successor


def _taken_for_value(belief: Term) -> Term:
    return belief.with_subterm(0, t.LitUnit()) if isinstance(belief, Belief) else belief


def _discounted(result: Term, _operand: Term) -> Term:
    return Belief(result.payload, result.confidence**2, result.justification) if isinstance(result, Belief) else result


def _merged(belief: Belief) -> tuple[j.Justification, ...]:
    reason = belief.justification
    return reason.premises if isinstance(reason, j.Aggregated) else (reason,)


def _quoted(result: Term, belief: Term) -> Term:
    def quote(node: j.Justification, children: list[j.Justification]) -> j.Justification:
        node = node.with_children(children)
        return node.with_fields(f'"{field}"' if isinstance(field, str) else field for field in node.fields())

    return t.LitString(fold(belief.justification, quote).text()) if isinstance(belief, Belief) else result


def _rounded(number: Fraction) -> Fraction:
    return Fraction(float(number)) if abs(number) < 10**300 else number


def _equal_but_for_rounding(first: Term | None, second: Term | None) -> bool:
    pending: list[tuple[Any, Any]] = [(first, second)]
    for left, right in pending:  # the list grows as it is read
        if type(left) is type(right) and isinstance(left, Node):
            pending += zip(left.fields(), right.fields(), strict=True)
        elif type(left) is type(right) is Fraction:
            if abs(left - right) * 10**5 > max(abs(left), ONE):
                return False
        elif left != right:
            return False
    return True


_BETA_BY_NAME = firing(lambda _, f, v: ("beta", subst0(f.body, v)) if isinstance(f, t.Lam) else None, t.App)
_LET_BY_NAME = firing(lambda _, v, body: ("letBeta", subst0(body, v)), t.Let)

MISTAKES = (
    Mistake("steps-inside-inl", "it steps inside inl or inr (oddity 1)", stepping_inside(t.Inl, t.Inr)),
    Mistake("steps-inside-belief", "it steps inside the payload of a belief (oddity 1)", stepping_inside(Belief)),
    Mistake(
        "right-waits-for-left",
        "the right operand does not step when the left is stuck (oddity 2)",
        ordered(StopsAtStuckOperand),
    ),
    Mistake("steps-past-stuck", "the right operand steps although the left is stuck", ordered(SkipsStuckOperand)),
    Mistake("right-to-left", "the right operand steps before the left", ordered(RightToLeft)),
    Mistake("by-name", "beta fires before the argument is a value", _BETA_BY_NAME),
    Mistake("let-by-name", "letBeta fires before the bound term is a value", _LET_BY_NAME),
    Mistake("echoes", "it answers with the term itself, and not with null, where there is no step", echoes=True),
    Mistake("many-steps", "it reduces as far as it can, and not by one step", steps=20),
    Mistake(
        "no-shift",
        "substitution does not shift the value when it passes under a binder",
        substituting(Substitution(shifts=False)),
    ),
    Mistake(
        "shift-no-cutoff",
        "shifting raises bound variables as well as free ones",
        substituting(Substitution(has_cutoff=False)),
    ),
    Mistake(
        "no-decrement",
        "substitution does not lower the free variables when their binder goes",
        substituting(Substitution(decrements=False)),
    ),
    Mistake(
        "case-left-no-binder",
        "substitution forgets that the first branch of case binds a variable",
        substituting(Substitution(overlooks=(t.Case, 1))),
    ),
    Mistake(
        "case-right-no-binder",
        "substitution forgets that the second branch of case binds a variable",
        substituting(Substitution(overlooks=(t.Case, 2))),
    ),
    Mistake(
        "let-no-binder",
        "substitution forgets that the body of let binds a variable",
        substituting(Substitution(overlooks=(t.Let, 1))),
    ),
    Mistake(
        "aggregate-checks-right",
        "aggregate waits for its second payload to be a value (oddity 3)",
        firing(lambda right, a, b: right(a, b) if b.is_value else None, t.Aggregate),
    ),
    Mistake(
        "aggregate-keeps-right",
        "aggregate keeps the second payload, and not the first",
        with_field("payload", lambda _r, _a, b: b.payload, t.Aggregate),
    ),
    Mistake(
        "undercut-skips-check",
        "undercut fires although the attacker's payload is no value",
        firing(lambda right, a, b: right(a, _taken_for_value(b)), t.Undercut),
    ),
    Mistake(
        "rebut-skips-check",
        "rebut fires although the attacker's payload is no value",
        firing(lambda right, a, b: right(a, _taken_for_value(b)), t.Rebut),
    ),
    Mistake(
        "rebut-zero-is-zero",
        "rebut gives 0, and not 1/2, when the confidences sum to 0",
        with_confidence(lambda c, a, b: c if a + b else ZERO, t.Rebut),
    ),
    Mistake(
        "undercut-subtracts", "undercut subtracts the attacker", with_confidence(lambda _, a, b: a - b, t.Undercut)
    ),
    Mistake("aggregate-adds", "aggregate leaves out the − ab", with_confidence(lambda _, a, b: a + b, t.Aggregate)),
    Mistake(
        "clamps",
        "it forces confidences into [0, 1] (oddity 4)",
        with_confidence(lambda c, _a, _b: min(max(c, ZERO), ONE), *COMBINERS),
    ),
    Mistake(
        "floats",
        "it rounds confidences, as floating point does; they are exact rationals",
        with_confidence(lambda c, _a, _b: _rounded(c), *COMBINERS),
        alike=_equal_but_for_rounding,
    ),
    Mistake(
        "conf-gives-payload",
        "conf gives the payload, and not the whole belief",
        giving(lambda _, belief: belief.subterms()[0], t.Conf),
    ),
    Mistake(
        "introspect-discounts",
        "introspect squares the confidence, which only its type does",
        giving(_discounted, t.Introspect),
    ),
    Mistake(
        "derive-swaps",
        "derive lists its two justifications the wrong way round",
        with_field("justification", lambda _, a, b: j.ByRule("derive", (b.justification, a.justification)), t.Derive),
    ),
    Mistake(
        "derive-swaps-payloads",
        "derive pairs its payloads the wrong way round",
        with_field("payload", lambda _, a, b: t.Pair(b.payload, a.payload), t.Derive),
    ),
    Mistake(
        "flattens-agg",
        "aggregate adds to the first belief's agg, and does not nest it",
        with_field("justification", lambda _, a, b: j.Aggregated((*_merged(a), b.justification)), t.Aggregate),
    ),
    Mistake(
        "flattens-both-aggs",
        "aggregate merges the aggs of both beliefs into one, and does not nest them",
        with_field("justification", lambda _, a, b: j.Aggregated((*_merged(a), *_merged(b))), t.Aggregate),
    ),
    Mistake("quotes-names", "just puts quotes around the names in a justification", giving(_quoted, t.Just)),
)
