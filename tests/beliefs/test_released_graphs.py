"""Graph files that the release saved still explain and revise as they did.

Commit 13676c7 wrote everything in tests/released/graphs/, the expected outputs included. Never regenerate them.
"""

import json
import re
from pathlib import Path

import pytest

from clair_machine import BeliefGraph

FOLDER = Path(__file__).parent.parent / "released" / "graphs"
CASES = [json.loads(line) for line in (FOLDER / "outputs.jsonl").read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join([case["file"], *case["arguments"]]))
def test_the_output_is_that_of_the_release(case, clair):
    done = clair(*case["arguments"], FOLDER / case["file"])
    # The one thing that may be new is the last key of the JSON.
    released_part = re.sub(r',"findings":\[\{"code":"evidence-counted-twice".*\}\]\}\n', "}\n", done.stdout)
    assert (done.exit_code, released_part) == (case["status"], case["stdout"])


@pytest.mark.parametrize("name", sorted({case["file"] for case in CASES}))
def test_saving_again_loses_nothing(name, tmp_path):
    BeliefGraph.load(FOLDER / name).save(tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8") == (FOLDER / name).read_text(encoding="utf-8")
