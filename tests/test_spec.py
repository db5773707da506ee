"""spec/ says what the code does."""

import json
import re
import runpy
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from clair_machine.calculus.rules import ODDITIES, RULES
from clair_machine.calculus.step import ARMS
from clair_machine.extended.rules import ADDED, MENDED
from clair_machine.programs.extended import EXTENDED

ROOT = Path(__file__).parent.parent
TERM, TRACE, GRAPH = (
    json.loads((ROOT / f"spec/{name}.schema.json").read_text()) for name in ("term", "trace", "graph")
)


def rule_rows(page):
    rows = re.findall(r"^\| `(\w+)` \| `(.*⟶.*?)` \| (.*) \|$", (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE)
    return {name: (formula.replace("\\|", "|"), *rest.split(" | ")) for name, formula, rest in rows}


def test_the_lean_rules_are_listed_with_their_arms():
    assert {name: (row[0], row[1], row[3]) for name, row in rule_rows("spec/semantics.md").items()} == {
        name: (rule.formula, rule.explanation, f"`{ARMS[rule.constructor].fire.__name__}`")
        for name, rule in RULES.items()
    }


def test_the_added_and_mended_rules_are_listed():
    assert rule_rows("spec/extended.md") == {
        name: (rule.formula, rule.explanation) for name, rule in (ADDED | MENDED).items()
    }


def test_the_generated_parts_are_up_to_date():
    generated = runpy.run_path(str(ROOT / "spec/generate.py"))["generated"]()
    stale = [path.name for path, text in generated.items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run python spec/generate.py"


def test_the_oddities_are_listed():
    page = (ROOT / "spec/semantics.md").read_text(encoding="utf-8").lower()
    assert [number for number, words in ODDITIES.items() if f"**{number}. {words}.**" not in page] == []


def test_the_schemas_know_every_constructor_and_rule():
    Draft202012Validator.check_schema(TERM)
    Draft202012Validator.check_schema(TRACE)
    Draft202012Validator.check_schema(GRAPH)
    assert TERM["$defs"].items() <= TRACE["$defs"].items()
    assert [sort for sort, form in TERM["$defs"].items() if GRAPH["$defs"].get(sort) != form] == ["term", "type"]
    choices = [choice for sort in TERM["$defs"].values() for choice in sort.get("anyOf", [])]
    tags = [tag for choice in choices for tag in choice.get("properties") or [choice["const"]]]
    assert sorted(tags) == sorted(constructor.tag for constructor in EXTENDED.constructors)
    assert {*TRACE["$defs"]["computationRule"]["enum"], *TRACE["$defs"]["contextRule"]["enum"]} == {*RULES, *ADDED}


@pytest.mark.parametrize("folder", ["examples", "traces/extended", "traces/rules"])
def test_our_output_fits_the_schemas(folder, clair, json_lines):
    programs = sorted((ROOT / folder).glob("*.clair"))
    assert programs
    for program in programs:
        options = ("--unchecked", "--world", ROOT / "examples/many-writers.toml", "--fuel", 8)
        lines = json_lines(
            clair("trace", program, *options).stdout + clair("trace", program, "--compact", *options).stdout
        )
        for line in lines:
            Draft202012Validator(TRACE).validate(line)
        Draft202012Validator(TERM).validate(lines[0]["term"])


@pytest.mark.parametrize(
    "term", [{"var": -1}, {"app": ["litUnit"]}, "unit", {"belief": ["litUnit", 0.9, {"axiomJ": "a"}]}]
)
def test_the_schemas_refuse_what_is_no_term(term):
    assert not Draft202012Validator(TERM).is_valid(term)
    assert not Draft202012Validator(TRACE).is_valid({"step": 1, "term": term})
