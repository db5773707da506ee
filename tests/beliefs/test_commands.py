"""`clair explain`, `clair revise` and the files that they read."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from jsonschema import Draft202012Validator

from clair_machine import BeliefGraph

A, B, C = 'belief(1, 0.8, "a")', 'belief(1, 0.4, "b")', 'belief(1, 0.5, "c")'
EXTENDED = ("--semantics", "extended")
DECISION = ("examples/design-decision.clair", "--node", "decide-1")


@pytest.fixture
def audit(clair):
    def run(*arguments):
        done = clair("explain", "--json", *arguments)
        assert done.exit_code == 0 and done.stdout.count("\n") == 1, done.output
        return json.loads(done.stdout)

    return run


@pytest.mark.parametrize("semantics", ["lean", "extended"])
def test_cost_follows_the_graph(semantics, clair, audit):
    program = (
        "--semantics",
        semantics,
        "-e",
        'let x = belief(1, 1, "a") in ' + "let x = aggregate(x, x) in " * 80 + "x",
    )
    found = audit(*program)
    assert (len(found["nodes"]), found["confidence"]) == (81, "1")
    assert found["counted_twice"] == [{"source": "a", "node": "aggregate-1"}]
    assert clair("explain", *program).stdout.count("= 1 ⊕ 1") == 80
    assert clair("explain", "--dot", *program).stdout.count("->") == 160
    assert len(json.loads(clair("revise", "--json", "--set", "a=0", *program).stdout)["changed"]) == 81
    refused = clair("revise", "--set", "a=0.5", *program)
    assert (refused.exit_code, refused.stdout) == (2, "") and "--max-digits" in refused.stderr


def test_sources_are_ranked_by_how_far_the_result_moves(audit):
    assert audit("-e", f"undercut(aggregate({A}, {B}), {C})")["sources"] == [
        {"name": "c", "without": "22/25", "change": "11/25"},
        {"name": "a", "without": "1/5", "change": "-6/25"},
        {"name": "b", "without": "2/5", "change": "-1/25"},
    ]


def test_a_source_that_only_steers_is_ranked(audit):
    found = audit(*EXTENDED, "-e", f"if conf({A}) > 0.5 then {B} else if conf({C}) > 0.5 then {B} else use(1)")
    assert [(source["name"], source["without"]) for source in found["sources"]] == [
        ("a", None),
        ("b", "0"),
        ("c", "2/5"),
    ]
    assert "stuck" in found["sources"][0]["failure"]


def test_a_large_graph_has_its_nearest_sources_ranked(clair, audit, monkeypatch):
    monkeypatch.setattr("clair_machine.programs.graphs.subject.RANKING_WORK", 5)
    program = ("-e", f"undercut(aggregate({A}, {B}), {C})")
    assert [source["without"] for source in audit(*program)["sources"]] == ["22/25", None, None]
    assert "2 sources not ranked: --rank-all" in clair("explain", *program).stdout
    assert all(source["without"] for source in audit(*program, "--rank-all")["sources"])


@pytest.mark.parametrize(
    ("text", "twice"),
    [
        (f"aggregate(undercut({A}, {B}), undercut({A}, {C}))", ["a"]),
        (f"undercut(undercut({A}, {B}), {B})", ["b"]),
        (f'aggregate({A}, belief(1, 0.3, agg(["a", "z"])))', ["a"]),
        (f"derive({A}, {A})", ["a"]),
        (f"aggregate({A}, {A}) using correlated(0)", ["a"]),
        (f"aggregate({A}, {B})", []),
        (f"aggregate({A}, undercut({B}, {A}))", []),
        (f"aggregate({A}, {A}) using correlated", []),
        (f"derive({A}, {A}) using conservative", []),
        (f'aggregate(decide("?", [{A}, {B}]), {B})', []),
        ("aggregate(belief(1, 0.5), belief(1, 0.5))", []),
    ],
)
def test_evidence_that_is_counted_twice(text, twice, audit):
    assert [found["source"] for found in audit(*EXTENDED, "-e", text)["counted_twice"]] == twice


def test_failed_conditions_and_what_they_reach(audit, scratch):
    world = ("--world", "examples/many-writers.toml")
    failure = {"condition": "assumptionFalse(single-writer)", "reaches": ["single-writer", "decide-1"]}
    assert audit(*DECISION, "--save", "g.json")["failed"] == []
    assert audit(*DECISION, *world)["failed"] == audit("g.json", *world)["failed"] == [failure]
    found = audit(
        *EXTENDED, "-e", f'aggregate(derive({A} unless [confidenceBelow(0.5)], {B}) by "f" (λm:Nat. λn:Nat. m), {C})'
    )
    assert found["failed"] == [{"condition": "confidenceBelow(0.5)", "reaches": ["derive-1"]}]


def test_the_kinds_of_edge_differ_without_colour(clair):
    program = ("-e", f"rebut(undercut({A}, {B}), {C})")
    assert clair("explain", *program).stdout.splitlines()[2:7] == [
        "rebut-1: 24/49 (≈0.4898) = 0.48 / (0.48 + 0.5)",
        "├── support undercut-1: 0.48 = 0.8 × (1 − 0.4)",
        "│   ├── support a: 0.8",
        "│   └╌╌ undercut b: 0.4",
        "╘══ rebut c: 0.5",
    ]
    arrows = {
        line.partition("[")[2] for line in clair("explain", "--dot", *program).stdout.splitlines() if "->" in line
    }
    assert len({arrow.partition(", ")[2] for arrow in arrows}) == 3


def test_names_stay_text(clair):
    name = '\\N"]; x [label="<b>&lt;{é|\x1b[2J'
    program = ("-e", f"aggregate(belief(1, 0.5, {json.dumps(name)}), {A})")
    assert "\x1b" not in clair("explain", *program).stdout + clair("revise", *program, "--retract", name).stdout
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    drawn = subprocess.check_output(["dot", "-Tsvg"], input=clair("explain", "--dot", *program).stdout.encode())
    texts = [element.text for element in ElementTree.fromstring(drawn).iter("{http://www.w3.org/2000/svg}text")]
    assert name.replace("\x1b", "\\u001b") in texts


def test_flags_repeat_and_new_evidence_can_be_attacked(clair):
    flags = "--set a=1/2 --set b=.5 --retract c --rebut result doubt=0.5 --undercut doubt answer=0.5 --json"
    done = clair("revise", "-e", f"undercut(aggregate({A}, {B}), {C})", *flags.split())
    found = json.loads(done.stdout)
    assert (done.exit_code, found["before"], found["after"]) == (0, "11/25", "3/4")
    assert {change["name"]: (change["before"], change["after"]) for change in found["changed"]} == {
        **{"a": ("4/5", "1/2"), "b": ("2/5", "1/2"), "c": ("1/2", None), "aggregate-1": ("22/25", "3/4")},
        **{"answer": (None, "1/2"), "doubt": (None, "1/4"), "undercut-1": ("11/25", "3/4")},
    }


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["revise", "examples/diagnosis.clair", "--set", "rapid-tset=0.5"], 2, "did you mean `rapid-test`?"),
        (["revise", "examples/diagnosis.clair", "--retract", "fever"], 2, "part of the justification of `belief-1`"),
        (["revise", "examples/diagnosis.clair", "--retract", "undercut-1"], 2, "is computed"),
        (["revise", "examples/diagnosis.clair", "--set", "rapid-test"], 2, "NAME=C"),
        (["revise", "examples/diagnosis.clair", "--set", "rapid-test=0,5"], 2, "decimal comma"),
        (["revise", "examples/diagnosis.clair", "--set", "rapid-test=1.5"], 2, "outside [0, 1]"),
        (["revise", "examples/rebut.clair", "--set", "source-A=1", "--retract", "source-A"], 2, "both set and"),
        (
            ["revise", "examples/rebut.clair", "--retract", "source-A", "--support", "source-A", "x=1"],
            2,
            "is retracted",
        ),
        (["revise", "examples/witnesses.graph.json", "--set", "at-the-scene=0.1"], 2, "is computed"),
        (["revise", "examples/rebut.clair"], 2, "Give a change"),
        (["explain", "examples/rebut.clair", "--save", "examples/rebut.clair"], 2, "would be lost"),
        (["explain", "examples/design-decision.clair"], 2, "--node: decide-1"),
        (["explain", "examples/design-decision.clair", "--node", "decide"], 2, "did you mean `decide-1`?"),
        (["explain", "-e", "1 1"], 1, "stuck"),
        (["explain", "examples/diagnosis.clair", "--fuel", 1], 1, "--fuel"),
        (["explain", "examples/diagnosis.clair", "--max-output", 200], 2, "--max-output"),
    ],
)
def test_refusals(arguments, status, words, clair, scratch):
    done = clair(*arguments)
    assert (done.exit_code, done.stdout) == (status, "") and words in done.stderr


def test_a_trace_is_explained_by_its_start_term(audit, scratch):
    assert audit("examples/undercut.trace.jsonl") == audit("examples/undercut.clair")


@pytest.mark.parametrize("program", [["examples/diagnosis.clair"], ["examples/sensor-fusion.clair"], DECISION])
def test_a_saved_graph_fits_its_schema_and_explains_the_same(program, audit, scratch, root):
    first = audit(*program, "--save", "g.json")
    Draft202012Validator(json.loads((root / "spec/graph.schema.json").read_text())).validate(
        json.loads((scratch / "g.json").read_text())
    )
    assert audit("g.json")["nodes"] == first["nodes"]


def test_a_snapshot_is_not_revised_as_if_its_edges_told_all(clair, audit, scratch):
    audit(*DECISION, "--save", "g.json")
    done = clair("revise", "g.json", "--set", "single-writer=0.1")
    assert done.exit_code == 2 and "revise the program" in done.stderr


def test_a_graph_is_revised_in_place(clair, scratch):
    assert clair("revise", "examples/witnesses.graph.json", "--retract", "alibi", "--save", "g.json").exit_code == 0
    assert clair("revise", "g.json", "--set", "alibi=0.3", "--save", "g.json").exit_code == 0
    assert BeliefGraph.load("g.json").confidence() == BeliefGraph.load("examples/witnesses.graph.json").confidence()


@pytest.mark.parametrize(
    ("nodes", "place", "words"),
    [
        ('{"name":"a","confidence":0.9}', "2:26", "a rational in a string"),
        ('{"name":"a","confidence":"2"}', "2:26", "outside [0, 1]"),
        ('{"name":"a"},{"name":"a"}', "2:22", "two nodes"),
        ('{"name":"a","edges":[{"from":"a","wieght":"1"}]}', "2:43", "did you mean `weight`?"),
        ('{"name":"abc","edges":[{"from":"abd"}]}', "2:32", "did you mean `abc`?"),
        ('{"name":"a","edges":[{"from":"b"}]},\n{"name":"b","edges":[{"from":"a"}]}', "3:30", "a → b → a"),
        ('{"name":"a","rule":"introspect","premises":["a"]}', "2:44", "a → a"),
        ('{"name":"a"},{"name":"b","rule":"rebut","premises":["a"]}', "2:33", "takes 2"),
        ('{"name":"a"},{"name":"b","rule":"derive","premises":["a"]}', "2:33", 'needs a "method"'),
        ('{"name":"a","premises":[]}', "2:24", 'no "rule"'),
        ("[]", "2:1", "expected a node"),
        ('{"name":"a"},', "2:14", "not valid JSON"),
    ],
)
def test_a_bad_file_is_refused_at_its_place(nodes, place, words, clair):
    done = clair("explain", "-", stdin=f'{{"format":"clair-graph/1","nodes":[\n{nodes}]}}')
    assert done.exit_code == 2 and f"<stdin>:{place}:" in done.stderr and words in done.stderr


def test_a_later_format_is_refused(clair):
    assert '"clair-graph/1", not' in clair("explain", "-e", '{"format":"clair-graph/2","nodes":[]}').stderr


def test_the_repl_explains_and_keeps_its_place(clair):
    done = clair("repl", stdin=f"undercut(aggregate({A}, {B}), {C})\n:step\n:explain\n:explain 1\n:step\n")
    assert "├── support aggregate-1: 0.88 = 0.8 ⊕ 0.4" in done.stdout and "step 2: undercutBeliefs" in done.stdout
    assert "gives a number, which is no belief" in done.stderr


STEERED = f'if conf({A}) > 0.5 then belief("ship", 0.8, "r") else belief("hold", 0.8, "s")'


def test_a_changed_claim_is_told_even_at_the_same_confidence(clair, audit, scratch):
    lines = clair("revise", *EXTENDED, "-e", STEERED, "--set", "a=0.1").stdout.splitlines()
    assert lines[:3] == ['the claim: "ship" → "hold"', "the confidence stays at 0.8", "  a  0.8 → 0.1"]
    assert audit(*EXTENDED, "-e", STEERED)["sources"][0] == {
        "name": "a",
        "without": "4/5",
        "change": "0",
        "claim": '"hold"',
    }
    assert (
        json.loads(clair("revise", *DECISION, "--set", "single-writer=0.1", "--json").stdout)["claim"] == '"PostgreSQL"'
    )


def test_evidence_is_added_to_the_result_as_it_stands_after_the_other_changes(clair):
    done = clair("revise", *EXTENDED, "-e", STEERED, "--set", "a=0.1", "--undercut", "result", "n=0.5", "--json")
    assert json.loads(done.stdout)["after"] == "2/5"


@pytest.mark.parametrize(("kinds", "after"), [(("undercut", "support"), "7/10"), (("support", "undercut"), "9/20")])
def test_additions_come_in_the_order_of_their_flags(kinds, after, clair):
    flags = [word for kind in kinds for word in (f"--{kind}", "result", f"{kind}er=0.5")]
    assert json.loads(clair("revise", "-e", A, "--json", *flags).stdout)["after"] == after


def test_a_trace_brings_its_world_and_fuel_and_the_flags_override_them(clair, audit, scratch):
    world, program = ("--world", "examples/many-writers.toml"), DECISION[0]
    clair("trace", program, *world, "-o", "with.jsonl")
    clair("trace", program, "--fuel", 1, "-o", "short.jsonl")
    assert clair("explain", "short.jsonl").exit_code == 1
    expected = audit(*DECISION, *world)
    assert audit("with.jsonl", *DECISION[1:]) == audit("short.jsonl", *DECISION[1:], *world, "--fuel", 99) == expected
    assert "several traces" in clair("explain", "traces/vectors/rules.jsonl").stderr


def test_long_names_that_differ_at_their_end_look_different(clair):
    first, second = (f'belief(1, 0.5, "https://example.org/{"a" * 80}/{page}")' for page in ("one", "two"))
    shown = clair("explain", "-e", f"aggregate({first}, {second})").stdout
    assert shown.count("a/one") == shown.count("a/two") == 2


def test_the_repl_explains_a_node_on_the_way(clair, scratch):
    done = clair("repl", DECISION[0], stdin=":explain\n:explain decide-1\n")
    assert "made on the way: decide-1" in done.stderr and '"SQLite" is held with confidence 0.85' in done.stdout
