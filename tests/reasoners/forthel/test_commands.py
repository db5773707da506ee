import json
import re
from pathlib import Path

import pytest

from clair_machine.base.errors import Source
from clair_machine.base.marks import marked
from clair_machine.base.progress import watching
from clair_machine.reasoners.forthel.rules import RULES
from clair_machine.seam.options import Options
from clair_machine.seam.subject import Opening
from clair_machine.seam.table import open_subject
from tests.reasoners.forthel.texts import TOWN

TEXT = f"""{TOWN}
Axiom Age. Every black cat is old.
Axiom Colour. Tom is black.
Axiom Idle. Tom likes Tom.
Lemma First. Tom is old.
Theorem Second. Some cat is old (by First).
Proof. Tom is a cat. qed."""

pytestmark = pytest.mark.usefixtures("no_probe", "shared_launchers")


def test_explain_shows_what_a_proof_used(forthel):
    data = json.loads(forthel("explain", TEXT, "--json", "--node", "Second").stdout)
    grounds = {node["label"]: {data["nodes"][at]["label"] for at in node["grounds"]} - {None} for node in data["nodes"]}
    assert (grounds["Second"], grounds["First"]) == ({"First"}, {"Age", "Colour"})
    assert data["findings"] == ["axioms used: Age, Colour", "axioms not used: Idle"]
    assert forthel("explain", TEXT, "--node", "5").stdout == forthel("explain", TEXT, "--node", "First").stdout
    assert "did you mean `Second`?" in forthel("explain", TEXT, "--node", "Secnd").stderr


def test_a_document_names_each_section_by_its_label(forthel):
    lines = forthel("explain", TEXT, "--document", "--node", "Second").stdout.splitlines()
    beliefs = {line.split()[0]: line for line in lines if not line.startswith(";")}
    assert {"age", "colour", "first", "second"} <= set(beliefs) and "idle" not in beliefs
    assert "first" in re.search(r"<(\S+)", beliefs["second"])[1].split(",")


def test_conclusions_follow_their_premises(forthel):
    subject, seen = open_subject(Opening(Source(TEXT), Options("forthel"))), []
    with watching(lambda *report: seen.append(report)):
        conclusions = list(subject.beliefs(Source("Second")))
    assert seen[0] == ("goals", 0, 3)
    assert [(each.content, each.source) for each in conclusions[-2:]] == [
        ("Lemma First: Tom is old.", "self"),
        ("Theorem Second: Some cat is old (by First).", "self"),
    ]
    for at, each in enumerate(conclusions):
        assert each.confidence == 1 and set(each.premises) <= {earlier.key for earlier in conclusions[:at]}


def test_a_failed_run_is_a_trace_that_replays(forthel, clair, json_lines):
    trace = forthel("trace", f"{TOWN}\nLemma. Tom is old.").stdout
    *_, goal, ending = json_lines(trace)
    assert (goal["rule"], goal["change"]) == ("goal", {"line": 2, "formula": "isOld(Tom)", "proved": False})
    assert (ending["outcome"], ending["cause"], ending["answer"]["reason"]) == ("error", "unproved", "refuted")
    assert clair("conform", "-", "--strict", stdin=trace).exit_code == 0
    assert not re.search("cvc5|eprover|seconds", trace)


def test_diff_shows_the_first_line_that_differs(forthel, clair):
    for name, text in (("a.jsonl", TEXT), ("b.jsonl", TEXT.replace("Tom likes Tom", "Tom < Tom"))):
        forthel("trace", text, "--translate", "-o", name)
    done = clair("diff", "a.jsonl", "b.jsonl")
    assert done.exit_code == 1 and "(line 4)" in done.stdout
    assert '"Axiom Idle. Tom likes Tom."' in done.stdout and '"Axiom Idle. Tom < Tom."' in done.stdout


def test_a_trace_does_not_depend_on_the_options(forthel):
    assert forthel("trace", TEXT).stdout == forthel("trace", TEXT, "--no-cache", "--jobs=1", "--timeout=99").stdout


def test_a_run_that_is_cut_short_has_no_verdict(forthel):
    for arguments, verdict in ((["--fuel", 5], None), (["--translate"], "translated")):
        assert json.loads(forthel("run", TEXT, "--json", *arguments).stdout)["verdict"] == verdict


def test_the_page_shows_formula_thesis_and_status(forthel):
    page = forthel("view", f"{TOWN}\nLemma. Every cat c is old.\nProof. Let c be a cat. c is black. qed.").stdout
    lines = [line.strip() for line in json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page)[1])["lines"]]
    assert {"Let c be a cat.  [assumed]", "│ formula: aCat(c)", "│ thesis:  isOld(c)"} <= set(lines)
    assert f"{marked('c is black.')}  [failed: refuted]" in lines


def test_the_repl_adds_to_the_open_text(forthel, clair):
    typed = "Signature. A cat is a notion.\nLemma.\nEvery cat is a cat.\n:run\n"
    done = clair("repl", "--semantics", "forthel", stdin=typed)
    assert done.exit_code == 0 and "Every cat is a cat.  [proved]" in done.stdout


@pytest.mark.parametrize(
    "arguments", [["--timeout", "0"], ["--timeout", "nan"], ["--jobs", "0"], ["--memory", "1"], ["--tptp", "t.ftl"]]
)
def test_bad_options_are_refused(forthel, arguments):
    done = forthel("run", TEXT, *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and Path("t.ftl").read_text() == TEXT


def test_the_specification_lists_every_rule(root):
    page = (root / "spec/forthel.md").read_text("utf-8")
    assert re.findall(r"^\| `([^`]+)` \| `.*[⟶⊢]", page, re.MULTILINE) == list(RULES)
