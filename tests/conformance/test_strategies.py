from random import Random

import pytest
from hypothesis import find, given

from clair_machine import check, evaluate, from_json, step, strategies, to_json
from clair_machine.calculus import terms as t
from clair_machine.calculus.justifications import JUSTIFICATIONS
from clair_machine.calculus.nodes import distinct
from clair_machine.calculus.types import TYPES
from clair_machine.conformance.generators.choices import Chooser
from clair_machine.conformance.generators.typed import well_typed_term
from clair_machine.programs.semantics import LEAN


@given(strategies.terms())
def test_terms_survive_json(term):
    assert from_json(to_json(term)) == term


@given(strategies.well_typed_terms())
def test_well_typed_terms_are_closed_and_accepted(term):
    assert term.reach == 0
    assert not any(warning.code == "defeater-not-unit" for warning in check(term).warnings)


def test_well_typed_terms_reach_every_rule_that_a_closed_one_can():
    chooser, fired = Chooser(Random(1).randrange), set()
    for _ in range(500):
        check(term := well_typed_term(chooser))
        run = LEAN.start(term, 1000)
        fired.update(name for rule in run for name in (rule, *run.context()))
    assert set(LEAN.rules) - fired == {"introspectValue", "introspectCtx"}


@given(strategies.values())
def test_values_are_values(value):
    assert value.is_value


@given(strategies.confidences())
def test_confidences_are_in_range(confidence):
    assert 0 <= confidence <= 1


def test_unchecked_confidences_leave_the_range():
    assert find(strategies.confidences(unchecked=True), lambda confidence: confidence < 0) < 0


def test_terms_include_open_and_stuck_ones_and_shrink():
    assert find(strategies.terms(), lambda term: term.reach > 0) == t.Var(0)
    stuck = find(strategies.terms(), lambda term: term.reach == 0 and evaluate(term).outcome == "stuck")
    assert not stuck.is_value and len(list(distinct(stuck))) <= 12
    assert step(find(strategies.well_typed_terms(), step))


@pytest.mark.parametrize("shape", [*TYPES, *JUSTIFICATIONS])
def test_types_and_justifications_take_every_shape(shape):
    strategy = strategies.types() if shape in TYPES else strategies.justifications()
    assert type(find(strategy, lambda node: type(node) is shape)) is shape
