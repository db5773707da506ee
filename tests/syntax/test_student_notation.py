"""The shorter ways to write a term mean what the long ones do, and take no text that had a meaning."""

import copy
import pickle

import pytest

from clair_machine import ClairError, evaluate, parse, pretty, step, to_json
from clair_machine.calculus.terms import App
from clair_machine.syntax.ml_reader import MlReader

EXTENDED = "#semantics extended\n"
CASE = "case inl@Unit(1) of inl x => (x, 0) | inr y => (0, y)"
MATCH = EXTENDED + "match [1] with [] => 0 | x :: xs => (x, xs)"


@pytest.mark.parametrize(
    ("short", "long"),
    [
        *((text, "λx:Unit. x") for text in [r"\x. x", "λx.x", "fun x -> x", "fun x => x", "fun x → x", "λx ↦ x"]),
        *((text, "λx:Nat. x") for text in ["fun (x : Nat) -> x", r"\x:Nat -> x", r"\(x:Nat). x", "fun x:Nat => x"]),
        ("λx y z. (x, z)", "λx:Unit. λy:Unit. λz:Unit. (x, z)"),
        ("λx:Nat y:Bool. x", "λx:Nat. λy:Bool. x"),
        ("fun f (x y : Nat) () -> f y", "λf:Unit. λx:Nat. λy:Nat. λu:Unit. f y"),
        ("λf:Nat -> Nat -> f", "λf:Nat → Nat. f"),
        ("λf:Nat ⇒ Nat. f", "λf:Nat → Nat. f"),
        ("let y = 1 in (let f x y = x in f y, y)", "let y = 1 in (let f = λx:Unit. λy:Unit. x in f y, y)"),
        ("let f = 1 in let f x = f in f", "let f = 1 in let g = λx:Unit. f in g"),
        *((text, "fst((1, 2))") for text in ["fst (1, 2)", "fst(1, 2)"]),
        ("λp. snd p.1 p", "λp:Unit. (snd(fst(p))) p"),
        ("λb. val b", "λb:Unit. val(b)"),
        *((text, "inl@Unit(1)") for text in ["inl 1", "inl(1)", "inl@Unit 1"]),
        ("inr (1, 2)", "inr@Unit((1, 2))"),
        ("inr ()", "inr@Unit(())"),
        ("case inl 1 of inl x -> (x, 0) | inr y -> (0, y)", CASE),
        ("case inl 1 of | inr y -> (0, y) | inl x -> (x, 0)", CASE),
        ("match inl 1 with inr(y) => (0, y) | inl (x) => (x, 0)", CASE),
        ("match inl 1 with\n| inl x -> (x, 0)\n| inr y -> (0, y)", CASE),
        ("match inl 1 with\n| inr y -> (0, y)\n| inl x -> (x, 0)", CASE),
        (EXTENDED + "match inl 1 with | inr y => (0, y) | inl x => (x, 0)", CASE),
        (EXTENDED + "match [1] with x :: xs -> (x, xs) | [] -> 0", MATCH),
        (EXTENDED + "case [1] of [] → 0 | (x :: xs) → (x, xs)", MATCH),
        (EXTENDED + "let rec f x y = f y x in f", EXTENDED + "let rec f : Unit = λx:Unit. λy:Unit. f y x in f"),
        (
            EXTENDED + "let rec f (x : Int) (y : Bool) : Nat = f x y in f",
            EXTENDED + "let rec f : Int → Bool → Nat = λx:Int. λy:Bool. f x y in f",
        ),
        ("#free y z\nλx. (y, z)", "λx:Unit. (#1, #2)"),
        ("-- first\n#free y,\n#free z -- second\n#semantics extended\nz + y", EXTENDED + "#1 + #0"),
        ("#free y (λy. y) y", "(λy:Unit. y) #0"),
        ("#free y\n(lam x Nat y)", "λx:Nat. #1"),
    ],
)
def test_a_short_form_means_the_long_one_and_prints_so_that_it_reads_back(short, long):
    term, semantics = parse(short), "extended" if "#semantics" in short else None
    assert to_json(term) == to_json(parse(long))
    for width in (None, 10):
        assert parse(pretty(term, width=width), semantics=semantics) == term


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("let rec = 1 in rec", None),
        ("λmatch:Nat. λwith:Nat. match with inl@Nat(1)", None),
        ("λmatch. λwith. match with inl(with) with", None),
        ("λmatch:Nat. λwith:Nat. case match of inl x => match x with | inr y => y", None),
        ("λlambda:Nat. λfree:Nat. λas:Nat. lambda free.1 as", None),
        ("λf:Nat. f fst(f).2 f", "λf:Nat. f f.1.2 f"),
        ("(fst (pair 1 2))", "(1, 2).1"),
        ("(inl Nat 1)", "inl@Nat(1)"),
        ("fst litUnit", "().1"),
        ("(λ x Nat x)", "λx:Nat. x"),
    ],
)
def test_no_word_is_newly_reserved_and_no_other_notation_is_taken_over(text, printed):
    assert pretty(parse(text)) == (printed or text)


@pytest.mark.parametrize("text", ["λx:Nat list. x", "let rec f = 1 in 2", "λf. f fst f", "λ. 1", "val(1, 2)"])
def test_what_would_be_misread_stays_an_error(text):
    with pytest.raises(ClairError):
        parse(text)


def test_a_type_that_was_left_out_is_never_printed_and_unit_always_is():
    term = parse(r"(\x. \u:Unit. \y. (x, inr y)) (inl 1)")
    for same in (term, pickle.loads(pickle.dumps(term)), copy.deepcopy(term)):
        for engine in ("machine", "reference"):
            assert pretty(evaluate(same, engine=engine).term) == "λu:Unit. λy. (inl(1), inr(y))"
    assert pretty(parse(EXTENDED + "let rec f n = f n in f")) == "let rec f = λn. f n in f"


@pytest.mark.parametrize("engine", ["machine", "reference"])
def test_a_binder_that_would_capture_a_free_name_is_renamed(engine):
    result = evaluate(parse("#free y y'\n(λx. λy. x y) (λz. y y')"), engine=engine).term
    assert pretty(result) == "#free y y'\nλy1. (λz. y y') y1"
    for same in (parse(pretty(result)), parse(pretty(result, "sexpr")), pickle.loads(pickle.dumps(result))):
        assert (same, pretty(same).partition("\n")[0]) == (result, "#free y y'")


def test_free_names_that_cannot_be_declared_together_are_printed_as_indices():
    assert pretty(App(parse("#free a\na"), parse("#free b\nb"))) == "#0 #0"
    assert pretty(parse("#free a\nλx. a").body) == "#1"
    assert pretty(parse("#free if\nif"), semantics="extended") == "#0"
    assert pretty(step(parse("#free a\n(λx. 1) (λx. a)")).term) == "1"


def test_what_follows_a_variable_called_match_is_not_tried_as_a_match():
    grammar = MlReader.grammar()
    assert grammar.over("match (match x) with inl@Nat(1)")("word_match", 0) is None
    assert grammar.over("match (f x) with\n| inl y -> y")("word_match", 0)
