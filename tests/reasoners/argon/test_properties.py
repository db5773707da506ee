"""What must hold of every program. Each test draws its programs from a fixed seed."""

import json
import random
from collections import Counter

import pytest

from clair_machine.base.errors import Source
from clair_machine.base.json_values import json_text
from clair_machine.reasoners.argon import records
from clair_machine.reasoners.argon.answers import answer_json
from clair_machine.reasoners.argon.explaining.documents import conclusions
from clair_machine.reasoners.argon.explaining.explanations import explanation
from clair_machine.reasoners.argon.machine import packing
from clair_machine.reasoners.argon.values import tuple_text
from tests.reasoners.argon.programs import Sketch, answer, compiled, evaluated, random_program


def programs(seed, count):
    rng = random.Random(seed)
    return ((rng, *random_program(rng)) for _ in range(count))


def record(program, engine):
    events, model = evaluated(program, engine)
    return [(event.rule, records.change_json(program, event)) for event in events], answer_json(model, program.shown)


def test_the_engines_take_the_same_steps(monkeypatch, seed=1, count=250):
    monkeypatch.setattr(packing, "_BLOCK", 3)  # so that these few values fill several blocks
    seen = Counter()
    for _, sketch, program in programs(seed, count):
        steps, result = record(program, "machine")
        assert (steps, result) == record(program, "reference"), sketch.text()
        seen.update({rule for rule, _ in steps})
        seen["packed"] += any(packing.carried_column(each.rules) is not None for each in program.components)
    assert len(seen) == 8 and min(seen.values()) >= 10, seen


def test_the_order_of_facts_clauses_and_literals_never_matters():
    for rng, sketch, _ in programs(2, 80):
        assert answer(sketch.text()) == answer(sketch.shuffled(rng).text()), sketch.text()


def test_attacks_never_change_the_definite_tuples():
    def definite(result):
        return {(name, str(row)) for name, rows in result["tags"].items() for tag, row in rows if tag == "+Δ"}

    changed = 0
    for _, sketch, _ in programs(3, 120):
        peaceful = Sketch(sketch.facts, [clause._replace(attacks=[]) for clause in sketch.clauses])
        with_attacks, without = answer(sketch.text()), answer(peaceful.text())
        assert definite(with_attacks) == definite(without), sketch.text()
        changed += with_attacks != without
    assert changed >= 10


def test_a_program_comes_back_from_its_json():
    for _, sketch, program in programs(4, 50):
        again = records.program_from({"term": json.loads(json_text(records.program_json(program)))}, "term")
        assert again == program and record(again, "machine") == record(program, "machine"), sketch.text()


def test_every_tuple_can_be_explained(seed=5, count=40):
    for _, sketch, program in programs(seed, count):
        model = evaluated(program)[1]
        for relation in program.shown:
            some = {(value,) * program.arities[relation] for value in (0, 2)}
            for row in some | set(model.possible[relation].rows) | model.defeated(relation):
                found = explanation(program, model, Source(tuple_text(relation, row)))
                assert found.data["tag"] == model.tag(relation, row)
                assert any("← not " in line or "…" in line for line in found.remarks) == (found.data["tag"] is None)
                if found.data["tag"] == "+Δ":
                    premises = [each for each in found.reasons[0].grounds if not each.claim.startswith("not ")]
                    assert all(each.data.get("tag", "+Δ") == "+Δ" for each in premises), sketch.text()


def test_each_belief_is_true_and_follows_its_premises(seed=6, count=80):
    for _, sketch, program in programs(seed, count):
        model, given = evaluated(program)[1], set()
        for belief in conclusions(program, model, None):
            relation, row = belief.key
            assert row in model.true[relation].rows and given.issuperset(belief.premises), sketch.text()
            given.add(belief.key)
        assert given >= {(relation, row) for relation in program.shown for row in model.true[relation].rows}


@pytest.mark.parametrize("seed", range(3))
def test_the_engines_agree_on_ground_programs_with_positive_loops(seed, count=25):
    """These have many rounds, and atoms that lose their source and find another."""
    rng = random.Random(seed)
    for _ in range(count):
        facts = [
            f"fact {relation}({', '.join(str(rng.randrange(10)) for _ in range(arity))});"
            for relation, arity, most in (("unless", 2, 12), ("if", 2, 8), ("both", 3, 6))
            for _ in range(rng.randrange(3, most))
        ]
        program = compiled(
            " ".join(facts) + "derive p(x) :- unless(x, y), not p(y); derive p(x) :- if(x, y), p(y);"
            "derive p(x) :- both(x, y, z), p(y), not p(z);"
        )
        assert record(program, "machine") == record(program, "reference"), facts
