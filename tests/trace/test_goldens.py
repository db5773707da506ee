import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from clair_machine.programs.semantics import LEAN

TWO_STEPS = "(λx:Nat. (x, 2).1) 1"
LOOP = "(λx:Nat. x x) (λx:Nat. x x)"


@pytest.fixture
def golden(clair, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *options: clair("golden", ".", *options)


@pytest.fixture
def recorded(golden):
    def record(*options, **programs):
        for name, text in programs.items():
            Path(f"{name}.clair").write_text(text, encoding="utf-8")
        assert golden("--update", *options).exit_code == 0

    return record


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), encoding="utf-8")


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def verdicts(result):
    return {line["name"]: (line["ok"], line["step"]) for line in map(json.loads, result.stdout.splitlines())}


def test_our_own_goldens_fire_every_rule(clair, root):
    result = clair("golden", root / "traces/rules", "--coverage")
    assert result.exit_code == 0 and "34 of the 34 rules of the lean semantics fired" in result.stdout
    assert {path.name.partition("-")[0] for path in root.glob("traces/rules/*.clair")} >= set(LEAN.rules)


def test_a_new_golden_is_what_trace_writes(recorded, golden, clair):
    Path("deep/er").mkdir(parents=True)
    recorded(**{"deep/er/a.b": TWO_STEPS})
    assert Path("deep/er/a.b.trace.jsonl").read_text() == clair("trace", "deep/er/a.b.clair").stdout
    assert golden("--json").stdout == '{"name":"deep/er/a.b","ok":true,"step":null}\n'


def test_missing_differing_and_orphaned_goldens_fail_and_nothing_is_written(recorded, golden):
    recorded(same="1", edited="1", wrong=TWO_STEPS, orphan="1")
    Path("new.clair").write_text("3")
    Path("orphan.clair").unlink()
    edit("edited.clair", "1", "2")
    edit("wrong.trace.jsonl", "fstPair", "sndPair")
    before, result = snapshot(), golden("--json")
    failures = {"edited": (False, 0), "new": (False, 0), "orphan": (False, 0), "wrong": (False, 2)}
    assert (result.exit_code, verdicts(result)) == (1, {"same": (True, None), **failures})
    assert "5 goldens checked: 2 different, 1 missing, 1 orphaned" in golden().stdout
    assert golden("--prune").exit_code == 2
    assert snapshot() == before
    assert golden("--update").exit_code == 1 and Path("orphan.trace.jsonl").exists()
    assert golden("--update", "--prune").exit_code == 0 and not Path("orphan.trace.jsonl").exists()
    assert golden().stdout == "4 goldens checked: no difference\n"


def test_a_folder_with_nothing_to_compare_fails(golden, clair):
    Path(".hidden.clair").write_text("1")
    for result in golden(), golden("--update"):
        assert result.exit_code == 2 and "nothing to compare" in result.stderr
    assert "cannot read the folder absent" in clair("golden", "absent").stderr


def test_line_endings_and_binder_names_make_no_difference(recorded, golden):
    recorded(a=TWO_STEPS)
    Path("a.clair").write_bytes("-- renamed\r\n(λy:Nat. (y, 2).1) 1\r\n".encode("utf-16"))
    Path("a.trace.jsonl").write_bytes(Path("a.trace.jsonl").read_bytes().replace(b"\n", b"\r\n"))
    before = snapshot()
    assert golden().exit_code == golden("--update").exit_code == 0
    assert snapshot() == before


def test_a_golden_keeps_its_fuel_semantics_world_and_form(recorded, golden, json_lines):
    Path("w.toml").write_text("elapsed_ms = 5")
    recorded("--fuel", 3, "--compact", "--semantics", "extended", "--world", "w.toml", a=LOOP)
    assert golden().exit_code == 0
    edit("a.clair", "Nat", "Bool")
    assert golden("--update", "--fuel", 9, "--semantics", "lean").stdout.startswith("a.trace.jsonl: updated (out-of")
    header, first, *_, ending = json_lines(Path("a.trace.jsonl").read_text())
    assert (header["fuel"], header["semantics"], header["world"]) == (3, "extended", {"elapsed_ms": 5})
    assert "term" not in first and "term" in ending


def test_a_changed_semantics_line_or_world_file_is_noticed(recorded, golden):
    Path("b.world.toml").write_text("elapsed_ms = 5")
    recorded(a="1", b="#semantics extended\nvalid(belief(1) unless [timeElapsed(10)])")
    assert '{"litBool":true}' in Path("b.trace.jsonl").read_text()
    edit("a.clair", "1", "#semantics extended\n1")
    edit("b.world.toml", "5", "50")
    assert verdicts(golden("--json")) == {"a": (False, 0), "b": (False, 0)}
    assert golden("--update").exit_code == golden().exit_code == 0
    assert '{"litBool":false}' in Path("b.trace.jsonl").read_text()


def test_a_confidence_out_of_range_must_be_asked_for_once(recorded, golden):
    recorded("--unchecked", a="belief(1, 2)")
    assert golden().exit_code == 0
    edit("a.clair", "2", "3")
    assert golden("--update").exit_code == 2


@pytest.mark.parametrize("damage", ["", "<<<<<<< HEAD\n"])
def test_a_trace_with_a_producer_is_never_overwritten_or_pruned(recorded, golden, damage):
    recorded(a="1", b="1", c="1")
    for name in "ab":
        edit(f"{name}.trace.jsonl", "{", damage + '{"producer":"another machine",')
    edit("a.clair", "1", "2")
    Path("b.clair").unlink()
    before, result = snapshot(), golden("--update", "--prune")
    assert result.exit_code == (2 if damage else 1) and "another producer" in result.stderr
    assert snapshot() == before


def test_failures_are_grouped_by_cause(recorded, golden):
    recorded(a=TWO_STEPS, b=TWO_STEPS, c=TWO_STEPS, d="val(1)")
    for name in "ab":
        edit(f"{name}.trace.jsonl", '{"pair":[{"litNat":1},{"litNat":2}]}', '{"pair":[{"litNat":1},"litUnit"]}')
    edit("c.trace.jsonl", '"term":{"litNat":1}', '"term":{"litNat":5}')
    edit("d.trace.jsonl", "stuck", "value")
    assert [line for line in golden().stdout.splitlines() if line[:1].isdigit()] == [
        "2 traces first differ at `beta`; their results are unchanged",
        "1 trace first differs at `fstPair`; its result has changed",
        "1 trace differs only in the ending; its outcome has changed",
        "4 goldens checked: 4 different",
    ]


def test_bad_input_does_not_hide_the_other_results(recorded, golden):
    recorded(a="1", b="1", c="1", d="1", e="1", f="1")
    edit("a.clair", "1", "(")
    edit("b.trace.jsonl", '{"outcome":"value","steps":0}', "")
    Path("c.trace.jsonl").write_text(Path("c.trace.jsonl").read_text() * 2)
    Path("d.clair").unlink()
    Path("d.clair").symlink_to("nowhere")
    edit("e.clair", "1", "2")
    result = golden("--json", "--junit", "report.xml")
    assert result.exit_code == 2 and result.stderr.count("error:") == 4
    passing = dict.fromkeys(["f", "d.clair"], (True, None))  # the second line holds the finding about the link
    assert verdicts(result) == {**dict.fromkeys("abcd", (False, None)), "e": (False, 0), **passing}
    assert ElementTree.parse("report.xml").getroot().attrib == {"tests": "6", "failures": "1", "errors": "4"}
    assert "2 repaired, 1 updated, 2 with bad input" in golden("--update", "--prune").stdout
    assert Path("a.trace.jsonl").exists() and Path("d.trace.jsonl").exists()


def test_a_run_that_passes_a_limit_leaves_the_golden_as_it_was(recorded, golden):
    recorded(a="1")
    edit("a.clair", "1", "derive(belief(1, 1/777), belief(1, 1/777))")
    before, result = snapshot(), golden("--update", "--max-digits", 4)
    assert result.exit_code == 2 and "a.clair: a computed number passes the limit" in result.stderr
    assert snapshot() == before
