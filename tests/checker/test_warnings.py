import pytest

from clair_machine import parse
from clair_machine.checker.typing import check

CLAIM, DOUBT = 'belief(1, 0.9, "claim")', 'belief((), 0.3, "doubt")'
ANY, EITHER = "Belief<Nat>[0]", "case inl@Unit(()) of inl x => {} | inr y => {}"


def codes(source):
    return [warning.code for warning in check(parse(source)).warnings]


@pytest.mark.parametrize(
    "source",
    [
        "let x = 1 in belief((x, inl@Nat(x)), 0.9)",
        "λx:Nat × Bool. belief(x, 0.9)",
        "belief(λx:Nat. (λy:Nat. y) x, 0.9)",
        "λb:Belief<Nat>[1]. belief(b, 0.9)",
        f"let f = λb:{ANY}. b in belief(f, 0.9)",
        "let n = (λx:Nat. x) 1 in belief(n, 0.9)",
        f"λb:{ANY}. let n = val(b) in inl@Nat(b)",
        f"λb:{ANY}. undercut(b, {DOUBT})",
        f"λd:Belief<Unit>[1]. undercut({CLAIM}, d)",
        f"λd:{ANY}. undercut(belief(1, 0), {DOUBT})",
        "λd:Belief<Unit>[0]. undercut(belief(1, 0), d)",
        f"let d = undercut({DOUBT}, belief((), 0.5)) in undercut({CLAIM}, d)",
        f"let soften = λd:Belief<Unit>[0.3]. undercut(d, belief((), 0.5)) in undercut({CLAIM}, soften {DOUBT})",
        f"let alarm = λb:{ANY}. {DOUBT} in undercut({CLAIM}, alarm {CLAIM})",
        f"undercut({CLAIM}, {EITHER.format(DOUBT, DOUBT)})",
        f"rebut({CLAIM}, belief(2, 0.3))",
        "λm:Meta<Nat>[0][0.9]. introspect(introspect(m))",
        f"λa:{ANY}. λb:{ANY}. aggregate(a, b)",
        "aggregate(belief(1, 0.5), belief(1, 0.5))",
        'aggregate(belief((1, "x"), 0.5, "a"), belief((1, "x"), 0.5, "b"))',
        'let b = belief(1, 1, "a") in aggregate(b, b)',
        f"let d = {DOUBT} in aggregate(undercut(belief(1, 0.5), d), undercut(belief(1, 0.5), d))",
        f"let b = {CLAIM} in derive(b, b)",
        "aggregate(belief(inl@Nat(1), 0.5), belief(inl@Nat(1), 0.5))",
    ],
)
def test_harmless_programs_raise_none(source):
    assert codes(source) == []


@pytest.mark.parametrize(
    ("code", "source"),
    [
        ("defeater-not-unit", f"undercut({CLAIM}, belief(2, 0.3))"),
        ("stuck-payload", "belief((λx:Nat. x) 1, 0.5)"),
        ("stuck-payload", "λp:Nat × Nat. inl@Nat((1, p.1))"),
        ("stuck-payload", "inr@Nat(inl@Nat(let x = 1 in x))"),
        ("conf-not-nat", f"conf({CLAIM})"),
        ("just-not-unit", f"λx:Nat. just({CLAIM})"),
        ("overstated-bound", f"λd:Belief<Unit>[0.3]. undercut({CLAIM}, d)"),
        ("overstated-bound", f"λd:{ANY}. rebut({CLAIM}, d)"),
        ("overstated-bound", f"λd:{ANY}. rebut(belief(1, 0), d)"),
        ("overstated-bound", f"λb:{ANY}. λd:Belief<Unit>[0]. undercut(b, d)"),
        ("overstated-bound", f"undercut({CLAIM}, {EITHER.format('belief((), 1)', DOUBT)})"),
        ("overstated-bound", f"let d = (λd:Belief<Unit>[0]. d) {DOUBT} in undercut({CLAIM}, d)"),
        ("overstated-bound", f"λf:Nat → Belief<Unit>[0.3]. undercut({CLAIM}, f 1)"),
        ("overstated-bound", f"λb:Belief<Nat → Belief<Unit>[0.3]>[1]. undercut({CLAIM}, val(b) 1)"),
        ("unstable-payload", f"λb:{ANY}. belief(b, 0.5)"),
        ("unstable-payload", "λf:Nat → Nat. belief(f, 0.5)"),
        ("unstable-payload", f"λb:{ANY}. belief(λx:Nat. val(b), 0.5)"),
        ("unstable-payload", f"λb:{ANY}. let n = val(b) in belief(n, 0.5)"),
        ("unstable-payload", "let b = undercut(belief(1, 1), belief((), 1)) in belief(b, 0.5)"),
        ("unstable-payload", f"let b = (λb:{ANY}. b) belief(1, 1) in belief(b, 0.5)"),
        ("unstable-payload", f"let n = {EITHER.format('val(belief(1, 0.5))', 1)} in belief(n, 0.5)"),
        ("unstable-payload", "λs:Meta<Nat>[0][0] + Nat. case s of inl m => (introspect(m), 1).2 | inr n => n"),
        ("evidence-counted-twice", "let b = belief(1, 0.5) in aggregate(b, b)"),
        ("evidence-counted-twice", f"λp:{ANY} × Nat. aggregate(p.1, undercut(p.1, {DOUBT}))"),
        ("evidence-counted-twice", 'aggregate(belief(1, 0.5, "a"), belief(1, 0.7, agg(["b", "a"])))'),
        ("evidence-counted-twice", f"let b = {CLAIM} in (λx:{ANY}. λy:{ANY}. aggregate(x, y)) b b"),
        ("evidence-dropped", "aggregate(belief(1, 0.5), belief(2, 0.5))"),
        ("evidence-dropped", "λx:Nat. aggregate(belief((x, inl@Nat(x)), 0.5), belief((x, inr@Nat(x)), 0.5))"),
        ("evidence-dropped", f"let say = λn:Nat. belief(n, 0.5) in (λb:{ANY}. aggregate(say 1, b)) (say 2)"),
    ],
)
def test_each_hazard_raises_its_own_once(code, source):
    assert codes(source) == [code]


def test_warnings_come_in_the_order_of_the_source_with_their_places():
    source = 'let b = belief(1, 0.5, "a") in\n(aggregate(b, b),\n conf(b))'
    first, second = check(parse(source)).warnings
    assert (first.origin.line, second.origin.line) == (2, 3)
    assert "the source `a`" in first.message
    assert str(second).endswith("[conf-not-nat]\n   conf(b))\n   ^^^^^^^")


def test_calls_that_multiply_are_followed_only_so_far():
    source = "let f = λx:Nat. x in " + "let f = λx:Nat. f (f x) in " * 80 + "let b = belief(1, 0.5) in aggregate(b, b)"
    assert codes(source) == ["evidence-counted-twice"]
