"""A known finding shows in every command and every output, and a clean input has none."""

import csv
import io
import json
import logging
from pathlib import Path

import pytest

from clair_machine import BeliefGraph, check, evaluate, explain, parse, reduction
from clair_machine.base.errors import Source
from clair_machine.documents import Document, Panel
from clair_machine.plain import Consultation
from clair_machine.seam import table
from clair_machine.seam.options import Options
from clair_machine.teach.playground.engine import reply_to
from clair_machine.teach.playground.programs import Draft
from tests.contract.slipped import SAMPLES
from tests.contract.test_contract import page_data

FORMS = {
    "run": [[], ["--json"]],
    "step": [[]],
    "check": [[], ["--json"]],
    "explain": [[], ["--json"], ["--dot"], ["--document"]],
    "revise": [[], ["--json"]],
    "panel": [[], ["--json"]],
    "grade": [[], ["--json"], ["--csv", "-"]],
}
"""The commands that give a verdict, and their outputs."""

either_way = pytest.mark.parametrize("slipped", [False, True], ids=["clean", "slipped"])


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def kinds_for(command):
    return [kind for kind, sample in SAMPLES.items() if command in sample.commands]


def verdicts():
    for command, forms in FORMS.items():
        for kind in kinds_for(command):
            for form in forms:
                is_unsuited = (command == "revise" and not SAMPLES[kind].change) or (kind, form) == (
                    "panel",
                    ["--document"],
                )
                if not is_unsuited:
                    yield pytest.param(SAMPLES[kind], command, form, id=" ".join([kind, command, *form]))


def listed_in(output):
    """The findings in some lines of JSON."""
    found = []
    for line in map(json.loads, output.splitlines()):
        assert line.get("findings") != [] or "headline" in line
        found += line.get("coded_findings" if "headline" in line else "findings", [])
    return found


def test_every_kind_of_input_has_a_sample():
    assert set(table.LANGUAGES) <= set(SAMPLES)
    opened = set()
    for sample in SAMPLES.values():
        source = Source(sample.files[sample.file], sample.file)
        opened |= {kind.module for kind in table.KINDS if kind.recognises(source, Options())}
    assert opened == {kind.module for kind in table.KINDS}


@pytest.mark.parametrize(("sample", "command", "form"), list(verdicts()))
def test_a_clean_verdict_has_no_finding(clair, sample, command, form):
    sample.write(slipped=False)
    change = sample.change if command == "revise" else ()
    done = clair(command, sample.file, *sample.flags, *change, *form, "--strict")
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout and "warning:" not in done.stdout and "findings\n" not in done.stdout
    if "--json" in form:
        assert listed_in(done.stdout) == []


@pytest.mark.parametrize(("sample", "command", "form"), list(verdicts()))
def test_a_verdict_carries_its_finding(clair, sample, command, form):
    sample.write(slipped=True)
    arguments = command, sample.file, *sample.flags, *(sample.change if command == "revise" else ()), *form
    done = clair(*arguments)
    assert (done.exit_code, clair(*arguments, "--strict").exit_code) == (0, 1)
    if "--json" in form:
        (finding,) = listed_in(done.stdout)
        assert list(finding) == ["code", "severity", "message", "file", "line"]
        assert (finding["code"], finding["severity"], finding["file"]) == (sample.code, "warning", sample.place[0])
        assert finding["line"] == sample.place[1] or sample.place[1] is None
    elif "--csv" in form:
        (row,) = csv.DictReader(io.StringIO(done.stdout))
        assert row["findings"].endswith(f"[{sample.code}]")
    else:
        assert (done.stdout + done.stderr).count(f"[{sample.code}]\n") == 1


@either_way
def test_each_of_many_files_has_its_own_findings(clair, slipped):
    samples = [SAMPLES[kind] for kind in ("argon", "document", "graph", "extended")]
    for sample in samples:
        sample.write(slipped=slipped and sample is not samples[1])
    done = clair("check", "--json", "--strict", *(sample.file for sample in samples))
    codes = [[each["code"] for each in listed_in(line)] for line in done.stdout.splitlines()]
    assert codes == [[sample.code] if slipped and sample is not samples[1] else [] for sample in samples]
    assert done.exit_code == slipped


@either_way
@pytest.mark.parametrize("kind", kinds_for("view"))
def test_the_page_shows_it(clair, kind, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    done = clair("view", sample.file, *sample.flags)
    assert done.exit_code == 0
    assert [each["code"] for each in page_data(done.stdout).get("findings", [])] == [sample.code] * slipped
    assert done.stderr.count(f"[{sample.code}]\n") == slipped


@either_way
@pytest.mark.parametrize("kind", kinds_for("trace"))
def test_a_trace_is_recorded_with_it_and_does_not_hold_it(clair, kind, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    done = clair("trace", sample.file, *sample.flags)
    assert (done.exit_code, done.stderr.count(f"[{sample.code}]\n")) == (0, slipped)
    assert sample.code not in done.stdout


@either_way
@pytest.mark.parametrize("kind", kinds_for("golden"))
def test_a_golden_shows_it(clair, kind, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    assert clair("golden", sample.file, "--update").exit_code == 0
    done = clair("golden", sample.file, "--json", "--junit", "report.xml")
    assert (done.exit_code, [each["code"] for each in listed_in(done.stdout)]) == (0, [sample.code] * slipped)
    assert (sample.code in done.stderr, sample.code in Path("report.xml").read_text("utf-8")) == (slipped, slipped)
    assert clair("golden", sample.file, "--strict-all").exit_code == slipped


@either_way
@pytest.mark.parametrize("kind", kinds_for("repl"))
def test_the_repl_shows_it(clair, kind, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    done = clair("repl", sample.file, *sample.flags, stdin=":run\n")
    assert (done.exit_code, done.stderr.count(f"[{sample.code}]\n")) == (0, slipped)


def test_the_repl_shows_it_again_for_each_entry(clair):
    done = clair("repl", "--semantics", "extended", stdin="1/2\n" * 30)
    assert done.stderr.count("[rounded-fraction]") == 30


@either_way
@pytest.mark.parametrize("kind", ["extended", "argon", "document"])
def test_the_playground_shows_it(kind, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    reply = reply_to("run", Draft(program=Path(sample.file).read_text("utf-8"), language=kind))
    assert "error" not in reply
    assert [notice["message"].rpartition(" ")[2] for notice in reply["notices"]] == [f"[{sample.code}]"] * slipped


def consulted(text):
    consultation = Consultation(text, json.loads(Path("flu.answers.json").read_text()))
    consultation.run()
    return consultation


IN_PYTHON = [
    ("lean", lambda text: check(parse(text))),
    ("lean", lambda text: explain(parse(text))),
    ("extended", lambda text: evaluate(parse(text))),
    ("extended", lambda text: reduction(parse(text)).result),
    ("extended", lambda text: check(parse(text))),
    ("extended", lambda text: explain(parse(text))),
    ("graph", lambda _: BeliefGraph.load("g.json")),
    ("document", Document),
    ("markdown", Document),
    ("panel", lambda _: Panel("panel.toml")),
    ("plain", consulted),
    ("plain-run", consulted),
]


@either_way
@pytest.mark.parametrize(("kind", "ask"), IN_PYTHON)
def test_python_returns_it(kind, ask, slipped):
    sample = SAMPLES[kind]
    sample.write(slipped=slipped)
    findings = ask(Path(sample.file).read_text("utf-8")).findings
    assert [(each.code, each.severity) for each in findings] == [(sample.code, "warning")] * slipped


def test_the_log_gets_the_first_of_each_code_and_the_result_gets_all(caplog):
    with caplog.at_level(logging.WARNING, "clair_machine"):
        result = evaluate(parse("#semantics extended\n" + "1/2 + " * 50 + "0"))
    assert (len(result.findings), len(caplog.records)) == (50, 21)
    assert caplog.messages[-1] == "and 30 more of this kind [rounded-fraction]"


def test_json_lists_a_thousand_of_each_code_and_counts_the_rest(clair):
    Path("p.ar").write_text("fact A(x);\n" + "".join(f"derive b(p) :- A(p), Q{at}(p);\n" for at in range(1005)))
    done = clair("check", "p.ar", "--json")
    *listed, rest = listed_in(done.stdout)
    assert (len(listed), rest["message"], done.stderr.count("warning:")) == (1000, "and 5 more of this kind", 21)


@either_way
@pytest.mark.parametrize("form", [[], ["--json"], ["--dot"]])
def test_cpl_carries_it(clair, root, form, slipped):
    model = root / "examples" / "three-worlds.cpl.json"
    for arguments, code in (
        (["eval", "[]q" if slipped else "[]p", model], "unstated-atom"),
        (["decide", "true -> true" if slipped else "p -> p"], "word-as-atom"),
    ):
        done = clair("cpl", *arguments, *form)
        assert (done.exit_code, f"[{code}]" in done.stderr) == (0, slipped)
        assert clair("cpl", *arguments, *form, "--strict").exit_code == slipped
        if form == ["--json"]:
            assert {each["code"] for each in listed_in(done.stdout)} == ({code} if slipped else set())


def test_a_limit_on_output_does_not_keep_back_a_mark(clair):
    done = clair("grade", "-e", "(1, 2).1 -> 1", "--json", "--max-output", 20)
    assert (done.exit_code, done.stdout) == (0, '{"ok":true,"step":null,"mistake":null}\n')


def test_a_note_does_not_fail(clair):
    done = clair("cpl", "decide", "p -> p", "--save", "model.json", "--strict", "--json")
    assert (done.exit_code, [each["severity"] for each in listed_in(done.stdout)]) == (0, ["note"])


def test_the_examples_have_only_the_findings_that_we_know(clair, root):
    suffixes = (".clair", ".ar", ".plain", ".ftl", ".graph.json", "panel.toml")
    files = [file for file in (root / "examples").rglob("*") if file.name.endswith(suffixes)]
    done = clair("check", "--json", *files)
    assert done.exit_code == 0 and len(done.stdout.splitlines()) >= 30
    assert {(Path(each["file"]).name, each["code"]) for each in listed_in(done.stdout)} == {
        ("analyst.clair", "above-support"),  # the manual teaches it
        # Their goldens hold these attackers, whose payload says what the doubt is.
        ("undercut.clair", "defeater-not-unit"),
        ("let-undercut.clair", "defeater-not-unit"),
        ("review.clair", "defeater-not-unit"),
    }


def test_a_change_that_the_run_never_asks_for_is_a_finding(clair):
    Path("p.plain").write_text("hypo h { if a cnf 0.9, b cnf 0.1; } print lazy h;")
    Path("a.json").write_text('{"a": true}')
    done = clair("revise", "p.plain", "--answers", "a.json", "--set", "b=no", "--json", "--strict")
    assert (done.exit_code, [each["code"] for each in listed_in(done.stdout)]) == (1, ["unused-change"])


def test_a_check_of_a_graph_covers_the_nodes_that_its_result_does_not_rest_on(clair):
    SAMPLES["graph"].write(slipped=True)
    Path("g.json").write_text(json.dumps(json.loads(Path("g.json").read_text()) | {"result": "poll"}))
    done = clair("check", "g.json", "--json", "--strict")
    assert (done.exit_code, [each["code"] for each in listed_in(done.stdout)]) == (1, ["evidence-counted-twice"])


def test_a_graph_with_no_nodes_does_not_pass_a_check(clair):
    done = clair("check", "-e", '{"format": "clair-graph/1", "nodes": []}')
    assert (done.exit_code, done.stderr) == (2, "error: this graph has no nodes\n")


def test_a_file_that_two_agents_share_gives_each_finding_once(clair):
    SAMPLES["panel"].write(slipped=True)
    Path("panel.toml").write_text(Path("panel.toml").read_text().replace("d.clair", "o.clair"))
    assert len(listed_in(clair("panel", "panel.toml", "--json").stdout)) == len(Panel("panel.toml").findings) == 1


def test_an_answer_that_the_revision_gives_is_not_missing(clair):
    sample = SAMPLES["plain-run"]
    sample.write(slipped=True)
    done = clair("revise", sample.file, *sample.flags, "--set", "fever=yes", "--strict")
    assert (done.exit_code, done.stderr) == (0, "") and done.stdout.startswith("flu: false -0.2 → unknown 0.4")


def test_a_comparison_of_documents_tells_what_it_skipped(clair):
    SAMPLES["markdown"].write(slipped=True)
    done = clair("diff", "d.md", "d.md", "--json")
    assert (done.exit_code, [each["code"] for each in listed_in(done.stdout)]) == (0, ["skipped-block"])
