"""The fuzzer against step functions in this process. test_fuzz_command.py has the ones in others."""

import json
from copy import copy
from fractions import Fraction
from functools import cache
from itertools import islice, tee
from random import Random

import pytest

from clair_machine import from_json, parse, to_json
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import distinct
from clair_machine.conformance.fuzzing.campaign import Campaign
from clair_machine.conformance.fuzzing.faults import giving
from clair_machine.conformance.fuzzing.inputs import fuzz_inputs
from clair_machine.conformance.fuzzing.mistakes import MISTAKES, Mistake
from clair_machine.conformance.fuzzing.reporting import account
from clair_machine.conformance.fuzzing.shrinking import nodes_in, shrunk
from clair_machine.conformance.fuzzing.targets import InProcess
from clair_machine.conformance.generators.choices import Chooser
from clair_machine.conformance.generators.edge_cases import edge_cases
from clair_machine.conformance.generators.untyped import Untyped
from clair_machine.extended import terms as x
from clair_machine.extended.values import integer
from clair_machine.programs.extended import EXTENDED
from clair_machine.programs.semantics import LEAN
from clair_machine.trace.reading import read_traces

KNOWN = {mistake.name: mistake for mistake in MISTAKES}
RIGHT = Mistake("none", "").stepper()


@cache
def _stream(semantics, seed):
    return tee(fuzz_inputs(semantics, seed), 1)[0]


def stream(semantics, seed):
    """`fuzz_inputs`, made once for all these tests."""
    return copy(_stream(semantics, seed))


@pytest.fixture(autouse=True)
def _one_stream(monkeypatch):
    monkeypatch.setattr("clair_machine.conformance.fuzzing.campaign.fuzz_inputs", stream)


class Function:
    def __init__(self, step, is_value=lambda term: term.is_value):
        self.step, self.is_value = step, is_value


def fuzz(*functions, semantics=LEAN, terms=10_000):
    return Campaign(InProcess(Function(*functions), "it"), semantics, seed=1).first(terms)


@pytest.mark.parametrize("name", [name for name in KNOWN if name != "steps-past-stuck"])
def test_each_known_mistake_is_caught_shrunk_and_named(name):
    wrong = KNOWN[name].stepper()
    found = fuzz(wrong)
    question, [answer], mistake = found.question, found.answers, found.mistake
    assert answer.successor == wrong(question.term) != RIGHT(question.term)
    assert nodes_in(question.term) <= 12
    assert mistake.name == name


def test_the_known_mistakes_are_those_of_the_recorded_wrong_traces(root):
    names = set()
    for header, records in read_traces(root / "tests/data/wrong.jsonl"):
        names.add(name := header.name.partition("@")[0])
        terms = [header.term, *(record.term for record in records if record.term)]
        assert all(map(KNOWN[name].alike, map(KNOWN[name].stepper(), terms), terms[1:])), header.name
    assert len(names) == 21


def test_the_extended_semantics_knows_the_oddity_of_lean_for_a_mistake():
    found = fuzz(KNOWN["steps-past-stuck"].stepper(EXTENDED), semantics=EXTENDED)
    assert (found.mistake.name, found.question.step) == ("steps-past-stuck", None)


@pytest.mark.parametrize(
    "fault",
    [
        giving(lambda _, a, b: t.LitBool(a.value <= b.value), x.Lt),
        giving(lambda _, a, b: integer(int(Fraction(a.value, b.value))), x.Div),
        giving(lambda _, a, b: integer((a.value + b.value + 2**63) % 2**64 - 2**63), x.Add),
    ],
    ids=["less-or-equal", "division-truncates", "addition-wraps"],
)
def test_a_mistake_at_the_edge_of_an_extended_operator_is_caught(fault):
    found = fuzz(Mistake("", "", fault).stepper(EXTENDED), semantics=EXTENDED)
    assert (nodes_in(found.question.term), found.mistake) == (3, None)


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
    found = fuzz(wrong)
    question, [answer], mistake = found.question, found.answers, found.mistake
    assert answer.successor is None and question.step
    assert nodes_in(question.term) <= 12
    assert mistake is None


def in_process(source):
    exec(source, names := {"__name__": "example"})

    def successor(term):
        after = names["step"](json.loads(to_json(term)))
        return after and from_json(json.dumps(after))

    return successor


def test_the_example_stepper_is_right(example_stepper):
    assert fuzz(in_process(example_stepper()), terms=1500) is None


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("i + depth if", "i if", "no-shift"),
        ("index - 1 if", "index if", "no-decrement"),
        ("c + d - c * d", "c + d", "aggregate-adds"),
        ("c * (1 - d)", "Fraction(float(c * (1 - d)))", "floats"),
        ("i >= cutoff", "i > cutoff", None),
        ("is_value(a) and is_value(b)", "is_value(a)", None),
        ("c / (c + d)", "d / (c + d)", None),
        ("{text(j)}, {text(k)}", "{text(j)},{text(k)}", None),
        ("agg([{', '.join(map(text, premises))", "agg([{', '.join(sorted(map(text, premises)))", None),
        ('"just", "introspect"], 1', '"introspect"], 1', None),
    ],
)
def test_a_slip_in_the_example_stepper_is_caught_and_named_only_if_known(example_stepper, old, new, name):
    found = fuzz(in_process(example_stepper(old, new)))
    assert nodes_in(found.question.term) <= 12
    assert (found.mistake and found.mistake.name) == name


def test_time_ends_a_run():
    campaign = Campaign(InProcess(Function(RIGHT), "it"), LEAN, seed=1)
    assert (campaign.first(10**12, seconds=0), campaign.tried) == (None, 0)


def test_a_different_idea_of_values_is_a_difference():
    found = fuzz(RIGHT, lambda term: term.is_value or isinstance(term, t.Var))
    assert (found.question.term, found.mistake) == (t.Var(0), None)
    assert "it calls it a value, and takes no step" in account(found, "it", LEAN, 80)


def test_shrinking_removes_binders_and_simplifies_labels():
    def has_two_large_numbers(term):
        return sum(isinstance(node, t.LitNat) and node.value >= 1000 for node in distinct(term)) >= 2

    term = parse('let x = belief(123456789, 0.37, "long name") in λy:Nat → Bool. (y, (x, 98765))')
    smallest = shrunk(term, lambda terms: next(filter(has_two_large_numbers, terms), None))
    assert nodes_in(smallest) == 3 and [leaf.value for leaf in smallest.subterms()] == [1024, 1024]


def test_the_stream_never_repeats_and_soon_has_every_rule_and_constructor():
    first = list(islice(stream(LEAN, 1), 1500))
    assert len({given.text for given in first}) == 1500
    assert {given.family for given in first} == {"survey", "untyped", "typed", "mutated", "hypothesis"}
    steps = filter(None, (LEAN.step(given.term) for given in first))
    assert {name for taken in steps for name in (taken.rule, *taken.context)} == set(LEAN.rules)
    assert {type(node) for given in first for node in distinct(given.term)} == set(LEAN.constructors)


def test_the_survey_has_what_chance_seldom_gives():
    steps = list(filter(None, (LEAN.step(recipe()) for recipe in edge_cases(Untyped(Chooser(Random(1).randrange))))))
    texts = [taken.result.value for taken in steps if taken.rule == "justBelief"]
    assert any(taken.result == taken.redex for taken in steps)
    assert any(len(text) > 4096 for text in texts) and any(text.count("axiom(") > 256 for text in texts)
