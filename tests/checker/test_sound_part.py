"""Progress and preservation for the programs that raise no warning of soundness."""

import random
from collections import Counter
from fractions import Fraction

from hypothesis import given

from clair_machine import pretty, step
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import UNSTATED
from clair_machine.calculus.types import NAT, UNIT, BeliefType, Function, MetaType, Product, Sum
from clair_machine.checker.derivations import IllTyped
from clair_machine.checker.typing import check
from clair_machine.strategies import well_typed_terms

HARMLESS_TO_TYPES = {"defeater-not-unit", "evidence-counted-twice", "evidence-dropped"}
BOUNDS = [Fraction(0), Fraction(1, 2), Fraction(1), Fraction(1)]


class Hazards:
    """Terms generated from types, which pass subtypes to functions and put variables into payloads and attacks.

    Each aims at a subtype of its goal. Grades are left to chance, so some are ill typed.
    """

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def type(self, depth=2):
        pick, kind = self.rng.choice, self.rng.randrange(10 if depth else 5)
        if kind < 5:
            return NAT if kind < 2 else BeliefType(NAT, pick(BOUNDS))
        if kind == 5:
            return BeliefType(self.type(depth - 1), pick(BOUNDS))
        if kind == 6 and self.rng.random() < 0.3:
            return Sum(MetaType(NAT, 0, pick(BOUNDS)), NAT)
        return pick([Product, Sum, Function, Function])(self.type(depth - 1), self.type(depth - 1))

    def moved(self, kind, down):
        """A subtype, or a supertype."""
        if isinstance(kind, BeliefType | MetaType):
            bound = self.rng.choice([b for b in BOUNDS if b == kind.bound or (b > kind.bound) == down] or [kind.bound])
            return kind.with_fields([*kind.fields()[:-1], bound])
        if isinstance(kind, Function):
            return Function(self.moved(kind.parameter, not down), self.moved(kind.result, down))
        return kind.with_children([self.moved(part, down) for part in kind.children()])

    def term(self, goal, scope, depth):
        rng = self.rng
        uses = [use for at, kind in enumerate(scope) for use in self.uses(t.Var(at), kind, goal, scope, depth)]
        if uses and rng.random() < 0.6:
            return rng.choice(uses)()
        way, depth = rng.randrange(12) if depth > 0 else 11, depth - 1
        other = goal if rng.random() < 0.3 else self.type()
        if way < 3:
            argument = self.moved(other, True) if way else other
            return t.App(self.term(Function(other, goal), scope, depth + 1), self.term(argument, scope, depth - 1))
        if way < 5:
            return t.Let(self.term(other, scope, depth), self.term(goal, [other, *scope], depth))
        if way == 5:
            either = Sum(other, self.type(1))
            return self.case(self.term(either, scope, depth), either, goal, scope, depth)
        if way == 6:
            return t.Fst(self.term(Product(goal, other), scope, depth))
        if way == 7 and scope:  # a use of a variable that the result does not depend on
            at = rng.randrange(len(scope))
            wrapped = t.Belief(t.Var(at), rng.choice(BOUNDS), UNSTATED)
            return t.Val(wrapped) if scope[at] == goal else t.Snd(t.Pair(wrapped, self.term(goal, scope, depth)))
        if way < 11 and isinstance(goal, BeliefType):
            combine = rng.choice([t.Aggregate, t.Undercut, t.Undercut, t.Rebut])
            second = BeliefType(goal.payload, rng.choice(BOUNDS[:2]))
            return combine(self.term(goal, scope, depth), self.term(second, scope, depth))
        return self.introduced(goal, scope, depth)

    def uses(self, term, kind, goal, scope, depth):
        """Ways to get the goal out of `term`."""
        if kind == goal or (type(kind) is type(goal) is BeliefType and kind.payload == goal.payload):
            yield lambda: term
        if isinstance(kind, BeliefType):
            yield from self.uses(t.Val(term), kind.payload, goal, scope, depth)
        if isinstance(kind, Product):
            yield from self.uses(t.Snd(term), kind.right, goal, scope, depth)
        if isinstance(kind, Function) and kind.result == goal and depth > 0:
            yield lambda: t.App(term, self.term(kind.parameter, scope, depth - 2))
        if isinstance(kind, Sum) and depth > 1:
            yield lambda: self.case(term, kind, goal, scope, depth - 2)

    def case(self, scrutinee, either, goal, scope, depth):
        goals = [goal, self.moved(goal, True)]
        self.rng.shuffle(goals)
        left, right = (self.term(g, [s, *scope], depth) for g, s in zip(goals, either.children(), strict=True))
        if isinstance(either.left, MetaType):
            left = t.Snd(t.Pair(t.Introspect(t.Var(0)), left))
        return t.Case(scrutinee, left, right)

    def introduced(self, goal, scope, depth):
        match goal:
            case Function(parameter, result):
                return t.Lam(parameter, self.term(result, [parameter, *scope], depth))
            case Product(left, right):
                return t.Pair(self.term(left, scope, depth), self.term(right, scope, depth))
            case Sum(left, right):
                if isinstance(left, MetaType) or self.rng.random() < 0.5:
                    return t.Inr(left, self.payload(right, scope, depth))
                return t.Inl(right, self.payload(left, scope, depth))
            case BeliefType(payload, bound):
                return t.Belief(self.payload(payload, scope, depth), bound, UNSTATED)
        return t.LitUnit() if goal == UNIT else t.LitNat(1)

    def payload(self, goal, scope, depth):
        if goal in scope and self.rng.random() < 0.7:
            return t.Var(scope.index(goal))
        return (self.term if self.rng.random() < 0.05 else self.introduced)(goal, scope, depth)


def failure(term):
    """How a run from this well-typed term breaks soundness, if it does."""
    before = check(term)
    while taken := step(term):
        term = taken.term
        try:
            after = check(term)
        except IllTyped:
            return "ill typed"
        if not after.refines(before):
            return "no subtype"
        before = after
    return None if term.is_value else "stuck"


def hazards(term):
    return {warning.code for warning in check(term).warnings} - HARMLESS_TO_TYPES


def census(seeds):
    """Counts the well-typed terms by whether they raise a warning and how they fail."""
    counts = Counter()
    for seed in seeds:
        generator = Hazards(seed)
        term = generator.term(generator.type(), [], 2 + seed % 3)
        try:
            warned = bool(hazards(term))
        except IllTyped:
            continue
        failed = failure(term)
        assert warned or not failed, f"{failed}: {pretty(term)}"
        counts["warned" if warned else "clean", failed] += 1
    return counts


def test_without_a_warning_a_program_keeps_its_type_and_ends_in_a_value():
    counts = census(range(800))
    assert counts["clean", None] > 300
    assert all(counts["warned", kind] for kind in ("stuck", "ill typed", "no subtype"))


@given(well_typed_terms())
def test_the_same_holds_of_the_terms_that_the_public_strategy_gives(term):
    assert hazards(term) or not failure(term)


if __name__ == "__main__":
    print(census(range(200_000)))
