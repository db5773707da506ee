"""Answers as people lay them out. The verdicts here and in tests/data/answers.jsonl are model-labelled."""

import json
import random
import re
from pathlib import Path

import pytest

from clair_machine.base.errors import ClairError, LimitError, Source
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.programs.reading import read_program, written
from clair_machine.seam.findings import Findings
from clair_machine.teach.grading import leaps, pieces
from clair_machine.teach.grading.grades import Grader

A, B, C = r"(\x:Nat. (x, x)) ((\y:Nat. y) 1)", r"(\x:Nat. (x, x)) 1", "(1, 1)"
ID, OMEGA, EXT = r"(\x:Nat. x)", r"(\x:Nat. x x) (\x:Nat. x x)", "#semantics extended\n"
CASE = "case inl@Nat(1) of inl x => (x, 0) | inr y => (0, y)"
TWICE = r"let f = \n:Nat. (n, n) in"
COUNT = EXT + r"let rec f : Int -> Int = \n:Int. if n == 0 then 0 else f (n - 1) in f "
SHRINKING = [f"({'let x = 1 in ' * lets}(1, 2).1)" for lets in reversed(range(30))]
LINES = (Path(__file__).parent.parent / "data/answers.jsonl").read_text(encoding="utf-8").splitlines()
ANSWERS = [json.loads(line) for line in LINES]


def verdict(text):
    """The number of steps of right work, and else the first wrong step and its kind."""
    grade = Grader().grade(Source(text))
    return (grade.fault.step, grade.fault.mistake.kind) if grade.fault else grade.steps


def notices(text):
    heard = []
    with Findings(heard.append):
        verdict(text)
    return [notice.message for notice in heard]


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["name"])
def test_the_labelled_answers(answer):
    fault = Grader().grade(Source(answer["text"])).fault
    assert (fault and fault.step) == answer["step"]


ARROWS = "-> --> ---> => ==> ~> |-> |--> → ⟶ ⇒ ⟹ ↦ ⟼ ⇝ ➔ –> —> −> \uf0e0 \uf0e8 = ≡ →β ->_β =β ->^1 --beta--> -[beta]->"
SHAPES = [
    *(
        "Exercise 2(a) (10 points, easy)\nOn λ-calculus, by Ada <ada@example.org>\n> `A`\n> `B`\n> `C`",
        "A; -> B; -> C;",
    ),
    *("A\n-> B\tbeta\n-> C - beta", "A\n-> B, by substitution\n-> C(E-AppAbs)", "A // first\nB # then\nC"),
    *("1. A\n2. B\n3. C\n4. done", "(1) A\n(2) B\n(3) C\n(4) value", "A\nB\nC\nResult: a value"),
    *(f"A {arrow} B {arrow} C" for arrow in ARROWS.split()),
    *("A->B->C", "A\n--> B --> C", "A -->\nB -->\nC", "A\n->\nB\n->\nC", "A ->\n-> B\n-> C"),
    *(f"{bullet} A\n{bullet} B\n{bullet} C" for bullet in "-*+•–\uf0b7"),
    *("(1) A\n(2) B\n(3) C", "[0] A\n[1] B\n[2] C", "1) A\n2) B\n3) C", "a) A\nb) B\nc) C", "(i) A\n(ii) B\n(iii) C"),
    *(
        "(7) A\n-> B\n-> C",
        "A\n  (1) -> B\n  (2) -> C",
        "A\n(1) -> B\n-> C",
        "1.\nA\n2.\nB\n3.\nC",
        "- A\n  -> B\n  -> C",
    ),
    *("Step 0 A\nstep 1. B\nStep 2 - C", "Exercise 3: A\nB\nResult: C", "Reduce this: A\n-> B,\n-> C."),
    *("Ada Lovelace\n1234567\n22/12/2026\n\nHomework 2 (a)\n=====\nA\nB\nC", "# Sheet 1\n```\nA\nB\nC\n```"),
    *("ada lovelace\nexercise 3\nA\nB\nC", "Val Kim\nA\nB\nC", "李明\nname: li\nA\nB\nC"),
    *("**Problem 1**\n" + EXT + "A\nB\nC", EXT + "Name: Ada, 2nd year\nA\nB\nC", "#semantics lean A\nB\nC"),
    *("A -- so --> 7\nB ; -> 7\nC /- -> 7\n-> 8 -/", "A – the argument first\nB — now substitute\nC"),
    *("A\n-> B (beta)\n-> C [Beta]", "A\n-> B by β-reduction\n-> C (by rule beta).", "A (beta)\n-> B (beta)\n-> C"),
    *("A -> (beta, in app2) B -> [beta] C", "A\n= {app2}\nB\n= {beta}\nC", "A\n-> B\n   (beta app2)\n-> C   β"),
    *("A\nB\nC (value)", "A\nB\nC\nThis is a value. Done", "A -> B -> C ✓", "A\nB\nC, which is a value."),
]


def filled(shape, *terms):
    for letter, term in zip("ABC", terms, strict=True):
        shape = re.sub(rf"\b{letter}\b", lambda _, term=term: term, shape)
    return shape


@pytest.mark.parametrize("shape", SHAPES)
def test_a_layout_neither_spoils_right_work_nor_hides_a_wrong_step(shape):
    assert verdict(filled(shape, A, B, C)) == 2
    assert verdict(filled(shape, A, B, "(1, 2)"))[0] == 2
    assert verdict(filled(shape, A, B.replace("1", "2"), "(2, 2)"))[0] == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # arrows that belong to a term
        (rf"(\f:Nat -> Nat. f 1) {ID} -> {ID} 1 -> 1", 2),
        ("\\f:Nat \uf0e0 Nat. f", 0),
        ("let g = \\f:Nat\n-> Nat. f in 1\n-> 1", 1),
        (f"{CASE} => (1, 0)", 1),
        (f"let z = 2 in {CASE} = {CASE} = (1, 0)", 2),
        ("case inl@Nat(1) of\n  inl x =>\n    x\n| inr y => y\n1", 1),
        ('("a --> b", 1).1 --> "a --> b"', 1),
        ('(“a -> b; –”, "“").1 → "a -> b; –"', 1),
        ('("“a”", 1).1 → "a"', (1, "wrong-result")),
        (EXT + "1 <= 2 == true = true == true = true", 2),
        (f"{ID} 1\n--> 1 --> 7", (2, "past-the-end")),
        # terms over several lines
        (f"{A}\n{B} -> {C}", 2),
        (f"{A} -> {B}\n{C}", 2),
        (f"{A} -> {B}\n(1, 2)", (1, "miscopied")),
        (f"{A}\n(\\x:Nat. (x, x))\n1\n{C}", 2),
        (f"{A}\n(\\x:Nat. (x, x))\n1\n(1, 2)", (2, "wrong-substitution")),
        (f"{ID}\n1\n1", 1),
        (f"{ID}\n  (1) -> 1", 1),
        (f"{A}\n-> (\\x:Nat. (x, x))\n 2\n-> (2, 2)", (1, "wrong-substitution")),
        (f"{A}\n-> (\\x:Nat. (x, x))  (beta)\n 1\n-> {C}", 2),
        (f"1. {ID}\n   2\n2. 3", (1, "wrong-substitution")),
        (f"({ID}\n1) -> 1", 1),
        (f"{ID}\n1\n-> 1\n\\y:Nat. y", (2, "past-the-end")),
        ("1. let x = 1 in\n2. (x, x)\n3. (1, 2)", (1, "wrong-substitution")),
        ("\\x:Nat. x\n  x", 0),
        ("(1, 2)\n.1\n2", (1, "wrong-result")),
        (EXT + "1\n + 2\n + 3\n-> 3\n + 3\n-> 7", (2, "wrong-arithmetic")),
        (EXT + "1\n" + " + 1\n" * 30 + "->* 31", 1),
        (EXT + "5\n- 2\n3", 1),
        # lines side by side are not one stuck application
        ("1\n2", (1, "past-the-end")),
        ("1. 1 2\n2", (1, "past-the-end")),
        (f"belief({ID} 1, 0.5)\nbelief(1, 0.5)", (1, "inside-belief")),
        (f"\\y:Nat. {ID} y\ny", (1, "wrong-substitution")),
        # what looks like a label is not always one
        (EXT + "- 3 + 5\n8", (1, "wrong-arithmetic")),
        (EXT + "- 3 + 5\n- 8", 1),
        (EXT + "2 - 5\n- 3", 1),
        (EXT + "5 - 2\n-> - 3", (1, "wrong-arithmetic")),
        (r"(\x:Nat. x 2) 1" + "\n(1) 2", 1),
        (f"{ID} 2\n(7) 2", (1, "wrong-substitution")),
        (f"{ID} 2\n(2) 2", 1),
        (EXT + "Exercise 1: 6/2\n3", 1),
        (EXT + "Task: if true then 1 else 2\n1", 1),
        # restating
        (f"{A}\n= {A}\n-> {B}\n= {B}\n= (1, 2)", (2, "wrong-substitution")),
        (f"{A}\n= {A}", (1, "stopped-early")),
        (f"{A}\n-> {A}", (1, "no-change")),
        (f"{B}\n= (\\x:Nat. (x, x))\n1\n-> {C}\nAnswer: {C}", 1),
        (f"{B} -> {C} = (1, 2)", (2, "past-the-end")),
        (f"{B} = {B} (alpha) = {C}", 1),
        (f"{B} = {B} (beta) = {C}", (1, "wrong-rule")),
        (f"{B} =α {C}", (1, "wrong-rule")),
        (f"{OMEGA} = {OMEGA}", 1),
        # a word processor
        ("Let x’ = 1 in (𝛌𝑦:Nat.\u00a0𝑦) x’\nVal(belief(1, 1))", (1, "wrong-substitution")),
        ("(Λx:Nat. x) 1\n1", 1),
        (EXT + "If 2 × 3 ≤ 7 – 1 then 1 else 0 ->* 1", 1),
        (EXT + "let one = 1 in 5 – one\n5 − 1\n4", 2),
        # names of rules
        ("let x = 1 in\n  let\n  y = 2 in y ->* 2", 1),
        (f"{B} -> {C}   fstPair", (1, "wrong-rule")),
        (r"(\x:Nat. \beta:Nat. x  beta) 1 -> \beta:Nat. 1  beta", 1),
        (f"{A} -> {B} (beta) -> {C} (letBeta)", (2, "wrong-rule")),
        (f"{A} -> {B} (beta, app1) -> {C}", (1, "wrong-rule")),
        (f"{A} -[fstPair]-> {B} -> {C}", (1, "wrong-rule")),
        (f"{A} -> [fst] {B} -> {C}", (1, "wrong-rule")),
        (f"{B} -> {C} by magic", (1, "wrong-rule")),
        (f"{B} (fst) -> {C}", (1, "wrong-rule")),
        (f"{B} (beta) -> {C} (beta)", (2, "wrong-rule")),
        (f"{B} -> (1, 2) (fst)", (1, "wrong-substitution")),
        ("let x = 1 in (x, 2).1 -> (1, 2).1 (let) -> 1 (fst-pair)", 2),
        ("let x = 1 in (x, 2).1 (let beta) -> (1, 2).1 (fstPair) -> 1", 2),
        (r"(\x:Nat. \beta:Nat. x (beta)) 1 -> \beta:Nat. 1 (beta)", 1),
        (r"(\beta:Nat. beta) 1 -> 1  (beta)", 1),
        (r"(\acc:Nat. 1 (acc)) 2 -> 1 (acc)", (1, "wrong-substitution")),
        # several steps
        *((f"{A} {arrow} {C}", 1) for arrow in ("→*", "-->*", "↠", "->>", "->^*", "->+", "→²", "->^2", "=*")),
        (f"{A} ->* {A} ->* {B} -> {C} ->* {C}", 2),
        (f"{A} ->* {B}", (2, "stopped-early")),
        (f"{A} ->* {A}", (1, "stopped-early")),
        (f"{A} ->+ {A}", (1, "not-reached")),
        (f"{A} ->* (1, 2)", (1, "not-reached")),
        (f"{A} ->^3 {C}", (1, "not-reached")),
        (f"{A} ->^2 {B}", (1, "not-reached")),
        (f"{A} ->* {C} (beta)", 1),
        (f"{A} ->* {C} (let)", (1, "wrong-rule")),
        (f"{A} ->* (\\x:Nat. (x, x))\n1\n{C}", 2),
        (f"{ID} ({ID} {OMEGA[:13]}) {OMEGA[:13]} ->* 7", (1, "not-reached")),
        (f"{OMEGA} ->* {OMEGA}", 1),
        (f"{OMEGA} ->^3 {OMEGA}", 1),
        # endings
        ("(1, 2).1\n1.", 1),
        ("(1, 2).1\n1\n7.", (2, "past-the-end")),
        (EXT + "[1 + 1]\n[2] (a value)", 1),
        ("1 2\n-> stuck (1 is no function)", 0),
        ("1 2 -> stuck", 0),
        ("Exercise 1\n1 2\nstuck", 0),
        (f"{OMEGA} -> {OMEGA} -> …", 1),
        (EXT + "1 / (1 - 1)\n1 / 0\nerror: division by zero", 1),
        (f"{B} -> {C} (stuck)", (2, "wrong-ending")),
        (f"{A} -> {B}\nstuck", (2, "stopped-early")),
        ("let value = 1 in\nvalue", (1, "stopped-early")),
        # functions kept by name
        (f"{TWICE} f 1 -> f 1 -> {C}", 2),
        (f"{TWICE} f 1\nf 1\n{B}\n{C}", 2),
        (f"{TWICE} f 1 -> f 1 -> f 1", (2, "no-change")),
        (f"{TWICE} let g = {ID} in f (g 1) ->* f (g 1) -> f 1 -> {C}", 3),
        (f"{TWICE} let g = {ID} in f (g 1) -> f (g 1)", (1, "skipped-step")),
        (f"{TWICE} let f = {ID} in f 1 -> let f = {ID} in f 1 -> f 1 -> 1", 3),
        (f"{TWICE} let f = {ID} in f 1 ->* f 1 -> 1", 2),
        (f"{TWICE} f #0 -> f #0", (1, "wrong-substitution")),
        ("let x = 1 in (x, x) -> (x, x)", (1, "wrong-substitution")),
    ],
)
def test_the_verdict(text, expected):
    assert verdict(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{B} -> {C}   foo", "unknown name `foo`"),
        ("fts(1, 2)\n1", "<input>:1:"),
        ("foo 1\n(1, 2).1\n1", "<input>:1:"),
        ("Let x be 1 in x\n(1, 2).1\n1", "<input>:1:"),
        ("Step 0: seven\n(1, 2).1\n1", "<input>:1:"),
        ("Double 1\n2", "may lack its program"),
        ("Double 1\n-> (1, 2).1\n-> 1", "may lack its program"),
        (f"{B} (magic) -> {C}", "unknown name `magic`"),
        (f"{B}\n-> {C} --> so it is", "<input>:2:"),
        (f"{B}\n-> (1, 1\n-> {C}", "the `(` at line 2, column 4 is never closed"),
        (f"{B}\n(1, 1\n{C}", "<input>:2:6"),
        ("let x = 1 in\nlet y = 2 in\n(x, z)\n1", "<input>:3:5"),
        ("Ada\n#semantics extnded\n1", "<input>:2:1"),
        ("belief(1, 1.2)", "outside [0, 1]"),
    ],
)
def test_what_cannot_be_read_gets_no_verdict(text, message):
    with pytest.raises(ClairError) as raised:
        verdict(text)
    assert message in str(raised.value)


def test_what_is_skipped_is_told():
    assert notices(f"Ada\nSheet 2\n{B}\n{C}") == ["skipped as a heading: Ada / Sheet 2"]
    assert notices(EXT + "2 + 3\n5--3") == ["this is a comment, and is not graded"]
    assert notices(f"{B} --1st\n{C}-- done") == []


def test_a_long_run_is_decided_or_refused(monkeypatch):
    monkeypatch.setattr(leaps, "_EFFORT", 200)
    monkeypatch.setattr(leaps, "_FUEL", 1000)
    assert verdict(COUNT + "50 ->* 0") == verdict(COUNT + "50 ->^255 0") == 1
    assert verdict(COUNT + "50 ->* 1") == verdict(COUNT + "50 ->^256 0") == (1, "not-reached")
    assert verdict(COUNT + "50 ->^255 1") == (1, "not-reached")
    for text in ("50 ->* f 1", "500 ->* 0", "50 ->* 0 (beta)"):
        with pytest.raises(ClairError, match="too long"):
            verdict(COUNT + text)


@pytest.mark.parametrize("seed", range(12))
def test_printed_reductions_in_any_layout(seed):
    dice = random.Random(seed)
    text = (
        r"let g = \f:Int -> Int. f 2 in match [g (\n:Int. 0 - n)] with [] => 0 | h :: t => h * (if true then 3 else 4)"
    )
    program = read_program(Source(EXT + text))
    run = ReferenceRun(program.term, program.semantics.arms, 100)
    terms = [program.term, *(run.term() for _ in run)]
    lines = [written(term, "ml", dice.choice([None, 12, 30]), program.semantics) for term in terms]
    gaps = dice.choice([["\n"], [" --> ", "\n= ", " =>\n", "\n• ", " -> "]])
    wrong = dice.randrange(1, len(lines))

    def answer():
        return EXT + lines[0] + "".join(dice.choice(gaps) + line for line in lines[1:])

    assert verdict(answer()) == len(lines) - 1
    lines[wrong] = f"({lines[wrong]}, 0)"
    assert verdict(answer())[0] == wrong


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("".join(f"{term}\n" for term in SHRINKING) + "7", (30, "wrong-result")),
        ("".join(f"(1) {term}\n" for term in SHRINKING) + "(1) 7", (30, "wrong-result")),
        ("let x = 1 in\n" * 150 + "x\n-> 7", (1, "wrong-substitution")),
        ("1\n" * 150, (1, "past-the-end")),
    ],
    ids=["plain", "labelled", "lets", "values"],
)
def test_a_long_answer_is_parsed_only_a_few_times(monkeypatch, text, expected):
    monkeypatch.setattr(pieces, "_EFFORT", 40_000)
    monkeypatch.setattr(pieces, "_EFFORT_PER_CHARACTER", 4)
    assert verdict(text) == expected


def test_too_many_readings_are_refused(monkeypatch):
    monkeypatch.setattr(pieces, "_EFFORT", 0)
    with pytest.raises(LimitError, match="too many ways"):
        verdict(EXT + "match [] with [] => 0 | h :: t =>\n" * 60 + "0")


def test_a_line_with_an_impossible_confidence_is_still_a_step_of_its_own():
    assert verdict('(\\x. x) (\\y. y)\n\\y. y\nbelief(1, 1.5, "a")') == (2, "past-the-end")
