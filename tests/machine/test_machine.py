"""The machine takes the same steps as `step`."""

from random import Random

import pytest
from hypothesis import given, settings

from clair_machine import Limits, parse
from clair_machine.calculus.terms import LitNat, Var, replaced_at
from clair_machine.machine.environments import EMPTY, extended, lookup
from clair_machine.programs.extended import EXTENDED
from clair_machine.programs.semantics import LEAN
from clair_machine.strategies import terms
from clair_machine.trace.reading import read_traces


def assert_same_run(semantics, term, most=40):
    def history(engine):
        run = semantics.start(term, most, engine)
        return [(rule, run.context(), run.term()) for rule in run], run.finish()

    steps, result = history("reference")
    assert history("machine") == (steps, result)
    for fuel in range(min(len(steps) + 2, most)):
        machine, reference = (semantics.start(term, fuel, engine).finish() for engine in ("machine", "reference"))
        assert (machine, machine.cause) == (reference, reference.cause)


@pytest.mark.parametrize("semantics", [LEAN, EXTENDED], ids=lambda semantics: semantics.name)
@settings(max_examples=300)
@given(term=terms())
def test_generated_terms_at_every_fuel(semantics, term):
    assert_same_run(semantics, term)


def test_the_start_terms_of_the_vectors(root):
    for file in ("rules", "random"):
        for trace in read_traces(root / f"traces/vectors/{file}.jsonl"):
            assert_same_run(LEAN, trace.header.term)


def test_extended_terms_whole_and_with_a_subterm_that_is_open_or_ill_typed():
    rng = Random(7)
    for _ in range(150):
        term = EXTENDED.sample(rng)
        assert_same_run(EXTENDED, term, 20)
        path, part = [], term
        while part.subterms() and rng.random() < 0.85:
            path.append(rng.randrange(len(part.subterms())))
            part = part.subterms()[path[-1]]
        assert_same_run(EXTENDED, replaced_at(term, path, rng.choice([Var(rng.randrange(4)), LitNat(1)])), 20)


@pytest.mark.parametrize(
    "text",
    [
        "match [λx:Nat. #1, λx:Nat. #2] with [] => #0 | h :: t => λy:Nat. (h, (t, #4))",
        "let k = λz:Nat. #3 in fix(λf:Nat → Nat. λn:Nat. λm:Nat. (f, (k, #9))) 1",
    ],
)
def test_open_values_pass_through_the_added_binders(text):
    assert_same_run(EXTENDED, parse(text, semantics="extended"))


def test_a_limit_stops_both_at_the_same_term():
    term = parse('let x = belief(1, 0.3, "a") in ' + "let x = derive(x, x) in " * 9 + "x")
    with Limits(digits=20):
        assert LEAN.start(term, 99).finish().outcome == "too-large"
        assert_same_run(LEAN, term)


def test_an_environment_finds_every_value_and_outlives_its_extensions():
    environments = [EMPTY]
    for number in range(150):
        environments.append(extended(environments[-1], LitNat(number)))
    for length, env in enumerate(environments):
        found = [lookup(env, Var(index)) for index in range(length + 2)]
        assert found == [*map(LitNat, reversed(range(length))), Var(0), Var(1)]
