"""What users stored with f4aac12 still opens, and their commands and calls still give what they gave."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.released.record import json_keys
from tests.released.record_f4aac12 import FOLDER, value_of

OFFERED = json.loads((FOLDER / "offered.json").read_text(encoding="utf-8"))
GOLDENS = len(list(FOLDER.glob("goldens/*.trace.jsonl")))
# The release refused these as bad input. They have a meaning now, and this status.
NO_LONGER_REFUSED = {"check witnesses.graph.json": 0}


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    """A working folder with copies of the stored files."""
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def without_gains(now, released, key=None):
    """`now` without the keys that `released` lacks, and without the `findings` that follow the released ones."""
    if isinstance(now, dict) and isinstance(released, dict):
        return {key: without_gains(now[key], released[key], key) for key in released if key in now}
    if isinstance(now, list) and isinstance(released, list):
        kept = [without_gains(*pair) for pair in zip(now, released, strict=False)]
        return kept if key == "findings" else kept + now[len(released) :]
    return now


def test_only_keys_and_later_findings_count_as_gains():
    released = {"a": [{"b": 1}], "findings": ["x"]}
    assert without_gains({"a": [{"b": 1, "c": 2}], "findings": ["x", "y"], "d": 3}, released) == released
    for change in {"a": [{"b": 2}]}, {"a": [{}]}, {"a": [{"b": 1}, {}]}, {"findings": ["y", "x"]}, {"findings": []}:
        assert without_gains(released | change, released) != released


@pytest.mark.parametrize("run", OFFERED["runs"], ids=lambda run: run["command"])
def test_a_command_keeps_its_status_and_its_output(clair, json_lines, run):
    result = clair(*shlex.split(run["command"]), stdin="")
    assert result.exit_code == NO_LONGER_REFUSED.get(run["command"], run["status"]), result.stderr
    if "text" in run:
        assert result.stdout == run["text"]
    if "json" in run:
        kept = without_gains(json_lines(result.stdout), run["json"])
        # As text, since Python takes true for 1.
        assert json.dumps(kept, indent=1) == json.dumps(run["json"], indent=1)
    if "keys" in run:
        assert set(run["keys"]) - set(json_keys(result.stdout)) == set()


def test_only_a_refusal_may_get_another_status():
    assert {run["status"] for run in OFFERED["runs"] if run["command"] in NO_LONGER_REFUSED} == {2}


@pytest.mark.parametrize("path", OFFERED["printed"])
def test_a_trace_or_a_document_is_printed_to_the_same_bytes(clair, path):
    assert clair(*shlex.split(OFFERED["printed"][path]), stdin="").stdout_bytes == Path(path).read_bytes()


@pytest.mark.parametrize("path", OFFERED["saved"])
def test_a_file_is_saved_to_the_same_bytes(clair, path):
    Path(path).unlink()
    clair(*shlex.split(OFFERED["saved"][path]), path, stdin="")
    assert Path(path).read_bytes() == (FOLDER / path).read_bytes()


def test_stored_traces_conform(clair, json_lines):
    result = clair("conform", "traces", "--strict", "--json")
    assert result.exit_code == 0, result.output
    assert len(json_lines(result.stdout)) == len(list(FOLDER.glob("traces/*")))


def test_stored_goldens_pass_and_an_update_leaves_them_alone(clair):
    for options in ("--strict",), ("--update", "--prune"):
        result = clair("golden", "goldens", *options)
        assert result.exit_code == 0 and result.stdout.startswith(f"{GOLDENS} goldens checked: no difference\n")
    for path in (FOLDER / "goldens").iterdir():
        assert Path("goldens", path.name).read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    ("settings", "flags"),
    [("", "--clair-goldens=goldens --clair-strict"), ("clair_goldens = goldens\nclair_strict = true\n", "")],
)
def test_stored_goldens_pass_under_pytest(settings, flags):
    Path("pytest.ini").write_text(f"[pytest]\n{settings}")
    command = [sys.executable, "-m", "pytest", "-v", "-W", "error", "-p", "no:hypothesispytest", *flags.split()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0 and f"{GOLDENS} passed" in done.stdout, done.stdout
    assert "goldens/benefits.ar::golden" in done.stdout


@pytest.mark.parametrize("call", OFFERED["calls"])
def test_a_call_keeps_its_value(call):
    assert value_of(call) == OFFERED["calls"][call]
