"""Declares four calls that the language does not have, and tries them. test_new_calls.py runs it as a process."""

from collections import Counter
from fractions import Fraction

import pytest

from clair_machine import ClairError, evaluate, parse, pretty
from clair_machine.calculus.justifications import Axiom, UndercutBy
from clair_machine.calculus.methods import UNDERCUT
from clair_machine.calculus.nodes import constructor
from clair_machine.calculus.rules import Conclusion, Reads
from clair_machine.calculus.terms import App, Belief, LitNat, LitUnit, Pair, Term
from clair_machine.calculus.types import NAT, Function, Product
from clair_machine.extended.call_declarations import A, B, Call, belief_in, computation
from clair_machine.extended.terms import AnyBelief, Nil
from clair_machine.extended.types import ListType, graded
from clair_machine.extended.values import belief_at, level_of, list_of, peers, unlisted

DOUBT = Belief(LitUnit(), Fraction(1, 2), Axiom("dampen"))


@constructor("length")
class Length(Call):
    items: Term
    takes, gives = (ListType(A),), NAT
    rules = (computation("lengthList", "length([v₁, …, vₙ]) ⟶ n", "Count the items.", "a list", reads=Reads.TEXT),)

    @staticmethod
    def fire(items):
        heads, end = unlisted(items)
        return ("lengthList", LitNat(len(heads))) if isinstance(end, Nil) else None


@constructor("map")
class Map(Call):
    function: Term
    items: Term
    takes, gives = (Function(A, B), ListType(A)), ListType(B)
    rules = (computation("mapList", "map(f, [v, …]) ⟶ [f v, …]", "Apply f to each.", "a list", reads=Reads.TEXT),)

    @staticmethod
    def fire(function, items):
        heads, end = unlisted(items)
        return ("mapList", list_of([App(function, head) for head in heads])) if isinstance(end, Nil) else None


@constructor("claims")
class Claims(Call):
    left: Term
    right: Term
    takes, gives = (belief_in(A), belief_in(B)), Product(A, B)
    rules = (computation("claimsBeliefs", "claims(a, b) ⟶ (v, w)", "Pair them.", "two beliefs", reads=Reads.PAYLOAD),)

    @staticmethod
    def fire(a, b):
        return ("claimsBeliefs", Pair(a.payload, b.payload)) if peers(a, b) else None


@constructor("dampen")
class Dampen(Call):
    operand: Term
    takes, gives = (belief_in(A),), belief_in(A)
    rules = (
        computation(
            "dampenBelief",
            "dampen(belief(v, c, j)) ⟶ belief(v, c / 2, …)",
            "Halve the confidence.",
            "a belief",
            reads=Reads.NOTHING,
            concludes=lambda b: Conclusion(UNDERCUT, [b, DOUBT]),
        ),
    )

    @staticmethod
    def fire(b):
        if isinstance(b, AnyBelief):
            reason = UndercutBy(b.justification, DOUBT.justification)
            return "dampenBelief", belief_at(level_of(b), b.payload, b.confidence / 2, reason)
        return None

    @classmethod
    def refined(cls, use, result):
        b = graded(use.premises[0].type)
        return b._replace(low=b.low / 2, high=b.high / 2).as_type()


def main():
    from tests.extended.test_promise import SEMANTICS, survey  # only now, since it puts the semantics together

    def read(text):
        return parse(text, semantics="extended")

    for text, value, kind in [
        ("length([1, 2]) + length([])", "2", "Nat"),
        ("let length = λn:Nat. n + 1 in length(2)", "3", "Nat"),
        ("(λxs. length(1 :: xs)) [2]", "2", "Nat"),
        ("map(λn. n < 2, [1, 2])", "[true, false]", "List<Bool>"),
        ("map(λn:Int. 0, [1, -2])", "[0, 0]", "List<Nat>"),
        ('claims(belief(1, 0.5), belief("a", 1))', '(1, "a")', "Nat × String"),
        ('dampen(belief(1, 0.8, "a"))', 'belief(1, 0.4, undercut_j("a", "dampen"))', "Belief<Nat>[0.4, 0.4]"),
    ]:
        term = read(text)
        assert read(pretty(term)) == term, text
        assert pretty(evaluate(term, semantics="extended").term) == value, text
        assert pretty(SEMANTICS.check(term).type) == kind, text
    for text, complaint in [
        ("length(1)", "the items must be a list"),
        ("length([1], [2])", "`length` takes a term"),
        ("map(λn:Nat. n, [-1])", "the function must accept what the call gives it"),
        ("claims(belief(1, 1), introspect(belief(1, 1)))", "beliefs combine only at equal levels"),
        ("claims(belief(1, 1), 2)", "the right operand must be a belief"),
    ]:
        with pytest.raises(ClairError, match=complaint):
            SEMANTICS.check(read(text))

    seen, wanted = Counter(), {"lengthList", "mapList", "claimsBeliefs", "dampenBelief"}
    for seed in range(500):  # each generated term keeps the promise
        seen += survey([seed])
        if seed > 30 and wanted <= set(seen):
            break
    assert wanted <= set(seen)


if __name__ == "__main__":
    main()
