"""The fuzzer against step functions in this process. test_fuzz_command.py has the ones in others."""

from itertools import islice

import pytest

from clair_machine import parse
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import distinct
from clair_machine.conformance.fuzzing.hunt import Hunt
from clair_machine.conformance.fuzzing.mistakes import MISTAKES, Mistake
from clair_machine.conformance.fuzzing.reporting import account
from clair_machine.conformance.fuzzing.rivals import InProcess
from clair_machine.conformance.fuzzing.shrinking import nodes_in, shrunk
from clair_machine.conformance.fuzzing.supply import specimens
from clair_machine.semantics import LEAN, semantics_named
from clair_machine.trace.reading import read_traces

KNOWN = {mistake.name: mistake for mistake in MISTAKES}
RIGHT = Mistake("none", "").stepper()


class Function:
    def __init__(self, step, is_value=lambda term: term.is_value):
        self.step, self.is_value = step, is_value


def hunt(*functions, semantics=LEAN, terms=10_000):
    return Hunt(InProcess(Function(*functions), "it"), semantics, seed=1).run(terms)


@pytest.mark.parametrize("name", [name for name in KNOWN if name != "steps-past-stuck"])
def test_each_known_mistake_is_caught_shrunk_and_named(name):
    wrong = KNOWN[name].stepper()
    _, (question, answer), mistake = hunt(wrong)
    assert answer.successor == wrong(question.term) != RIGHT(question.term)
    assert nodes_in(question.term) <= 12
    assert mistake.name == name


def test_the_known_mistakes_are_those_of_the_recorded_wrong_traces(root):
    names = set()
    for header, records in read_traces(root / "tests/data/wrong.jsonl"):
        names.add(name := header.name.partition("@")[0])
        terms = [header.term, *(record.term for record in records)]
        assert all(map(KNOWN[name].alike, map(KNOWN[name].stepper(), terms), terms[1:])), header.name
    assert len(names) == 21


def test_the_extended_semantics_knows_the_oddity_of_lean_for_a_mistake():
    extended = semantics_named("extended")
    _, (question, _), mistake = hunt(KNOWN["steps-past-stuck"].stepper(extended.arms), semantics=extended)
    assert (mistake.name, question.step) == ("steps-past-stuck", None)


def refusing(unwelcome):
    return lambda term: None if any(map(unwelcome, distinct(term))) else RIGHT(term)


@pytest.mark.parametrize(
    "wrong",
    [
        refusing(lambda node: isinstance(node, t.LitNat) and node.value >= 2**64),
        refusing(lambda node: isinstance(node, t.LitString) and "\u2028" in node.value),
        refusing(lambda node: node.tag == "meta"),
        refusing(lambda node: isinstance(node, t.Rebut) and node.target.is_value and node.target == node.attacker),
    ],
    ids=["machine-words", "line-separator", "meta-types", "equal-operands"],
)
def test_a_mistake_that_nobody_listed_is_caught_and_gets_no_name(wrong):
    _, (question, answer), mistake = hunt(wrong)
    assert answer.successor is None and question.step
    assert nodes_in(question.term) <= 12
    assert mistake is None


def test_a_right_step_function_passes():
    assert hunt(RIGHT, terms=300) == (300, None, None)


def test_time_ends_a_run():
    assert Hunt(InProcess(Function(RIGHT), "it"), LEAN, seed=1).run(10**12, seconds=0).terms == 0


def test_a_different_idea_of_values_is_a_difference():
    _, difference, mistake = hunt(RIGHT, lambda term: term.is_value or isinstance(term, t.Var))
    assert (difference.question.term, mistake) == (t.Var(0), None)
    assert "it calls it a value, and takes no step" in account(difference, None, "it", LEAN, 80)


def test_shrinking_removes_binders_and_simplifies_labels():
    def has_two_large_numbers(term):
        return sum(isinstance(node, t.LitNat) and node.value >= 1000 for node in distinct(term)) >= 2

    term = parse('let x = belief(123456789, 0.37, "long name") in λy:Nat → Bool. (y, (x, 98765))')
    smallest = shrunk(term, lambda terms: next(filter(has_two_large_numbers, terms), None))
    assert nodes_in(smallest) == 3 and [leaf.value for leaf in smallest.subterms()] == [1000, 1000]


def test_the_supply_never_repeats_and_soon_has_every_rule_and_constructor():
    supply = list(islice(specimens(LEAN, 5), 1500))
    assert len({specimen.text for specimen in supply}) == 1500
    assert {specimen.family for specimen in supply} == {"survey", "untyped", "typed", "mutated", "hypothesis"}
    steps = filter(None, (LEAN.step(specimen.term) for specimen in supply))
    assert {name for taken in steps for name in (taken.rule, *taken.context)} == set(LEAN.rules)
    assert {type(node) for specimen in supply for node in distinct(specimen.term)} == set(LEAN.constructors)
