"""`check` infers the types that a program leaves out, or asks for them. It never uses the default."""

import re
from random import Random

import pytest

from clair_machine import ClairError, check, parse, pretty, step
from clair_machine.calculus.omitted import agree, omits_types, without_types
from clair_machine.checker.derivations import IllTyped
from clair_machine.programs.extended import EXTENDED

EXT = "#semantics extended\n"
MAP = "let rec map f xs = match xs with [] -> [] | x :: r -> f x :: map f r in "


def error_of(text):
    with pytest.raises(IllTyped) as raised:
        check(parse(text))
    return raised.value


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (r"(\x. x) true", "Bool"),
        (r"let twice f x = f (f x) in twice (\n. n)", None),
        (r"let twice f x = f (f x) in twice (\n:Nat. n)", "Nat → Nat"),
        ("case inl 1 of inl x -> x | inr y -> y", "Nat"),
        ("let id b = b in (id belief(1, 0.9), id belief(2, 0.7)).1", "Belief<Nat>[0.7]"),
        (r"let f b = val(b) in f derive(belief(1, 0.5), belief(true, 0.5))", "Nat × Bool"),
        (EXT + "let rec fact n = if n == 0 then 1 else n * fact (n - 1) in fact", "Int → Int"),
        (EXT + MAP + "map (fun x -> x > 1) [1, -2]", "List<Bool>"),
        (EXT + r"\c. c * 0.5", "Conf → Conf"),
        (EXT + 'derive(belief(1), belief("a")) by "swap" (fun a b -> (b, a))', "Belief<String × Nat>[1]"),
        (EXT + r"(\b. val(val(b))) introspect(belief(1))", "Nat"),
    ],
)
def test_inferred_types_hold_through_every_step(text, kind):
    if kind is None:
        assert "is needed here" in error_of(text).message
        return
    term = parse(text)
    judgement = check(term)
    assert pretty(judgement.type) == kind
    while taken := step(term):
        term = taken.term
        assert judgement.recheck(term).refines(judgement)


@pytest.mark.parametrize(
    ("text", "old", "asked"),
    [
        (r"\x. x", "x", "(x : Nat)"),
        ("let apply f x = f x in 1", "f", "(f : Nat → Nat)"),
        ("inl 1", "inl", "inl@Nat"),
        (EXT + "let rec f x = f x in f true", "let rec f x =", "let rec f : Bool → Nat"),
    ],
)
def test_a_type_that_is_needed_is_asked_for_in_a_form_that_settles_it(text, old, asked):
    error = error_of(text)
    assert "Unit" not in str(error)
    assert re.search("`(.*)`", error.hint)[1] == asked
    check(parse(text.replace(old, asked + " = λx." * old.endswith("="), 1)))


def test_an_error_says_which_inferred_type_it_rests_on():
    assert "inferred `(x : Nat)`." in error_of("let k y = y in let id x = x in (k (), (id 1, id true))").hint
    assert error_of(r"((\x. x) 1, fst(2))").hint is None
    assert "contain itself" in error_of(r"\x. x x").message
    assert "`y` is free" in error_of("#free y\n(λx. x) y").message


def test_with_all_types_left_out_a_program_checks_or_is_told_about_them():
    rng, checked = Random(1), 0
    for _ in range(150):
        term = without_types(EXTENDED.sample(rng))
        try:
            filled = EXTENDED.check(term).derivation.term
        except ClairError as error:
            assert re.search("is needed here|the checker inferred|contain itself", str(error))
        else:
            assert agree(filled, term)
            assert not omits_types(filled)
            checked += omits_types(term)
    assert checked > 15


def test_a_deep_program_needs_no_stack():
    assert pretty(check(parse("let f x = x in " + "let f x = f x in " * 1500 + "f 1")).type) == "Nat"
