import attrs
import pytest

from clair_machine import evaluate, parse, pretty, step
from clair_machine.calculus.rules import RULES
from clair_machine.calculus.step import ARMS
from clair_machine.calculus.terms import TERMS
from clair_machine.programs.semantics import LEAN


def test_the_calculus_has_the_size_of_leans():
    assert len(TERMS) == 23
    assert sum(not rule.is_context for rule in RULES.values()) == 14
    contexts = [name for arm in ARMS.values() for name in arm.contexts]
    assert contexts == [name for name, rule in RULES.items() if rule.is_context]
    assert len(contexts) == 20


def test_a_step_tells_its_rule_context_and_term():
    taken = step(parse("(introspect(()), ()).1"))
    assert (taken.rule, taken.context, pretty(taken.term)) == ("introspectValue", ("fstCtx", "pair1"), "((), ()).1")
    assert step(parse("1")) is None
    assert step(parse("1 2")) is None


def test_terms_are_frozen_and_equal_whatever_their_names():
    first, second = parse("λx:Nat. x"), parse("λy:Nat. y")
    assert first == second and hash(first) == hash(second)
    assert parse("1") != parse("true")
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        first.body = second


@pytest.mark.parametrize("engine", ["machine", "reference"])
@pytest.mark.parametrize(
    ("text", "fuel", "outcome", "steps"),
    [
        ("1", 0, "value", 0),
        ("1 2", 0, "out-of-fuel", 0),
        ("1 2", 1, "stuck", 0),
        ("(1, 2).1", 1, "value", 1),
        ("(1, 2).1 3", 1, "out-of-fuel", 1),
        ("(1, 2).1 3", 2, "stuck", 1),
        ("(1, 2).1", 10**30, "value", 1),
    ],
)
def test_fuel(text, fuel, outcome, steps, engine):
    result = evaluate(parse(text), fuel, engine=engine)
    assert (result.outcome, result.steps) == (outcome, steps)


@pytest.mark.parametrize(
    ("text", "culprit", "reason", "oddity"),
    [
        ("(1, val(2))", "val(2)", "valBelief needs a belief, but has a number", None),
        ("case true of inl x => x | inr y => y", None, "caseInl or caseInr needs an inl or an inr", None),
        ("let x = #3 in x", "#3", "free variable", None),
        ('val(belief((1, 2).1, 1, "a"))', 'belief((1, 2).1, 1, "a")', "nothing steps inside", 1),
        ("inl@Nat(1 2)", "1 2", "beta needs a function", None),
    ],
)
def test_a_stuck_term_names_its_culprit(text, culprit, reason, oddity):
    obstacle = LEAN.obstacle(evaluate(parse(text)).term)
    assert (pretty(obstacle.subterm), obstacle.oddity) == (culprit or text, oddity)
    assert reason in obstacle.reason
