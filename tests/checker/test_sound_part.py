"""Progress and preservation for the programs that raise no warning of soundness.

Run this file with a number to try that many generated terms, and as many disguises of those that fail.
"""

import random
import re
import sys
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from hypothesis import given

from clair_machine import parse, pretty, step
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import UNSTATED
from clair_machine.calculus.nodes import size
from clair_machine.calculus.substitution import shift
from clair_machine.calculus.types import NAT, UNIT, BeliefType, Function, MetaType, Product, Sum
from clair_machine.checker.derivations import IllTyped
from clair_machine.checker.typing import check
from clair_machine.strategies import well_typed_terms

HARMLESS_TO_TYPES = {"defeater-not-unit", "evidence-counted-twice", "evidence-dropped"}
BOUNDS = [Fraction(0), Fraction(1, 2), Fraction(1), Fraction(1)]
LARGEST_DISGUISE = 90

PAGE = (Path(__file__).parents[2] / "spec/typing.md").read_text(encoding="utf-8")
FAILURES = [
    (source.replace("\\|", "|"), outcome, code)
    for source, outcome, code in re.findall(r"^\| `(.*)` \| (stuck|no subtype|ill typed) \| `(.*)` \|$", PAGE, re.M)
]
SUBTLE = [parse(source) for source, _, code in FAILURES if code in ("overstated-bound", "unstable-payload")]
"""The failures that a look at the syntax does not find."""

# Each gives back what stands for `hole`, which has the type A, a subtype of B.
DETOURS = [
    "let x = {hole} in x",
    "(λx:{B}. x) {hole}",
    "({hole}, ()).1",
    "(λu:Unit. {hole}) ()",
    "let x = {hole} in val(belief(x, 1))",
    "val(belief(λu:Unit. {hole}, 1)) ()",
    "let x = {hole} in case inl@({B})(x) of inl y => y | inr z => z",
    "case inr@Unit(()) of inl y => {hole} | inr z => {hole}",
    "case inl@Unit(λu:Unit. {hole}) of inl f => f () | inr z => {hole}",
    "(λf:Unit → {B}. f ()) (λu:Unit. {hole})",
    "(λk:{A} → {B}. k {hole}) (λx:{B}. x)",
    "let first = λx:{B}. λu:Unit. x in first {hole} ()",
    "let p = (λx:{B}. x, ()) in let y = p.1 {hole} in y",
    "let call = λf:{B} → {B}. f {hole} in call (λx:{B}. x)",
]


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
    return [warning.code for warning in check(term).warnings if warning.code not in HARMLESS_TO_TYPES]


def verdict(term):
    """Whether a well-typed term raises a warning, and how it fails. It may not fail unwarned."""
    warned, failed = hazards(term), failure(term)
    assert warned or not failed, f"{failed}: {pretty(term)}"
    return "warned" if warned else "clean", failed


def tally(term, counts, failing):
    """Counts a well-typed term by its verdict. One that fails is kept, unless a second warning would mask the first."""
    with suppress(IllTyped):
        counts[found := verdict(term)] += 1
        if found[1] in ("ill typed", "no subtype") and len(hazards(term)) == 1 and size(term) < LARGEST_DISGUISE:
            failing.append(term)


def census(seeds):
    counts, failing = Counter(), []
    for seed in seeds:
        generator = Hazards(seed)
        tally(generator.term(generator.type(), [], 2 + seed % 3), counts, failing)
    return counts, failing


def disguised(term, generator):
    """`term` with one subterm sent on a detour, bound further out, or made afresh."""
    rng, path, place, scope = generator.rng, [], check(term).derivation, []
    while place.premises and rng.random() < 0.8:
        path.append(rng.randrange(len(place.premises)))
        scope = [*(assumed.type for assumed in place.assumptions[path[-1]]), *scope]
        place = place.premises[path[-1]]
    wider, way = generator.moved(place.type, False) if rng.random() < 0.5 else place.type, rng.randrange(6)
    if way == 0:
        return t.replaced_at(term, path, generator.term(wider, scope, 1))
    if way == 1 and not place.term.reach:
        body = t.replaced_at(term, path, t.Var(len(scope)))
        return rng.choice([t.Let(place.term, body), t.App(t.Lam(wider, body), place.term)])
    detour = parse(rng.choice(DETOURS).format(hole='"hole"', A=f"({pretty(place.type)})", B=f"({pretty(wider)})"))
    return t.replaced_at(term, path, filled(detour, place.term))


def filled(detour, term):
    if detour == t.LitString("hole"):
        return term
    return detour.with_subterms([filled(part, shift(binders, 0, term)) for part, binders in detour.scoped()])


def hunt(failing, rounds):
    """Tries to hide failures from the warnings. A disguise that still fails is disguised further."""
    generator, counts, failing = Hazards(0), Counter(), list(failing)
    for _ in range(rounds):
        tally(disguised(generator.rng.choice(failing), generator), counts, failing)
    return counts


def test_without_a_warning_a_program_keeps_its_type_and_ends_in_a_value():
    counts, _ = census(range(600))
    assert counts["clean", None] > 300
    assert all(counts["warned", kind] for kind in ("stuck", "ill typed", "no subtype"))


def test_no_disguise_hides_a_failure():
    counts = hunt(SUBTLE, 200)
    assert counts["warned", "ill typed"] > 10 and counts["warned", "no subtype"] > 10


@given(well_typed_terms())
def test_the_same_holds_of_the_terms_that_the_public_strategy_gives(term):
    verdict(term)


if __name__ == "__main__":
    generated, found_failing = census(range(int(sys.argv[1])))
    print(generated, hunt(SUBTLE * 100 + found_failing, int(sys.argv[1])), sep="\n")
