import json
from fractions import Fraction
from pathlib import Path

from clair_machine import from_json, to_json
from clair_machine.checker.derivations import IllTyped
from clair_machine.checker.typing import check

VECTORS = [json.loads(line) for line in (Path(__file__).parents[1] / "data/typing.jsonl").read_bytes().splitlines()]


def verdict(term):
    try:
        judgement = check(term)
    except IllTyped:
        return None, None
    assert all(warning.code and warning.message for warning in judgement.warnings)
    return json.loads(to_json(judgement.type)), judgement.confidence


def test_the_checker_agrees_with_every_vector():
    assert len(VECTORS) == 390
    for vector in VECTORS:
        expected = vector["type"], vector["type"] and Fraction(vector["confidence"])
        assert verdict(from_json(json.dumps(vector["term"]))) == expected, vector["name"]
