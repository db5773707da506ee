"""For every kind of input, the page of `clair view` has its conclusions, their reasons and its findings."""

import json
import shutil
from pathlib import Path

import pytest

from clair_machine.cli import terminal
from clair_machine.reasoners.forthel import verification
from clair_machine.teach.page import conclusions
from tests.contract.slipped import SAMPLES
from tests.contract.test_contract import NAMES, page_data
from tests.contract.test_contract import SAMPLES as PROGRAMS

VIEWED = [kind for kind, sample in SAMPLES.items() if "view" in sample.commands]
BENEFITS = "examples/benefits.ar"


@pytest.fixture
def data(clair, scratch):
    def of(*arguments, stdin=None):
        done = clair("view", *arguments, stdin=stdin)
        assert done.exit_code == 0, done.stderr
        return page_data(done.stdout)

    return of


def standings(listing):
    return {node: listing["standings"][standing]["words"] for node, standing, *_ in listing["rows"]}


def claims_beneath(listing, roots):
    claims, seen, pending = set(), set(), list(roots)
    while pending:
        number = pending.pop()
        if number not in seen:
            seen.add(number)
            reason = listing["reasons"][number]
            claims.add(reason["claim"])
            pending += [link if isinstance(link, int) else link[0] for link in reason.get("links", ())]
    return claims


def assert_explain_agrees(clair, listing):
    """Runs the command that the page names for each conclusion."""
    assert len(listing["explanations"]) == len(listing["rows"]) > 0
    for (node, *_), explanation in zip(listing["rows"], listing["explanations"], strict=True):
        done = clair(*listing["command"][1:], "--node", node)
        assert done.stdout.startswith(explanation["headline"] + "\n")
        for claim in claims_beneath(listing, explanation["roots"]):
            assert all(part in done.stdout for part in claim.split(" = "))


@pytest.mark.parametrize("name", NAMES)
def test_a_program_and_its_trace_list_what_explain_gives(clair, data, scratch, name):
    shutil.copytree(PROGRAMS / name, scratch, dirs_exist_ok=True)
    (program,) = (path.name for path in scratch.glob("program.*"))
    Path("run.jsonl").write_text(clair("trace", program).stdout, encoding="utf-8")
    of_program, of_trace = data(program)["conclusions"], data("run.jsonl")["conclusions"]
    assert standings(of_program) == standings(of_trace)
    assert_explain_agrees(clair, of_program)
    assert_explain_agrees(clair, of_trace)


@pytest.mark.parametrize(
    "arguments",
    [["benefits.ar"], ["flu.plain", "--answers", "flu.answers.json"], ["diagnosis.clair"], ["witnesses.graph.json"]],
    ids=lambda arguments: arguments[0],
)
def test_an_example_lists_what_explain_gives(clair, data, monkeypatch, arguments):
    page = data(*(f"examples/{each}" if "." in each else each for each in arguments))
    assert "examples" not in json.dumps(page) and "findings" not in page
    monkeypatch.chdir("examples")
    assert_explain_agrees(clair, page["conclusions"])


@pytest.mark.parametrize("kind", VIEWED)
def test_a_finding_is_on_the_page_without_its_folder(clair, tmp_path, monkeypatch, kind):
    sample = SAMPLES[kind]
    monkeypatch.chdir(tmp_path)
    arguments = [tmp_path / each if each in sample.files else each for each in (sample.file, *sample.flags)]
    sample.write(slipped=False)
    assert "findings" not in page_data(clair("view", *arguments).stdout)
    sample.write(slipped=True)
    done = clair("view", *arguments)
    (finding,) = page_data(done.stdout)["findings"]
    assert (finding["code"], finding["file"]) == (sample.code, sample.place[0])
    assert done.stderr.count(f"[{sample.code}]") == 1 and finding["hint"] in done.stderr
    assert tmp_path.name not in done.stdout


def test_both_sides_of_a_comparison_show_their_findings(data):
    for folder, relation in (("ours", "Baned"), ("theirs", "Bannned")):
        Path(folder).mkdir()
        Path(folder, "p.ar").write_text(f"fact Staff(ann);\nderive enters(p) :- Staff(p), not {relation}(p);")
    findings = data(Path("ours/p.ar").resolve(), Path("theirs/p.ar").resolve())["findings"]
    assert [Path(finding["file"]) for finding in findings] == [Path("ours/p.ar"), Path("theirs/p.ar")]


def test_a_cache_that_cannot_be_written_is_named_without_its_folders(data, scratch, monkeypatch):
    Path("blocked").write_text("")
    monkeypatch.setenv("CLAIR_CACHE_DIR", str(scratch / "blocked" / "cache"))
    (finding,) = data(PROGRAMS / "forthel" / "program.ftl")["findings"]
    assert finding["code"] == "cache-not-written" and scratch.name not in finding["message"]


def test_those_who_do_not_qualify_are_listed(data):
    listed = standings(data(BENEFITS)["conclusions"])
    assert [listed[f'eligible("{name}")'] for name in ("ann", "bo", "cy", "dev")] == [
        "true",
        "false",
        "false",
        "defeated",
    ]


def test_a_false_tuple_is_suggested_through_other_relations_and_by_several_premises(data):
    program = """fact age(ann, 30); fact age(bo, 9);
        fact role(ann, clerk); fact role(bo, guest); fact opens(clerk, till);
        derive adult(p) :- age(p, n), n >= 18;
        derive votes(p) :- adult(p);
        derive may(p, thing) :- role(p, r), opens(r, thing);"""
    listed = standings(data("-e", program, "--semantics", "argon")["conclusions"])
    assert {node for node in listed if listed[node] == "false"} == {'adult("bo")', 'votes("bo")', 'may("bo", "till")'}


def test_a_false_tuple_that_one_tree_leaves_unexplained_has_a_tree_of_its_own(data):
    facts = "".join(f"fact next({n}, {n + 1});" for n in range(300))
    listing = data("-e", f"{facts} derive ends(x) :- next(x, y), ends(y);", "--semantics", "argon")["conclusions"]
    assert [reason["cut"]["node"] for reason in listing["reasons"] if "cut" in reason] == ["ends(200)"]
    assert all("links" in listing["reasons"][each["roots"][0]] for each in listing["explanations"])


def test_the_command_at_a_cut_list_gives_all_of_it(clair, data):
    Path("p.ar").write_text("".join(f"fact P({n});" for n in range(20)) + "derive size(n) :- n = count { P(_) };")
    listing = data("p.ar")["conclusions"]
    (cut,) = [reason["cut"] for reason in listing["reasons"] if "cut" in reason]
    assert clair(*listing["command"][1:], "--node", cut["node"], "--rank-all").stdout.count("fact, p.ar") == 20


def test_the_limits_of_the_list_are_named(data, monkeypatch):
    monkeypatch.setattr(conclusions, "MOST_CONCLUSIONS", 30)
    monkeypatch.setattr(conclusions, "MOST_REASONS", 40)
    listing = data(BENEFITS)["conclusions"]
    assert (len(listing["rows"]), listing["unlisted"]) == (30, "a page lists at most 30 conclusions")
    assert (len(listing["reasons"]), listing["unexplained"]) == (40, "a page holds at most 40 reasons")


def test_the_search_for_reasons_is_bounded(data, monkeypatch):
    monkeypatch.setattr("clair_machine.reasoners.argon.explaining.explanations._MOST_TRIED", 100)
    listing = data(BENEFITS)["conclusions"]
    assert "at most 100 tuples" in listing["unexplained"] and len(listing["explanations"]) < len(listing["rows"])


def test_explanations_share_their_reasons(data):
    edges = "".join(f"fact edge({n}, {n + 1});" for n in range(100))
    program = f"fact reached(0); {edges} derive reached(y) :- reached(x), edge(x, y);"
    listing = data("-e", program, "--semantics", "argon")["conclusions"]
    assert (len(listing["explanations"]), len(listing["reasons"])) == (101, 201)


@pytest.mark.parametrize(
    "arguments",
    [
        ["-e", "(λx:Nat. x) 1"],
        ["-e", "(λx:Nat. x x) (λx:Nat. x x)"],
        [BENEFITS, "--fuel", 2],
        ["examples/barber.ftl", "--translate"],
        ["--semantics", "forthel", "-e", "Signature. A cat is a notion.\nLemma. There exists a cat."],
        ["examples/belief.clair", "examples/undercut.clair"],
    ],
    ids=["no belief", "a loop", "out of fuel", "translated", "not proved", "a comparison"],
)
def test_a_run_that_concludes_nothing_has_only_its_steps(data, arguments):
    page = data(*arguments)
    assert "conclusions" not in page and page["runs"][0]["sides"][0]["frames"]


def test_our_conclusions_never_pass_for_those_of_a_trace_that_differs(clair, data):
    trace = clair("trace", "examples/let-undercut.clair").stdout
    assert "conclusions" in data("-", stdin=trace)
    assert "conclusions" not in data("-", stdin=trace.replace("19/100", "3/20"))


def test_a_trace_keeps_its_own_settings_and_may_hold_several_runs(clair, data):
    trace = clair("trace", "examples/let-undercut.clair").stdout
    assert data("-", "--fuel", 1, "--semantics", "argon", stdin=trace) == data("-", stdin=trace)
    assert len(data("-", stdin=trace + trace)["runs"]) == 2


def test_each_question_is_asked_once(clair, scratch, monkeypatch):
    asked = []
    monkeypatch.setattr(terminal, "is_attended", lambda: True)
    monkeypatch.setattr(terminal.Person, "ask", lambda _, prompt: asked.append(prompt.partition("?")[0]) or "no")
    Path("p.plain").write_text("hypo flu { if fever cnf 0.9; }\nhypo cold { if sneezes cnf 0.9; }\nprint lazy flu;")
    listing = page_data(clair("view", "p.plain").stdout)["conclusions"]
    assert (asked, standings(listing)) == (["fever"], {"flu": "false", "cold": "open"})


def test_a_text_is_checked_once(clair, data, monkeypatch):
    Path("run.jsonl").write_text(clair("trace", PROGRAMS / "forthel" / "program.ftl").stdout, encoding="utf-8")
    checks, verify = [], verification.verify
    monkeypatch.setattr(verification, "verify", lambda *given: checks.append(given) or verify(*given))
    for count, file in enumerate([PROGRAMS / "forthel" / "program.ftl", "run.jsonl"], 1):
        assert (standings(data(file)["conclusions"]), len(checks)) == ({"4": "proved"}, count)
