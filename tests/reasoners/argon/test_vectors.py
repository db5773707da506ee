import json
from pathlib import Path

import pytest

LINES = (Path(__file__).parents[2] / "data" / "argon.jsonl").read_text("utf-8").splitlines()
VECTORS = {vector["name"]: vector for vector in map(json.loads, LINES)}


def test_all_the_vectors_are_there():
    assert len(VECTORS) == 151


@pytest.mark.parametrize("name", VECTORS)
def test_vector(argon, folder, name):
    vector = VECTORS[name]
    for file, text in vector.get("files", {}).items():
        (folder / file).write_text(text, encoding="utf-8")
    code = vector["expect"].get("error")
    for engine in ("machine", "reference"):
        done = argon("run", vector["program"], "--json", "--engine", engine, "--max-computed", 2000)
        answer = json.loads(done.stdout)
        assert len(answer.pop("findings", ())) == done.stderr.count("warning: ") or code
        assert (done.exit_code, answer) == (2 if code else 0, vector["expect"])
        assert not code or (f"[{code}]\n" in done.stderr and "^\nhint: " in done.stderr)
    if code:
        done = argon("check", vector["program"], "--json")
        assert json.loads(done.stdout).get("error") == (None if code == "AR009" else code)
