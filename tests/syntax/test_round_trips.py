from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clair_machine import ClairError, evaluate, from_json, parse, pretty, to_json
from clair_machine.base.errors import Origin, Source
from clair_machine.base.marks import with_marks
from clair_machine.calculus.nodes import fold
from clair_machine.calculus.terms import Term
from clair_machine.programs.extended import EXTENDED
from clair_machine.strategies import terms
from clair_machine.syntax.display import display
from clair_machine.trace.reading import read_traces

NAMES = ["x", "x", "x'", "x1", "y", "in", "true", "my-name", "_", "größe", "", "if", "app"]


def with_random_names(term, rng):
    def rename(node, subterms):
        names = (rng.choice(NAMES), rng.choice(NAMES))
        return type(node)(*node.with_subterms(subterms).fields(), origin=Origin(Source(""), 0, 0, names))

    return fold(term, rename, lambda node: node.subterms())


@pytest.mark.parametrize("syntax", ["ml", "sexpr", "lean"])
@given(term=terms(), width=st.sampled_from([None, 20, 80]), seed=st.integers(0, 99))
def test_printed_terms_read_back_equal_whatever_their_names(syntax, term, width, seed):
    text = pretty(with_random_names(term, Random(seed)), syntax, width=width)
    assert parse(text, syntax, unchecked=True) == term
    assert parse(text, unchecked=True) == term


@given(terms())
def test_json_reads_back_equal(term):
    assert from_json(to_json(term)) == term


def test_the_vectors_read_back_in_every_notation_and_semantics(root):
    for trace in read_traces(root / "traces/vectors/rules.jsonl"):
        term = trace.header.term
        for syntax in ("ml", "sexpr", "lean", "json"):
            for semantics in ("lean", "extended"):
                assert parse(pretty(term, syntax), syntax, unchecked=True, semantics=semantics) == term


def test_extended_terms_read_back_at_every_step():
    rng = Random(1)
    for _ in range(200):
        term = with_random_names(EXTENDED.sample(rng), rng)
        for shown in (term, evaluate(term, rng.randrange(9), semantics="extended").term):
            assert parse(pretty(shown, width=50, semantics="extended"), semantics="extended") == shown
            assert from_json(to_json(shown), semantics="extended") == shown


@pytest.mark.parametrize(
    "text",
    [
        "λf:Nat → Nat. λx:Nat. f (f x)",
        "(λx:Nat. x) 1 (λx:Nat. x)",
        "λf:(Nat → Nat) → Nat × Bool × (Unit + String) + Nat × (Nat × Nat). f",
        "let x = let y = 1 in y in let x = x in x",
        "λp:Nat. p.1.2 (p p).1",
        "case inl@(Nat × Nat)(1) of inl a => case a of inl b => b | inr c => c | inr d => d",
        "λm:Meta<Belief<Nat>[1/3]>[2][0.25]. #7",
        'belief((), 1, rule("r", [agg([]), undercut_j("a", rebut_j("b", "c"))]))',
        '"tab\\t, bell\\u0007, separator\\u2028, \\"quote\\", 天気"',
    ],
)
def test_tidy_text_prints_as_it_was_written(text):
    assert pretty(parse(text)) == text


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("\\x:Nat -> Nat * Nat. x", "fun x : Nat → (Nat × Nat) . x"),
        ("belief(1, .9)", 'belief(1, 9/10, axiomJ("parser"))'),
        ("fst(snd(#0)) -- comment", "/- a /- nested -/ comment -/ #0.2.1"),
        ('"-- /- ; no comment"', 'litString "-- /- ; no comment"'),
        ('(belief 25 0.8 "a") ; comment', 'belief(25, 0.8, "a")'),
        ("(let* ((x 1) (y x)) (pair (var 1) (litNat 2)))", "let a = 1 in let b = a in (a, 2)"),
        (
            "(case (inl Bool ()) a a b (lam c (-> Nat Nat) b))",
            "case inl@Bool(()) of inl a => a | inr b => λc:Nat → Nat. b",
        ),
        ("def one : Expr :=\n  CLAIR.Syntax.Expr.lam Ty.nat <| .var 0", "λx:Nat. x"),
        ('belief (litNat 1) (8/10 : ℚ) (Justification.agg [.axiomJ "\\x41"])', 'belief(1, 0.8, agg(["A"]))'),
        ("belief (litNat 42) (9/10)", "belief(42, 0.9)"),
        ('{"lam": [{"base": "nat"}, "litUnit"]}', "λx:Nat. ()"),
    ],
)
def test_spellings_of_one_term(text, same):
    assert parse(text) == parse(same)


def test_a_name_is_changed_only_where_it_would_capture():
    result = evaluate(parse("(λf:Nat. λx:Nat. λx:Nat. f) (λx:Nat. x)")).term
    assert pretty(result) == "λx:Nat. λx:Nat. λx:Nat. x"
    assert pretty(parse("λx:Nat. λx:Nat. (x, #1)")) == "λx:Nat. λx':Nat. (x', x)"


@pytest.mark.parametrize("syntax", ["ml", "sexpr", "lean"])
def test_long_terms_fit_the_width(syntax):
    term = parse("let f = λx:Nat. x in " + 'derive(belief(1, 0.5, "a"), ' * 60 + "f " * 50 + ")" * 60)
    assert max(map(len, pretty(term, syntax, width=72).split("\n"))) <= 72


def test_a_mark_keeps_the_brackets_that_matter():
    assert with_marks(display(parse("(λx:Nat. x) ((λy:Nat. y) 1)"), (1,))) == "(λx:Nat. x) (⟦(λy:Nat. y) 1⟧)"


def test_a_huge_term_is_folded_around_its_mark():
    term = parse("let f = λx:Nat. x in " + "f (" * 2000 + "7" + ")" * 2000)
    text = with_marks(display(term, (1,) * 2000))
    assert "7⟧" in text and text.startswith("…") and len(text) < 200


def test_added_constructs_have_no_prefix_notation():
    term = parse("1 + 2", semantics="extended")
    assert isinstance(term, Term)
    for syntax in ("sexpr", "lean"):
        with pytest.raises(ClairError, match="`add` has no form"):
            pretty(term, syntax)
