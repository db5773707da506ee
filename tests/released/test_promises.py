"""What users stored with 13676c7 still opens, and what they wrote against it still works."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import clair_machine
from tests.released.record import json_keys

HERE = Path(__file__).parent
OFFERED = json.loads((HERE / "offered.json").read_text(encoding="utf-8"))
GOLDENS = len(list(HERE.glob("goldens/**/*.clair")))


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A working folder with copies of the stored files."""
    shutil.copytree(
        HERE, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.py", "__pycache__", "f4aac12", "pickles")
    )
    monkeypatch.chdir(tmp_path)


def snapshot():
    return {path: path.read_bytes() for path in Path("goldens").rglob("*") if path.is_file()}


@pytest.mark.parametrize("engine", ["machine", "reference"])
def test_stored_traces_conform(stored, clair, json_lines, engine):
    result = clair("conform", "traces", "--engine", engine, "--strict", "--json")
    assert result.exit_code == 0 and len(json_lines(result.stdout)) == len(OFFERED["traces"])


@pytest.mark.parametrize("path", OFFERED["traces"])
def test_a_run_is_traced_to_the_same_bytes(stored, clair, path):
    assert clair(*OFFERED["traces"][path]).stdout_bytes == Path(path).read_bytes()


def test_stored_goldens_pass_and_an_update_leaves_them_alone(stored, clair):
    before = snapshot()
    for options in (), ("--update", "--prune"):
        result = clair("golden", "goldens", *options)
        assert result.exit_code == 0 and result.stdout.startswith(f"{GOLDENS} goldens checked: no difference\n")
    assert snapshot() == before


def test_spoiled_goldens_fail_and_are_recorded_again_to_the_same_bytes(stored, clair):
    before = snapshot()
    for path in Path("goldens").rglob("*.trace.jsonl"):
        head, _, ending = before[path].rpartition(b'{"outcome":')
        wrong = b'"stuck"' if ending.startswith(b'"value"') else b'"value"'
        path.write_bytes(head + b'{"outcome":' + wrong + ending[ending.index(b",") :])
    result = clair("golden", "goldens")
    assert result.exit_code == 1 and f"{GOLDENS} different" in result.stdout
    assert clair("golden", "goldens", "--update").exit_code == 0 and snapshot() == before


@pytest.mark.parametrize("asked", ["--clair-goldens=goldens", "--override-ini=clair_goldens=goldens"])
def test_stored_goldens_pass_under_pytest(stored, asked):
    Path("pytest.ini").write_text("[pytest]\n")
    command = [sys.executable, "-m", "pytest", "-v", "-W", "error", "-p", "no:hypothesispytest", asked]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0 and f"{GOLDENS} passed" in done.stdout
    assert "goldens/plain.clair::golden" in done.stdout


def test_a_stored_graph_opens(stored):
    assert str(clair_machine.BeliefGraph.load("saved.graph.json").confidence()) == OFFERED["saved_confidence"]


@pytest.mark.parametrize("run", OFFERED["runs"], ids=lambda run: run["arguments"][0])
def test_exit_statuses_and_json_keys_are_kept(stored, clair, run):
    result = clair(*run["arguments"], stdin="")
    assert result.exit_code == run["status"]
    if run["keys"]:
        assert set(run["keys"]) - set(json_keys(result.stdout)) == set()


def test_every_public_name_is_still_exported():
    assert set(OFFERED["names"]) <= set(clair_machine.__all__)
    assert all(getattr(clair_machine, name) for name in OFFERED["names"])
    assert all(clair_machine.Outcome[name] == word for name, word in OFFERED["outcomes"].items())


@pytest.mark.parametrize("expression", OFFERED["attributes"])
def test_results_keep_their_attributes(expression):
    value = eval(expression, {name: getattr(clair_machine, name) for name in OFFERED["names"]})
    assert [name for name in OFFERED["attributes"][expression].split() if not hasattr(value, name)] == []
