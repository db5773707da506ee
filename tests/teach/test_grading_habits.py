"""Habits of writing that once got a false verdict. The verdicts are model-labelled."""

import pytest

from clair_machine.base.errors import ClairError, Source
from clair_machine.calculus import nodes
from clair_machine.programs.reading import read_program
from clair_machine.seam.findings import Findings
from clair_machine.teach.grading import checking, leaps
from clair_machine.teach.grading.grades import Grader

A, B, C = r"(\x:Nat. (x, x)) ((\y:Nat. y) 1)", r"(\x:Nat. (x, x)) 1", "(1, 1)"
ID, OMEGA, EXT = r"(\x:Nat. x)", r"(\x:Nat. x x) (\x:Nat. x x)", "#semantics extended\n"
COMMENT = "this is a comment, and is not graded"


def graded(text, program=None, **settings):
    return Grader(exercise=program and read_program(Source(program)), **settings).grade(Source(text))


def verdict(text, program=None):
    """The number of steps of right work, and else the first wrong step and its kind."""
    grade = graded(text, program)
    return (grade.fault.step, grade.fault.mistake.kind) if grade.fault else grade.steps


def notices(text):
    heard = []
    with Findings(heard.append):
        graded(text)
    return [notice.message for notice in heard]


ARROWS = ["--[beta]-->", "--(beta)-->", "--{beta}-->", "--beta-reduction-->", "--1-->", "-[1]->", "⇨", "➡️"]
SHAPES = [
    *(f"$A {arrow} $B\n{arrow} $C" for arrow in ARROWS),
    *(f"$A{gap}$B{gap}$C" for gap in ("\r", "\v", "\f", "\x85", "\u2029", "\n↓\n", " -- so\v")),
    *("1 $A\n2 $B\n3 $C", "0\t$A\n1\t$B\n2\t$C", "#1 $A\n#2 $B\n#3 $C", "2.1 $A\n2.2 $B\n2.3 $C"),
    *("$A\n1 -> $B\n2 -> $C", "$A   (1)\n$B\t(2)\n$C  (3)", "$A\nbeta: $B\nBeta: $C"),
    "$A --[beta, app2]--> $B -> $C",
    *(f"$A\n$B\n$C\n{label}: $C" for label in ("Value", "Ans", "Final value", "Normal form")),
]


@pytest.mark.parametrize("shape", SHAPES)
def test_a_layout_neither_spoils_right_work_nor_hides_a_wrong_step(shape):
    assert verdict(shape.replace("$A", A).replace("$B", B).replace("$C", C)) == 2
    assert verdict(shape.replace("$A", A).replace("$B", B).replace("$C", "(1, 2)"))[0] == 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{ID} 1 -> 1 --[beta]--> 7", (2, "past-the-end")),
        (f"{B} --(fst)--> {C}", (1, "wrong-rule")),
        (f"{B}\nFstPair: {C}", (1, "wrong-rule")),
        *((f"{A} {arrow} {C}", 1) for arrow in ("--*>", "-*->", "--2-->", "⇓", "--[beta*]-->")),
        (f"{A} --3--> {C}", (1, "not-reached")),
        # numbers that belong to the terms
        (f"1 ({ID} 2)\n1 2", 1),
        (f"2 ({ID} 3)\n3 3", (1, "miscopied")),
        (EXT + "1 + 1 - 3\n2 - 3\n-1", 2),
        (r"(\x. x (2)) (1)" + "\n1 (2)", 1),
        (EXT + "5 - 1 - 1\n4 - 1\n- 3", (2, "wrong-arithmetic")),
        (EXT + "5 - 1 - 1\n- 4 - 1\n- 3", 2),
        (EXT + "1 - 1 - 3\n0 - 3\n- 3", 2),
        (EXT + "6 ÷ 3 = 2", 1),
        # whole terms on separate lines, which the ending shows to be one
        ("1\n2\nstuck", 0),
        (f"#free f\nf\n{ID}\nstuck", 0),
        ("1\n2\ndone", (1, "past-the-end")),
        (f"belief({ID} 1, 0.5)\nbelief({ID} 2, 0.5)\nstuck", (1, "past-the-end")),
        ("#free F\nF 1\nstuck", 0),
        ("1 2\nStuck", 0),
        ('("it\'s – so", 1).1 → “it’s – so”', (1, "wrong-result")),
        ('("it\'s - so", 1).1 → “it’s – so”', 1),
        ('("it’s", "it\'s").1 → “it’s”', 1),
        ('("a\vb", 1).1 → "a\\u000bb"', 1),
    ],
)
def test_the_verdict(text, expected):
    assert verdict(text) == expected


@pytest.mark.parametrize(
    ("program", "text", "expected"),
    [
        ('("it\'s", 1).1', "(“it’s”, 1).1 → “it’s”", 1),
        (f"{ID} 1", "Answer: 1", 1),
        (f"{ID} 1", "Answer: 7\n1", (1, "wrong-substitution")),
        (f"{ID} ({ID} 1)", "Answer: 1", (1, "skipped-step")),
        ("1 2", "Ada\nStuck", 0),
        ("1 2", "value", (1, "wrong-ending")),
        (B, "stuck", (1, "stopped-early")),
        ("#free F\nF 1", "F 1", 0),
    ],
)
def test_the_verdict_on_a_set_exercise(program, text, expected):
    assert verdict(text, program) == expected


@pytest.mark.parametrize("comment", ["; 7", "// 2", " # (1, 2)", f"; {B}", "-- > 7", "-- beta --> 7", '; "a b"'])
def test_a_comment_that_may_be_a_step_is_told(comment):
    assert notices(f"{B} -> {C} {comment}") == [COMMENT]


@pytest.mark.parametrize("comment", [";", "; x is 1", "// Done", "-- 7", "-- so it goes --> 7", "; 完成 1", ";;;"])
def test_a_remark_is_not_told(comment):
    assert notices(f"{B} -> {C} {comment}") == []


def test_a_dash_that_may_be_a_sign_is_told():
    assert notices(EXT + "5 - 1\n- 4") == ["the dash is read as a bullet, and not as a minus sign"]
    assert notices(EXT + "1 - 5\n- 4") == notices(EXT + "- 5 - 1\n- 4") == notices(f"{B}\n- {C}") == []


def test_a_second_exercise_is_no_wrong_step():
    with pytest.raises(ClairError, match="<input>:4: a second exercise"):
        graded(f"Exercise 1:\n{B}\n{C}\nExercise 2:\n{ID} 1\n1")
    assert verdict(f"Q1: {A}\nQ2: {B}\nQ3: {C}") == 2
    assert verdict(f"Q1: {B}\n7")[0] == 1


def test_a_guess_at_the_result_scores_no_more_than_stopping():
    start = EXT + "1 + 2 + 3 + 4 + 5 -> 3 + 3 + 4 + 5"
    assert graded(start + " -> 99", scored=True).score == graded(start, scored=True).score == (1, 4)
    assert graded(start + " -> 6 + 4 + 5 -> 10 + 5 -> 16", scored=True).score == (3, 4)


def test_a_growing_term_is_followed_once_and_compared_within_bounds(monkeypatch):
    asked, compared, equal = [], [], nodes._equal
    monkeypatch.setattr(leaps, "_EFFORT", 3000)
    monkeypatch.setattr(leaps, "_FUEL", 500)
    monkeypatch.setattr(checking, "leap", lambda *given, **named: asked.append(1) or leaps.leap(*given, **named))
    monkeypatch.setattr(nodes, "_equal", lambda *pair: compared.append(1) or equal(*pair))
    with pytest.raises(ClairError, match="too long to tell"):
        graded(EXT + "let rec f n = f (n :: n) in f [] ->* 1")
    assert len(asked) == 1
    assert len(compared) < 150
