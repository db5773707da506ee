"""`clair grade` with --program, --score and --csv, and its reports."""

import csv
import json
from pathlib import Path

import pytest

A, B, C = r"(\x:Nat. (x, x)) ((\y:Nat. y) 1)", r"(\x:Nat. (x, x)) 1", "(1, 1)"
OMEGA = r"(\x:Nat. x x) (\x:Nat. x x)"
THREE = "(((1, 2).1, 3).1, 4).1"


@pytest.fixture(autouse=True)
def exercise(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set.clair").write_text(A, encoding="utf-8")


@pytest.fixture
def graded(clair):
    return lambda text, *options: json.loads(clair("grade", "--json", *options, "-e", text).stdout)


@pytest.mark.parametrize(
    ("text", "step", "mistake"),
    [
        (f"{A}\n{B}\n{C}", None, None),
        (f"{A.replace('x', 'a')} ->* {C}", None, None),
        (f"{B}\n{C}", None, None),
        (f"Ada\n-> {B} (beta)\n-> {C}", None, None),
        (f"->* {C}", None, None),
        (f"(\\x:Nat. (x, x))\n1\n{C}", None, None),
        (f"{A}\n{B}\n(1, 2)", 2, "wrong-substitution"),
        (A, 1, "stopped-early"),
        (B, 2, "stopped-early"),
        (C, 1, "skipped-step"),
        ("7", 1, "miscopied"),
        (f"{B} (fst)\n{C}", 1, "wrong-rule"),
        (r"((\y:Nat. y) 1, (\y:Nat. y) 1)", 1, "wrong-redex"),
        ("-> (1, 2).1 -> 1", 1, "miscopied"),
        ("(1, 2).1 -> 1", 0, "wrong-program"),
        (f"{A} -> {B} -> {C}".replace("1", "2"), 0, "wrong-program"),
    ],
)
def test_the_program_that_was_set(graded, text, step, mistake):
    mark = graded(text, "--program", "set.clair")
    assert [each["code"] for each in mark.pop("findings", ())] == ["skipped-heading"] * text.startswith("Ada")
    assert mark == {"ok": not mistake, "step": step, "mistake": mistake}


def test_the_exercise_settles_the_semantics(clair, graded):
    Path("set.clair").write_text("#semantics extended\n1 + 2 * 3", encoding="utf-8")
    assert graded("1 + 6\n7", "--program", "set.clair")["ok"]
    assert graded("1 + 5\n6", "--program", "set.clair")["mistake"] in ("wrong-arithmetic", "wrong-program")
    done = clair("grade", "--program", "set.clair", "-e", "#semantics lean\n1 + 6\n7")
    assert done.exit_code == 0 and "is graded under extended" in done.stderr
    assert clair("grade", "--program", "set.clair", "-e", "#semantics extended\n1 + 6\n7").stderr == ""


def test_an_exercise_that_is_a_value(graded):
    Path("set.clair").write_text("7", encoding="utf-8")
    assert graded("7", "--program", "set.clair")["ok"]
    assert graded("(7, 8).1\n7", "--program", "set.clair")["mistake"] == "wrong-program"


@pytest.mark.parametrize(
    ("text", "score", "mistakes"),
    [
        (f"{A} -> {B} = {B} -> {C}", (2, 2), []),
        ("7", (1, 1), []),
        (f"{THREE}\n((2, 3).1, 4).1\n(2, 4).1\n2", (2, 3), [(1, "wrong-result")]),
        (f"{THREE}\n((2, 3).1, 4).1\n(2, 4).1\n4", (1, 3), [(1, "wrong-result"), (3, "wrong-result")]),
        (f"{THREE}\n-> ((1, 3.1, 4).1\n-> (1, 4).1\n-> 1", (2, 3), [(1, "unreadable")]),
        (f"{THREE}\n((1, 3).1, 4).1", (1, 3), [(2, "stopped-early")]),
        (THREE, (0, 3), [(1, "stopped-early")]),
        (OMEGA, (0, 1), [(1, "stopped-early")]),
        (f"{B} -> {B}", (0, 2), [(1, "no-change"), (2, "stopped-early")]),
        (f"{B} -> {C} stuck", (1, 2), [(2, "wrong-ending")]),
    ],
)
def test_the_score(graded, text, score, mistakes):
    marks = graded(text, "--score")
    assert (marks["score"], marks["out_of"]) == score
    assert [(mistake["step"], mistake["mistake"]) for mistake in marks["mistakes"]] == mistakes


def test_another_program_scores_nothing(graded):
    marks = graded("(1, 2).1 -> 1", "--score", "--program", "set.clair")
    assert (marks["score"], marks["out_of"], len(marks["mistakes"])) == (0, 2, 1)


def test_a_class_in_a_spreadsheet(clair):
    slip = "#semantics extended\n(1 - 3) * 1 * 1\n-> -3 *\n  1 * 1\n-> -3 * 1\n-> -3"
    answers = {"=1+1": f"Zoë\n{A}\n{B}\n{C}", "b": slip, "c": "("}
    for name, text in answers.items():
        Path(name).write_text(text, encoding="utf-8")
    done = clair("grade", "--score", "--csv", "marks.csv", *answers)
    assert done.exit_code == 2
    assert done.stdout.splitlines()[-5:] == [
        "file  result      score  step  mistake",
        "=1+1  right       2/2",
        "b     wrong       2/3    1     wrong-arithmetic",
        "c     unreadable",
        "1 of 3 right",
    ]
    with Path("marks.csv").open(encoding="utf-8-sig", newline="") as stream:
        _, right, wrong, unreadable = csv.reader(stream)
    assert right == ["'=1+1", "Zoë", "right", "2", "2", "100", *[""] * 5, "skipped as a heading: Zoë [skipped-heading]"]
    assert wrong[:-2] == ["b", "", "wrong", "2", "3", "66", "1", "wrong-arithmetic", "3", "'-3 * 1 * 1"]
    assert unreadable[:3] == ["c", "", "unreadable"] and "ends here" in unreadable[-2] and len(unreadable) == 12


def test_one_unreadable_answer_still_gets_its_row(clair):
    done = clair("grade", "--csv", "-", "absent")
    assert done.exit_code == 2 and done.stdout.splitlines()[1].startswith(
        '"absent","","unreadable","","","","","cannot'
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--csv", "a", "a"], "would be lost"),
        (["--csv", "a", "--program", "a", "-e", "1"], "would be lost"),
        (["--csv", "ada.txt", "a"], "looks like an answer"),
        (["--csv", "-", "--json", "a"], "not both"),
        (["--program", "-", "-"], "not both"),
        (["a", "-e", "1"], "not both"),
        (["--program", "absent", "a"], "cannot read absent"),
    ],
)
def test_refusals(clair, arguments, message):
    Path("a").write_text("1", encoding="utf-8")
    done = clair("grade", *arguments)
    assert done.exit_code == 2 and message in done.stderr and Path("a").read_text(encoding="utf-8") == "1"


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        ([f"{A} -> {B} -> {C}", "--score"], ["right: 2 steps, ending as value\n<-e>: score 2 of 2"]),
        ([f"{OMEGA} -> {OMEGA}"], ["right: 1 step, ending as a loop"]),
        (
            [f"{A}\n{B}"],
            ["<-e>:2: step 2 is missing: stopped-early", f"marked\n    ⟦{B.replace(chr(92), 'λ')}⟧\nstep 2"],
        ),
        ([f"{B}\n(1, 2)"], ["what was written, marked where it differs\n    (1, ⟦2⟧)", "(1, ⟦1⟧)"]),
        ([f"{B}\n7"], ["what was written\n    7\n"]),
        ([f"{B}\n(1, x)"], ["what was written\n    (1, x)\n"]),
        ([f"{B}\n{C} (let)"], ["`let` is not the rule", "what was written\n    (1, 1)\nstep 1: beta"]),
        ([f"{B}\n{C} (magic)"], ["`magic` names no rule"]),
        ([f"{B} ->^2 {C}"], ["in exactly 2 steps"]),
        (["1 2\nvalue"], ["the ending is wrong: wrong-ending", "is stuck, not a value"]),
        ([A.replace("1", "2"), "--program", "set.clair"], ["the program is wrong", "y) ⟦1⟧)", "y) ⟦2⟧)"]),
    ],
)
def test_the_report(clair, arguments, parts):
    report = clair("grade", "-e", *arguments).stdout
    assert [part for part in parts if part not in report] == []


def test_the_exercise_may_be_copied_over_several_lines(graded):
    Path("set.clair").write_text("1 2", encoding="utf-8")
    assert graded("1\n2", "--program", "set.clair")["ok"]


def test_the_semantics_option_overrides_the_answer(graded):
    text = "#semantics lean\nbelief((1, 2).1, 1)\nbelief(1, 1)"
    assert not graded(text)["ok"] and graded(text, "--semantics", "extended")["ok"]


@pytest.mark.parametrize(
    ("text", "step"),
    [
        (f"{OMEGA} (beta) -> {OMEGA} (beta)", None),
        (f"{OMEGA} ->^2 {OMEGA} -> {OMEGA}", None),
        (f"{A} ->^1 {A}", 1),
        (f"{A} ->^0 {A} -> {B} -> {C}", None),
        ('(\\x:String. x) "litUnit"\n"litUnit"', None),
        ("(\\x:Nat. x) 1\n= (\\x:Nat. x)\n1\n1", None),
        (f"(\\x:Nat. x) ({A})\n(\\x:Nat. x) ({B})\n(\\x:Nat. x)\n{C}\n(1, 2)", 3),
        ("(\\x:Nat. x) ()\n() (the rule)", "unreadable"),
        ('("–", "…").1 -> "-"', 1),
    ],
)
def test_the_finer_points(clair, text, step):
    done = clair("grade", "--json", "-e", text)
    assert (json.loads(done.stdout)["step"] if done.stdout else "unreadable") == step


@pytest.mark.parametrize("heading", ["Homework 3 – Group B", "Homework 3 -- Group B", "Exercise 2; Group B"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\v"])
def test_a_heading_is_reported_whole(clair, heading, newline):
    text = newline.join(["/- a note", "on two lines -/", heading, A, B, C])
    (row,) = csv.DictReader(clair("grade", "--csv", "-", "-e", text).stdout.splitlines())
    assert (row["heading"], row["result"]) == (heading, "right")
