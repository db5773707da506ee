"""What a newcomer types first either runs, or gets a hint whose corrected text does. The results are model-labelled."""

import re
from pathlib import Path
from textwrap import dedent

import pytest

from clair_machine import ClairError, evaluate, parse, pretty
from clair_machine.programs.extended import EXTENDED
from clair_machine.seam.findings import Findings

DATA = Path(__file__).parent.parent / "data"
FLU = 'belief("flu", 0.9, "test")'
MEANT = {
    "first-attempts.txt": [
        *("λx. x", "1", "λy. y", "1", "1", "1", "1", "1", "1", "λx. λy. x", "λx:Nat. λy:Nat. x", "λx. x"),
        *("λx:Int. x", "λx. x", "3", "1", "1", "1", "1", "1", "1", "λx:Nat. x", "out-of-fuel"),
        *("stuck: #free y\n(λx:Nat. x) y", "1", "1", "stuck: #free p\np.1", "inl(1)", "inl@Bool(1)", "1", "1"),
        *(FLU, FLU, FLU, 'belief("flu", 1, "parser")', "0.9", "1", "7", "7", "[1, 2, 3]", "λx':Nat. x'", "λα:Nat. α"),
        *("λval':Nat. val'", "λf:Nat → Nat. f", "λx:Belief<Nat>[0]. x", "()", "1"),
    ],
    "first-attempts-extended.txt": [
        *("6", "6", "6", "6", "true", "true", "6", "2", "1", "1", "1", "1", "[1, 2]", "[1, 2]", "[1, 2]"),
        *("λx:List<Int>. x", "λx:List<Int>. x", "0.75", "0.7", "15", "true", 'belief(1, 0.9, "a")'),
        *('belief(1, 0.9, "a")', 'belief(1, 0.45, "a")', "1", "1", "1"),
    ],
}
ATTEMPTS = [
    (text, "extended" if "extended" in name else None, meant)
    for name, results in MEANT.items()
    for text, meant in zip((DATA / name).read_text(encoding="utf-8").splitlines(), results, strict=True)
]


def hint_for(text, semantics=None):
    with pytest.raises(ClairError) as raised:
        parse(text, semantics=semantics)
    return raised.value.hint or ""


def as_advised(text, semantics):
    """The text after its writer has done what the error, the warning or the reason for being stuck shows."""
    heard = []
    try:
        with Findings(heard.append):
            term = parse(text, semantics=semantics)
    except ClairError as error:
        shown = dedent(error.hint.partition(". Write:\n")[2])
        return shown + "\n7" * shown.startswith("--")  # a comment alone is no program
    if heard:
        place, new = heard[0].origin, re.search("write `(.*?)`", heard[0].hint)[1]
        return f"{text[: place.start]}{new} {text[place.end :]}"
    result = evaluate(term, semantics=semantics)
    if result.outcome.value == "stuck":
        return re.search("write `([^`]*)`$", EXTENDED.obstacle(result.term).reason)[1]
    return text


def outcome(text, semantics=None):
    result = evaluate(parse(as_advised(text, semantics), semantics=semantics), semantics=semantics)
    kind = result.outcome.value
    return pretty(result.term) if kind == "value" else f"stuck: {pretty(result.term)}" if kind == "stuck" else kind


@pytest.mark.parametrize(("text", "semantics", "meant"), ATTEMPTS)
def test_the_first_attempts(text, semantics, meant):
    assert outcome(text, semantics) == meant


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *((f"({function}) 1", "1") for function in ["lambda x. x", "lambda x: x", "fn x => x", "x => x", "λx, x"]),
        *((text, "λx. λy. x") for text in ["lambda x, y: x", "λx, y. x", "λxy.x", "λxλy.x", r"\x\y. x"]),
        ("λfx.f(fx)", "λf. λx. f (f x)"),
        (r"\x:Nat y. x", "λx:Nat. λy. x"),
        (r"\f:A->B. \x:'a. f x", "λf. λx. f x"),
        *((rf"\x:{kind}. x", "λx:List<Int>. x") for kind in ["int list", "[Int]", "List[Int]"]),
        (r"(\f. f 1) \x. x", "1"),
        ("let g = (fun f -> f 1) fun x -> x in g", "1"),
        ("let f (x:Nat) : Nat = x in f 1", "1"),
        ("let rec f (n:Int) m : Int = n in f 1 2", "1"),
        ("let x : Nat := 1 in x end", "1"),
        ("let p = 3 in let a, b = let q = 1 in (q, 2) in (b, p)", "(2, 3)"),
        ("let add (a, b) = a + b in add (1, 2)", "3"),
        ("let x = 1;; let y = 2;; (x, y);;", "(1, 2)"),
        ("let x = 1\nlet y = 2 -- two\n(x, y)", "(1, 2)"),
        ("fact n = if n = 0 then 1 else n * fact (n-1)\nfact 3", "6"),
        ("let fact n = if n = 0 then 1 else n * fact (n - 1) in fact 3", "6"),
        ("let a = 1 in a = 2", "false"),
        ("if 1 ≤ 1 and 2 <> 3 then True else False", "true"),
        ("(7 // 2, 7 mod 2) // both", "(3, 1)"),
        ('"a // b; c = 90%" # text', '"a // b; c = 90%"'),
        ("iszero (pred (succ 0))", "true"),
        ("let f x = x in length (f [1; 2] @ f [3] @ [4])", "4"),
        ("match [1] with [] -> 0 | _ -> 1", "1"),
        ("match [5] with [] -> 0 | (x:xs) -> x", "5"),
        ("case Left 1 of Left x -> x | Right y -> 0", "1"),
        ("inr true as Nat + Bool", "inr@Nat(true)"),
        ("belief(1, 5%, “a”)", 'belief(1, 0.05, "a")'),
        ("belief(1, 0,9, lab test)", 'belief(1, 0.9, "lab test")'),
        ("#semantics extended\nlet min = 0.5 in min(min, 0.7)", "0.5"),
        ("#free a\nλx. a b c", "#free a b c\nλx. a b c"),
    ],
)
def test_their_kin(text, meant):
    assert outcome(text) == meant


@pytest.mark.parametrize(
    "text",
    [
        *("let claim = 1 in clam", r"\x:Nta. x", "let val x = 1 in x end", "let f x = x f 1", r"\xs. x"),
        *("(app (lam x Nat y) 1)", "#semantics extended\n1.5 + 2", "1 /- open"),
    ],
)
def test_no_text_is_offered_where_it_would_be_a_wild_guess(text):
    assert "\n" not in hint_for(text)


def test_of_a_long_program_only_the_changed_lines_are_shown():
    above = "#semantics extended\n" + "".join(f"let a{n} = {n} in\n" for n in range(50))
    assert hint_for(above + "a1 <> a2") == "this operator is written `!=`. The changed lines are:\n    a1 != a2"


def test_a_corrected_text_cannot_steer_the_terminal():
    assert hint_for("1 // \x1b[31m").endswith("1 -- \\u001b[31m")
