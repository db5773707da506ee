from fractions import Fraction

import pytest

from clair_machine.base.errors import ClairError
from clair_machine.reasoners.argon.reading.facts import FactScanner
from clair_machine.seam.findings import Findings
from tests.reasoners.argon.programs import answer, compiled

DEFAULT = "#[default] derive p(x) :- A(x);"


@pytest.mark.parametrize(
    ("text", "code", "column"),
    [
        ("fact P(a)", "AR001", 10),
        ("fact P(a).", "AR001", 10),
        ("fact P(1); fact P(1 2);", "AR001", 21),
        ("fact P(1); fact P(- );", "AR001", 21),
        ("fact P(1,);", "AR001", 10),
        ("fact P(1_000);", "AR001", 9),
        ("fact P(1/2);", "AR001", 9),
        ("fact P(count);", "AR001", 8),
        ("fact not(a);", "AR001", 6),
        ('fact P("a\\n");', "AR001", 10),
        ('fact P("a);', "AR001", 8),
        ("fact P(a); /* /* */", "AR001", 12),
        ("derive p() :- count { count { A(x) } > 0 } > 0;", "AR001", 23),
        ("derive p(x) :- A(x), 1 = x;", "AR001", 24),
        ("derive p(x) :- x = (1 + 2;", "AR001", 26),
        ("impl T for A { fact P(a); }", "AR001", 16),
        ("#[default] #[default] derive p();", "AR002", 14),
        ("#[brave] derive p();", "AR002", 3),
        ("#[priority(3)] derive p(); nonsense", "OE0722", 3),
        ('rel r(a: Int) from "missing.csv"; nonsense', "AR008", 20),
        ("fact P(a); fact P(_); nonsense", "AR005", 17),
        ("derive p(_); nonsense", "AR005", 8),
        ("trait S { derive p(Self) } trait T { derive p(Self) }", "AR003", 45),
        ("fact P(1); fact P(1, 2); derive p(x);", "AR004", 17),
        ("fact P(1, 2); fact P(1); fact P(1, 2, 3);", "AR004", 20),
        ("type P; fact P(1, 2);", "AR004", 14),
        ("derive p(_) :- A(x);", "AR005", 8),
        ("derive p(x) :- A(y), y = x;", "AR005", 22),
        ("derive p(x) :- A(y), x == y;", "AR005", 22),
        ("derive p(n) :- n = sum(v for x in A);", "AR005", 35),
        ("derive p(n) :- n = count { A(n) };", "AR005", 16),
        (DEFAULT + "#[defeats(A(x))] #[defeats(p(x, x))] derive q(x) :- A(x);", "AR006", 59),
        (DEFAULT + "#[defeats(T::p(x) @ A)] derive q(x) :- A(x);", "AR006", 42),
        (DEFAULT + "#[defeats(p(_))] derive q(x) :- A(x);", "OE0721", 42),
        (DEFAULT + "#[defeats(p(y))] derive q() :- exists { A(y) };", "OE0721", 42),
        ("derive p() :- " + "A(1), " * 1000 + "A(1);", "AR009", 6015),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_a_fault_has_its_code_its_place_and_a_hint(text, code, column):
    with pytest.raises(ClairError) as caught:
        compiled(text)
    assert (caught.value.code, caught.value.origin.column, bool(caught.value.hint)) == (code, column, True)


def test_the_fast_path_reads_what_the_tokens_do(monkeypatch):
    text = """pub fact P(1, -2); fact Q(ann);fact P( 0.50 , "a, (b); // c") ; // fact Q(no);
        fact P(007,"");  fact Q("a\\"b"); fact R(); fact Q(zoë /* here */); fact Q(- 3);
        fact Q(";"); fact fact(pub); fact P(2.0,
        x_1);"""
    expected = {
        "P": {(1, -2), (Fraction(1, 2), "a, (b); // c"), (7, ""), (2, "x_1")},
        "Q": {("ann",), ('a"b',), ("zoë",), (-3,), (";",)},
        "R": {()},
        "fact": {("pub",)},
    }
    fast = compiled(text)
    monkeypatch.setattr(FactScanner, "scan", lambda self, start: start)
    slow = compiled(text)
    assert fast.facts == slow.facts == expected
    assert len(fast.statements.facts) < len(slow.statements.facts)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("10 - 3 - 2", 5),
        ("10 - (3 - 2)", 9),
        ("-(7) % 3", 2),
        ("-(7 % 3)", -1),
        ("- -(0) + 7 % -3", -2),
        ("7.5 % 2 * 2", 3),
        ("1 / 3 + 0.00000000000000000001 * 0", {"ratio": [1, 3]}),
        ("(" * 2000 + "1" + ")" * 2000, 1),
        ("1" + " + 1" * 900, 901),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_expression_and_its_canonical_text_have_one_value(expression, value):
    [canonical] = compiled(text := f"derive p(x) :- x = {expression};").texts
    assert compiled(canonical).texts == [canonical]
    assert list(answer(text)["true"]["p"][0]) == list(answer(canonical)["true"]["p"][0]) == [value]


def test_a_trait_gives_the_same_answer_from_its_canonical_text():
    text = """use a::{b, c}; type C <: A, B; fact C(1); fact E(1, 2); fact E(3, 1);
        impl T for A { derive p(x: Self, _: B) :- E(x, y), x: Self; } trait T { derive p(Self, Int); }"""
    again = "\n".join(compiled(text).texts) + "fact C(1); fact E(1, 2); fact E(3, 1);"
    assert answer(text)["true"] == answer(again)["true"] == {"p": [(1, 1)]}


def test_a_users_text_is_never_code():
    text = 'fact eval("\\"); import os #"); derive v0(a0, lambda) :- eval(a0), lambda = "{driver}", a0 != "\'";'
    assert answer(text)["true"] == {"v0": [('"); import os #', "{driver}")]}


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("use std\nfact P(a);", "skipped as a part of the `use`"),
        ("derive p(x: Person);", "a bare name is a string"),
    ],
)
def test_what_may_not_be_meant_gets_a_notice(text, notice):
    with Findings((heard := []).append):
        compiled(text)
    assert [notice in each.message for each in heard] == [True]


def test_a_misspelt_relation_gets_a_notice(argon):
    done = argon("run", "fact Felon(a); type Adult; derive p(x) :- Adult(x), not Fellon(x);")
    assert done.stderr.count("warning") == 1 and "did you mean `Felon`?" in done.stderr


def test_an_individual_without_quotes_gets_a_notice(argon):
    facts = "fact knows(bo, ann); fact knows(p, cy);"
    done = argon("run", facts + "derive friend(p) :- knows(p, ann), knows(_, other);")
    assert done.stderr.count("warning") == 1 and "`ann` is a variable here" in done.stderr
    assert "`cy` is a variable here" in argon("repl", facts, stdin="knows(x, cy)\n").output
