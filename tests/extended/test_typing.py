import pytest

from clair_machine import evaluate, parse, pretty
from clair_machine.checker.derivations import IllTyped
from clair_machine.extended.typing import check

A, B = "Belief<Nat>[0.4, 0.8]", "Belief<Nat>[0.2, 0.5]"
NO_VALUE = 'decide("?", [])'


def read(source):
    return parse(source, unchecked=True, semantics="extended")


def type_of(source):
    return pretty(check(read(source)).type, semantics="extended")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("(1 + 2 * 3 / 4, 1 - 2)", "Nat × Int"),
        ("(0.5 * min(0.2, 1.0), 0.5 < 0.6 && not (1 == -1))", "Conf × Bool"),
        ("([], [1, -1])", "List<Never> × List<Int>"),
        ("match [] with [] => 1 | x :: xs => x.1 + x 2", "Nat"),
        ("if true then belief(1, 0.2) else belief(-1, 0.7)", "Belief<Int>[0.2, 0.7]"),
        ("if true then λx:Nat. 1 else λx:Int. -1", "Nat → Int"),
        (f"if true then λx:{A}. 1 else λx:{B}. 1", "Belief<Nat>[0.4, 0.5] → Nat"),
        ("if true then λx:Nat. 1 else λx:Bool. 1", "Never → Nat"),
        ("let rec f : Int → Int = λn:Int. if n == 0 then 1 else n * f (n - 1) in f", "Int → Int"),
        ("belief(1, 0.5 * 0.5)", "Belief<Nat>[0]"),
        ("let b = belief(1) in ((conf(b), just(b)), (prov(b), inv(b)))", "Conf × String × (String × List<String>)"),
        (
            "introspect(introspect(belief(1, 0.5)))",
            "Meta<Meta<Belief<Nat>[0.5, 0.5]>[1][0.25, 0.25]>[2][0.0625, 0.0625]",
        ),
        ("(λm:Meta<Nat>[0][0.5]. m) belief(1)", "Belief<Nat>[0.5]"),
        ('derive(belief(1, 0.5), belief(2, 0.5)) by "sum" (λa:Int. λb:Int. a + b)', "Belief<Int>[0.25, 0.25]"),
        ('decide("?", [belief(1, 0.2), belief(2, 0.7)])', "Belief<Nat>[0.2, 0.7]"),
        (NO_VALUE, "Never"),
        (f"fix(λf:Int → Int. {NO_VALUE})", "Any → Never"),
    ],
)
def test_types(source, expected):
    assert type_of(source) == expected


@pytest.mark.parametrize(
    ("body", "interval"),
    [
        ("undercut(a, b)", "[0.2, 0.64]"),
        ("rebut(a, b)", "[4/9, 0.8]"),
        ("derive(a, b)", "[0.08, 0.4]"),
        ("derive(a, b, a) using conservative", "[0.2, 0.5]"),
        ("aggregate(a, b)", "[0.52, 0.9]"),
        ("aggregate(a, b) using correlated(0.5)", "[0.41, 0.775]"),
        ("aggregate(a, b) using correlated", "[0.3, 0.9]"),
        ("introspect(a)", "[0.16, 0.64]"),
    ],
)
def test_intervals(body, interval):
    assert type_of(f"λa:{A}. λb:{B}. {body}").endswith(interval)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("1 + true", "rule add: each operand must have the type Int"),
        ("0.5 * 2", "rule mul: each operand must have the type Conf"),
        ("(λn:Nat. n) (1 - 2)", "found:    Int"),
        ("1 == 0.5", "the operands must have a common supertype"),
        ("[λx:Nat. x] == []", "what is compared must hold no function"),
        ("true < false", "what is ordered must be"),
        ("if 1 then 2 else 3", "the condition must have the type Bool"),
        ('[1, "a"]', "the items of a list must have a common supertype"),
        ("1 :: 2", "the tail must be a list"),
        ("match 1 with [] => 1 | x :: xs => 2", "what match looks at must be a list"),
        ("let rec n : Int = n in n", "what is defined by recursion must be a function"),
        ("let rec f : Int → Nat = λn:Int. n in f", "the definition's type must be a subtype of the declared one"),
        ("fix(λf:Never. f)", "rule fix"),
        (f"fix(λf:Int → Int. {NO_VALUE}) + 1", "rule add"),
        ("belief(1, true)", "the confidence must have the type Conf"),
        ("1.5", "must lie in [0, 1]"),
        ("aggregate(belief(1), belief(1)) using correlated(2)", "the δ of `correlated` must lie in [0, 1]"),
        ("undercut(belief(1), introspect(belief(1)))", "this one has level 1, and the first has level 0"),
        ("aggregate(belief(1), belief(true))", "the payloads must have a common supertype"),
        ('derive(belief(1), belief(2)) by "r" (λa:Nat. a)', "must take one argument for each premise"),
        ('derive(belief(true)) by "r" (λa:Nat. a)', "each payload's type must be a subtype"),
        ('decide("?", [1])', "the options must be a list of beliefs"),
        ("use(1)", "rule use: the operand must be a belief"),
        (f"(λb:{A}. b) belief(1, 0.3)", "the lower bound 0.3 is too weak: it must be at least 0.4"),
        (f"(λb:{A}. b) belief(1, 0.9)", "the upper bound 0.9 is too high: it must be at most 0.8"),
        ("(λb:Belief<Nat>[0]. b) metaBelief(1, 2, 0.5)", "the level is 2, and must be 0"),
    ],
)
def test_each_premise_can_fail(source, words):
    term = read(source)
    with pytest.raises(IllTyped) as caught:
        check(term)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("source", "kind", "value"),
    [
        ('belief((λx:Nat. x) 1, 0.5, "a")', "Belief<Nat>[0.5, 0.5]", 'belief(1, 0.5, "a")'),
        ("inl@Nat((1, 2).1)", "Nat + Nat", "inl@Nat(1)"),
        ('conf(belief(1, 0.5, "a"))', "Conf", "0.5"),
        ('just(belief(1, 0.5, "a"))', "String", '"axiom(a)"'),
        (
            '(λb:Belief<Nat>[0]. belief(b, 0.5, "x")) belief(1, 0.9, "a")',
            "Belief<Belief<Nat>[0]>[0.5, 0.5]",
            'belief(belief(1, 0.9, "a"), 0.5, "x")',
        ),
        (
            '(λd:Belief<Unit>[0]. undercut(belief(1, 0.9, "a"), d)) belief((), 1, "b")',
            "Belief<Nat>[0, 0.9]",
            'belief(1, 0, undercut_j("a", "b"))',
        ),
        (
            'introspect(belief(1, 0.5, "a"))',
            "Meta<Belief<Nat>[0.5, 0.5]>[1][0.25, 0.25]",
            'metaBelief(belief(1, 0.5, "a"), 1, 0.25, rule("introspect", ["a"]))',
        ),
        ('let x = belief(1, 0.8, "a") in x', "Belief<Nat>[0.8, 0.8]", 'belief(1, 0.8, "a")'),
    ],
)
def test_the_counterexamples_to_leans_rules_work_here(source, kind, value):
    judgement, result = check(read(source)), evaluate(read(source), semantics="extended")
    assert (type_of(source), judgement.confidence, judgement.warnings) == (kind, None, [])
    assert (result.outcome, result.term) == ("value", read(value))
    assert check(result.term).refines(judgement)


def test_a_long_list_is_no_obstacle():
    assert type_of(f"[{'1, ' * 5000}-1] == []") == "Bool"
