"""Grading answers in the notation that students bring. The verdicts are model-labelled."""

import pytest

from clair_machine.base.errors import ClairError, Source
from clair_machine.programs.reading import read_program
from clair_machine.seam.findings import Findings
from clair_machine.teach.grading import leaps
from clair_machine.teach.grading.grades import Grader

EXT = "#semantics extended\n"
SET = r"(\x:Bool. \y:Nat -> Nat. x) ((\z:Bool. z) true)"
CAPTURE = "#free y z\n(λx. λy. x) (λz. y)\n"
A, B, C = r"(\x. (x, x)) ((\y. y) 1)", r"(\x. (x, x)) 1", "(1, 1)"


def verdict(text, exercise=None):
    """The number of steps of right work, and else the first wrong step and its kind."""
    with Findings():
        grade = Grader(exercise=exercise and read_program(Source(exercise))).grade(Source(text))
    return (grade.fault.step, grade.fault.mistake.kind) if grade.fault else grade.steps


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SET + r" -> (\x. \y. x) true -> \y. true", 2),
        (SET + r" -> (\x y. x) true -> \y:Nat -> Nat. true", 2),
        (SET + r" -> (\x. \y. x) true -> \y:Nat. true", (2, "wrong-substitution")),
        (SET + r" -> (\x:Unit. \y. x) true -> \y. true", (1, "miscopied")),
        (SET + r" ->* \y. true", 1),
        (SET + r" ->* \y:Unit. true", (1, "not-reached")),
        (SET + r" ->* (\x y. x) true -> \y:Unit. true", (2, "wrong-substitution")),
        (SET + r" = (\x y. x) ((\z. z) true) ->^2 \y. true", 1),
        (SET + r" -> \y. true", (1, "skipped-step")),
        (SET + r" -> \y. (\z. z) true", (1, "wrong-redex")),
        (SET + r" -> (\x y. x) ((\z. z) true)", (1, "no-change")),
        (r"(\x:Nat. \u:Unit. x) 1 -> \u. 1 = \u:Nat. 1", (2, "past-the-end")),
        (r"(\x y. x) ((\z. z) true)" + "\n" + r"(\x:Bool. \y:Nat * Nat * Nat. x) true" + "\n" + r"\y. true", 2),
        ("(fun x -> (x, x)) ((fun y -> y) 1) -> (fun x -> (x, x)) 1 -> (1, 1)", 2),
        ("(fun x y -> x) 1 2\n(fun y -> 1) 2\n1", 2),
        ("(fun x -> x) (fun (value : Nat) -> value)\n-> fun (value : Nat) -> value", 1),
        ("(fun x y -> x) 1 -> fun y -> y", (1, "wrong-substitution")),
        ("let f x = x in f 1 -> f 1 -> 1", 2),
        ("case inl@Nat((1, 2)) of inr y -> y | inl x -> fst x -> fst (1, 2) -> 1", 2),
        ("match inl 1 with\n| inl x -> inr x\n| inr y -> inl y\n-> inr 1", 1),
        ("case inl 1 of inl x -> (x, 0) | inr y -> (0, y) -> (0, 1)", (1, "wrong-result")),
        (EXT + "match [1] with x :: xs -> x + 1 | [] -> 0 -> 1 + 1 -> 2", 2),
        (EXT + "let rec f n = if n == 0 then 7 else f (n - 1) in f 1\n->* f 0\n->* 7", 2),
        (r"(\x:Nat. x x) (\x:Nat. x x) -> (\x. x x) (\x. x x) loops", 1),
        (CAPTURE + "-> λw. λz. y", 1),
        ("Ada Lovelace\n" + CAPTURE + "-> λy'. λz. y", 1),
        (CAPTURE + "-> λy. λz. y", (1, "capture")),
        ("#free y\n(λx. x) y stuck", 0),
    ],
)
def test_verdicts(text, expected):
    assert verdict(text) == expected


def test_a_run_too_long_to_follow_may_end_in_a_term_with_no_types(monkeypatch):
    monkeypatch.setattr(leaps, "_EFFORT", 5)
    assert verdict(SET + r" ->* \y. true") == verdict(SET + r" ->^2 \y. true") == 1
    assert verdict(SET + r" ->* \y:Unit. true") == (1, "not-reached")


@pytest.mark.parametrize(
    ("exercise", "text", "expected"),
    [
        (SET, r"(\x y. x) ((\z. z) true) -> (\x y. x) true -> \y. true", 2),
        (SET, r"(\x y. x) ((\z. z) true) -> (\x y. x) true -> \y:Nat. true", (2, "wrong-substitution")),
        (SET, r"(\x y. x) ((\z:Nat. z) true) -> (\x y. x) true -> \y. true", (0, "wrong-program")),
        (SET, "(fun x y -> x) true\nfun y -> true", 2),
        (r"(\x. x) 1", r"(\x:Nat. x) 1 -> 1", 1),
        (CAPTURE, "-> λw. λz. y", 1),
        (CAPTURE, "#free z y\n(λx. λy. x) (λz. y) -> λw. λz. y", 1),
        (CAPTURE, "-> λy. λz. y", (1, "capture")),
    ],
)
def test_verdicts_on_a_set_exercise(exercise, text, expected):
    assert verdict(text, exercise) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{A}\n-> {B} (y := 1)\n-> {C} [x := 1]", 2),
        (f"{A} -> {B}  y := 1 -> {C} {{x:=1}}", 2),
        (f"{A}\n-> {B} (beta, y := 1)\n-> (‹1›, ‹1›) by beta with x := 1", 2),
        (f"{A}\n-> [y := 1] {B}\n-> {C} [x := 1] (beta)", 2),
        (f"{A}\n-> {B} (let, y := 1)\n-> {C}", (1, "wrong-rule")),
        (f"{A}\n-> {B} [y := 1]\n-> (1, 2) [x := 1]", (2, "wrong-substitution")),
        ('(λf. f ")") (fun a -> a)\n-> (fun a -> a) ")"   f := fun a -> a\n-> ")" (a := ")")', 2),
        (EXT + "match [1, 2] with [] -> [] | x :: r -> r\n-> [2] [x := 1, r := [2]]", 1),
    ],
)
def test_a_note_of_a_substitution_is_skipped_with_a_notice(text, expected):
    heard = []
    with Findings(heard.append):
        Grader().grade(Source(text))
    assert [notice.message.startswith("this note of a substitution") for notice in heard] == [True]
    assert verdict(text) == expected


@pytest.mark.parametrize("pending", ["(x, x)[x := 1]", "(x, x) [x := 1]", "[x := 1](x, x)"])
def test_a_substitution_that_is_not_carried_out_gets_no_verdict(pending):
    with pytest.raises(ClairError, match="substitution carried out"):
        verdict(f"{B}\n-> {pending}\n= {C}")
