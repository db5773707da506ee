import pytest

from clair_machine import parse
from clair_machine.base.errors import ClairError
from clair_machine.calculus.rules import ODDITIES
from clair_machine.programs.judging import Kind, judge, left_over
from clair_machine.programs.reading import semantics_named

ID = r"(\x:Nat. x)"
A, B = 'belief(1, 0.8, "a")', 'belief(1, 0.3, "b")'

UNDER_BOTH = [
    (f"({ID} 1, {ID} 2)", r"(1, (\other:Nat. other) 2)", None),
    (f"({ID} 1, {ID} 2)", f"({ID} 1, 2)", "wrong-redex"),
    (rf"(\y:Nat. (y, y)) ({ID} 1)", f"({ID} 1, {ID} 1)", "wrong-redex"),
    (f"let y = {ID} 1 in (y, y)", f"({ID} 1, {ID} 1)", "wrong-redex"),
    (f"let y = 1 in (y, {ID} 2)", "let y = 1 in (y, 2)", "wrong-redex"),
    (f"({ID} 1, {ID} 2).2", f"{ID} 2", "wrong-redex"),
    (f"({ID} 1, {ID} 2)", "(1, 2)", "skipped-step"),
    (f"({ID} 1, ({ID} 2, {ID} 3))", f"(1, ({ID} 2, 3))", "skipped-step"),
    (r"(\x:Nat. \y:Nat. x) (\z:Nat. #1)", r"\y:Nat. \z:Nat. y", "capture"),
    (r"(\x:Nat. \x:Nat. x) 1", r"\x:Nat. 1", "capture"),
    (r"(\x:Nat. \y:Nat. \z:Nat. (x, y)) 1", r"\y:Nat. \y:Nat. (1, y)", "capture"),
    (r"(\x:Nat. #5) 1", "#5", "wrong-index"),
    (r"(\x:Nat. (x, x)) 1", "(1, 2)", "wrong-substitution"),
    (f"undercut({A}, {B})", 'belief(1, 0.5, undercut_j("a", "b"))', "wrong-arithmetic"),
    (f"undercut({A}, {B})", "belief(1, 0.5)", "wrong-arithmetic"),
    (f"(aggregate({A}, {B}), 1)", '(belief(1, 1.1, agg(["a", "b"])), 1)', "wrong-arithmetic"),
    (f"undercut({A}, {B})", 'belief(1, 0.56, "a")', "wrong-justification"),
    (f"derive({A}, {B})", 'belief(1, 0.24, rule("derive", ["a", "b"]))', "wrong-result"),
    ("(1, 2).1", "2", "wrong-result"),
    (rf"\y:Nat. {ID} y", r"\y:Nat. y", "inside-lambda"),
    (rf"(\y:Nat. ({ID} y, y)) 1", r"(\y:Nat. (y, y)) 1", "inside-lambda"),
    (rf"(\f:Nat. \y:Nat. f y) {ID}", r"\y:Nat. y", "inside-lambda"),
    (rf"\y:Nat. ({ID} 1, {ID} 2)", r"\y:Nat. (1, 2)", "inside-lambda"),
    (f"({ID} 1, 2)", "(1, 3)", "miscopied"),
    (f"{ID} 1", r"(\y:Nat. y) 1", "no-change"),
    ("1", "2", "past-the-end"),
    ("1 2", "2", "past-the-end"),
]
UNDER_ONE = [
    ("lean", f"belief({ID} 1, 0.5)", "belief(1, 0.5)", "inside-belief"),
    ("extended", f"belief({ID} 1, 0.5)", "belief(1, 0.5)", None),
    ("lean", f"inl@Nat({ID} 1)", "inl@Nat(1)", "inside-injection"),
    ("lean", f"(1 2, {ID} 1)", "(1 2, 1)", None),
    ("extended", f"(1 2, {ID} 1)", "(1 2, 1)", "wrong-redex"),
    ("extended", "1 + 2 * 3", "1 + 5", "wrong-arithmetic"),
    ("extended", "2 - 3", "1", "wrong-arithmetic"),
    ("extended", "0.5 * 0.5", "0.1", "wrong-arithmetic"),
    ("extended", "if 1 < 2 then 1 + 1 else 0", "if 1 < 2 then 2 else 0", "wrong-redex"),
    ("extended", "match [1, 2] with [] => (0, []) | x :: xs => (x, xs)", "(1, [1, 2])", "wrong-substitution"),
    ("extended", "1 / 0", "0", "past-the-end"),
    ("extended", r"let rec f : Int -> Int = \n:Int. if n == 0 then 0 else f (n - 1) in f 400", "0", "skipped-step"),
]
OF_A_WHOLE_ANSWER = {"stopped-early", "not-reached", "wrong-rule", "wrong-ending", "wrong-program", "unreadable"}
CASES = [(name, *case) for name in ("lean", "extended") for case in UNDER_BOTH] + UNDER_ONE


def judged(name, before, written):
    terms = [parse(text, unchecked=True, semantics=name) for text in (before, written)]
    return judge(*terms, semantics_named(name))


@pytest.mark.parametrize(("name", "before", "written", "kind"), CASES)
def test_the_kind_of_mistake(name, before, written, kind):
    mistake = judged(name, before, written)
    assert (mistake and mistake.kind) == kind


def test_every_kind_has_a_case_and_is_documented(root):
    assert {case[-1] for case in CASES} - {None} == set(Kind) - OF_A_WHOLE_ANSWER
    page = (root / "docs/grading.md").read_text(encoding="utf-8")
    assert [kind for kind in Kind if f"| `{kind}` |" not in page] == []


def test_rounding_is_named():
    assert "do not round" in judged("lean", f"rebut({A}, {B})", 'belief(1, 0.73, rebut_j("a", "b"))').explanation


def test_a_shared_term_is_not_unfolded():
    doublings = "".join(f"let x{n + 1} = (x{n}, x{n}) in " for n in range(60))
    lean = semantics_named("lean")
    before = lean.start(parse(f"let x0 = 1 in {doublings} (x60, x60)"), 60).finish().term
    assert judge(before, parse("((1, 1), (1, 1))"), lean).kind == "wrong-substitution"


@pytest.mark.parametrize(
    ("name", "before", "written", "words"),
    [
        ("lean", f"({ID} 1, {ID} 2)", f"({ID} 1, 2)", "left to right"),
        ("lean", rf"(\y:Nat. (y, y)) ({ID} 1)", f"({ID} 1, {ID} 1)", "too early"),
        ("lean", f"let y = 1 in (y, {ID} 2)", "let y = 1 in (y, 2)", "inside a body"),
        ("extended", "if 1 < 2 then 1 + 1 else 0", "if 1 < 2 then 2 else 0", "inside a body"),
        ("extended", f"belief(({ID} 1, {ID} 2), 1)", f"belief(({ID} 1, 2), 1)", "left to right"),
        ("lean", f"belief({ID} 1, 0.5)", "belief(1, 0.5)", ODDITIES[1]),
        ("lean", f"({ID} 1, ({ID} 2, {ID} 3))", "(1, (2, 3))", "3 steps on"),
        ("lean", f"({ID} 1, ({ID} 2, {ID} 3))", f"(1, (2, {ID} 3))", "2 steps on"),
        ("lean", f"({ID} 1, ({ID} 2, {ID} 3))", f"(1, ({ID} 2, 3))", "and another with it"),
        ("lean", "1", "1", "is a value"),
        ("lean", "1 2", "2", "is stuck"),
        ("extended", "1 / 0", "0", "division-by-zero"),
        ("lean", f"undercut({A}, {B})", 'belief(1, 0.55, undercut_j("a", "b"))', "miscalculated"),
        ("lean", f"undercut({A}, {B})", 'belief(1, 0.551, undercut_j("a", "b"))', "0.551 is close"),
        ("lean", f"undercut({A}, {B})", "7", "not what undercutBeliefs gives"),
        ("lean", f"undercut({A}, {B})", 'belief(2, 0.56, "a")', "This is not what"),
        ("extended", "1 + 1", "(2, 2)", "not what addNumbers gives"),
        ("lean", r"(\x:Nat. \y:Nat. \z:Nat. (x, y)) 1", r"\y:Nat. \z:Nat. (2, z)", "substitution is wrong"),
        ("lean", r"(\x:Nat. \y:Nat. (x, y)) 1", r"\y:Nat. (1, 2)", "substitution is wrong"),
        ("lean", r"(\x:Nat. \y:Nat. (x, y)) 1", r"\y:Nat. (2, 1)", "substitution is wrong"),
        ("lean", r"(\x:Nat. \y:Nat. (#5, #6)) 1", r"\y:Nat. (y, #9)", "is captured"),
        ("lean", r"(\x:Nat. #5) 1", "#0", "index is wrong"),
        ("lean", f"val(belief({A}, 1))", 'belief(1, 0.7, "a")', "This is not what"),
        ("lean", f"val(belief({A}, 1))", 'belief(1, 0.8, "b")', "Only the justification"),
        ("lean", "((1, 2), 3).1", "1 2", "This is not what"),
    ],
)
def test_the_explanation(name, before, written, words):
    assert words in judged(name, before, written).explanation


def test_a_variable_is_left_over_only_if_the_term_before_binds_it():
    def mistake(text):
        with pytest.raises(ClairError) as raised:
            parse(text)
        return left_over(parse("(case inl@Nat(1) of inl x => x | inr y => y, let z = 1 in z)"), raised.value)

    assert [mistake(name).kind for name in "xyz"] == ["wrong-substitution"] * 3
    assert mistake("w") is mistake("(x,") is None


def test_a_wrong_branch_is_told_from_a_wrong_substitution():
    case = "case inl@Nat(1) of inl x => (x, 0) | inr y => (0, y)"
    assert "wrong branch" in judged("lean", case, "(0, 1)").explanation
    assert judged("lean", case, "(2, 0)").kind == "wrong-substitution"


def test_only_a_number_in_the_right_place_is_a_miscalculation():
    assert judged("lean", f"undercut({A}, {B})", "(1, 2)").kind == "wrong-result"
    assert judged("extended", f"undercut({A}, {B})", "0.5").kind == "wrong-result"
    assert judged("extended", "1 + 1", "true").kind == "wrong-arithmetic"
