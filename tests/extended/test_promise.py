"""The promise: a closed, well-typed program never gets stuck, keeps its type, and ends inside its intervals.

Run this file with a number to try that many generated terms.
"""

import multiprocessing
import random
import sys
from collections import Counter

from clair_machine import pretty
from clair_machine.base.runs import Outcome
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.calculus.types import Base, Function, Product, Sum, Type
from clair_machine.checker.derivations import IllTyped
from clair_machine.extended import terms as x
from clair_machine.extended import typing
from clair_machine.extended.calls import Decide
from clair_machine.extended.generation import typed_term
from clair_machine.extended.types import CONF, INT, NEVER, ListType, graded
from clair_machine.extended.values import level_of, unlisted
from clair_machine.programs.extended import extended_in

SEMANTICS = extended_in({"elapsed_ms": 5000, "changed_inputs": ["a"]})
CAUSES = {"division-by-zero", "different-claims", "no-options", "invalidated"}
FUEL = 150
NO_VALUE = Decide(t.LitString("?"), x.Nil())
LITERALS = {"nat": t.LitNat, "bool": t.LitBool, "string": t.LitString, "unit": t.LitUnit}


def inhabits(value, kind):
    """Whether a value lies in a type. This asks neither the checker nor its subtyping."""
    if belief := graded(kind):
        inside = isinstance(value, x.AnyBelief) and belief.low <= value.confidence <= belief.high
        return inside and level_of(value) == belief.level and inhabits(value.payload, belief.payload)
    match kind:
        case Base(name):
            return isinstance(value, LITERALS[name])
        case Function():
            return isinstance(value, t.Lam | x.Fix)
        case Product(left, right):
            return isinstance(value, t.Pair) and inhabits(value.left, left) and inhabits(value.right, right)
        case Sum(left, right):
            return isinstance(value, t.Inl | t.Inr) and inhabits(value.payload, left if value.tag == "inl" else right)
        case ListType(element):
            items, end = unlisted(value)
            return isinstance(end, x.Nil) and all(inhabits(item, element) for item in items)
    if kind == CONF:
        return isinstance(value, x.LitConf) and 0 <= value.value <= 1
    return kind == INT and isinstance(value, x.Integer)


def keep_promise(term, seen):
    first = before = SEMANTICS.check(term)
    seen.update({f"typing {node.tag}" for node in distinct(term) if isinstance(node, t.Term)})
    run = ReferenceRun(term, SEMANTICS.arms, FUEL)
    for rule in run:
        after = SEMANTICS.check(run.term())
        assert after.refines(before), f"{rule} widens the type"
        before = after
        seen.update([rule, *run.context(), "steps"])
    result = run.finish()
    assert result.outcome in (Outcome.VALUE, Outcome.OUT_OF_FUEL) or result.cause in CAUSES, result.outcome
    assert result.outcome is not Outcome.VALUE or inhabits(result.term, first.type)
    seen[result.cause or str(result.outcome)] += 1


def mutant(term, rng):
    """`term` with one change that its generator knows nothing of, so that the checker alone decides on it."""
    path, place = [], term
    while place.subterms() and rng.random() < 0.8:
        path.append(rng.randrange(len(place.subterms())))
        place = place.subterms()[path[-1]]
    nodes = list(distinct(term))
    other = rng.choice([node for node in nodes if isinstance(node, t.Term)])
    annotation = rng.choice([NEVER, *(node for node in nodes if isinstance(node, Type))])
    shape = [(slot.sort, slot.many, slot.binders) for slot in place.slots]
    alike = [made for made in typing.RULES if [(s.sort, s.many, s.binders) for s in made.slots] == shape]
    changes = [
        lambda: rng.choice([NO_VALUE, x.Nil(), t.Var(rng.randrange(3)), other, other]),
        lambda: x.If(t.LitBool(rng.random() < 0.5), place, other),
        lambda: t.App(t.Lam(annotation, t.Var(0)), place),
        lambda: place.with_fields([annotation if isinstance(field, Type) else field for field in place.fields()]),
        lambda: rng.choice(alike)(*place.fields()),
    ]
    try:
        return t.replaced_at(term, path, rng.choice(changes)())
    except ValueError:  # such as litNeg 0
        return term


def survey(seeds):
    seen = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        term = typed_term(rng)
        for kind, candidate in (("generated", term), ("mutants", mutant(term, rng))):
            try:
                SEMANTICS.check(candidate)
            except IllTyped:
                assert kind == "mutants", pretty(term, semantics="extended")
                continue
            try:
                keep_promise(candidate, seen)
            except (AssertionError, IllTyped) as error:
                raise AssertionError(f"seed {seed}: {pretty(candidate, semantics='extended')}") from error
            seen[kind] += 1
    return seen


def unreached(seen):
    return {*SEMANTICS.rules, *CAUSES, *(f"typing {made.tag}" for made in typing.RULES)} - set(seen)


def seeds_of_rare_rules(rules):
    """Running is far cheaper than checking each step, so it finds the terms that are worth checking."""
    for seed in range(20_000):
        run = SEMANTICS.start(typed_term(random.Random(seed)), FUEL)
        if fired := rules & {name for rule in run for name in (rule, *run.context())}:
            rules = rules - fired
            yield seed
        if not rules:
            return


def test_generated_terms_keep_the_promise_and_reach_every_rule():
    seen = survey(range(250))
    seen += survey(seeds_of_rare_rules(unreached(seen) & set(SEMANTICS.rules)))
    assert not unreached(seen)
    assert seen["mutants"] > 80


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        counts = sum(pool.map(survey, [range(first, int(sys.argv[1]), 100) for first in range(100)]), Counter())
    assert not unreached(counts)
    print({name: counts[name] for name in ("generated", "mutants", "steps", "value", "out-of-fuel", *sorted(CAUSES))})
