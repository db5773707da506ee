"""Normal order and call by name. The expected steps were worked out from the textbook definitions."""

from random import Random

import pytest

from clair_machine import ClairError
from clair_machine.base.errors import Source
from clair_machine.calculus import terms as t
from clair_machine.calculus.substitution import subst0
from clair_machine.calculus.types import OMITTED
from clair_machine.programs.redexes import every_redex, step_at
from clair_machine.seam import table
from clair_machine.seam.options import Options, View
from clair_machine.trace.records import Header, record
from clair_machine.trace.writing import write_trace

OMEGA = "((λx. x x) (λx. x x))"
X = "#semantics extended\n"


def program_of(text, strategy):
    program = table.read(Source(text), Options())
    return program._replace(language=program.language.teaching.under(strategy))


@pytest.mark.parametrize(
    ("text", "strategy", "outcome", "steps", "last"),
    [
        (f"(λx. 1) {OMEGA}", "name", "value", 1, "1"),
        (f"(λx. 1) {OMEGA}", "normal", "value", 1, "1"),
        (f"(1, {OMEGA}).1", "name", "value", 1, "1"),
        ("λy. (λx. x) y", "name", "value", 0, "λy. (λx. x) y"),
        ("λy. (λx. x) y", "normal", "value", 1, "λy. y"),
        ("((λx. x) 1, 2)", "name", "value", 0, "((λx. x) 1, 2)"),
        ("#free y\n(λx. λy. x) y", "normal", "value", 1, "λy'. y"),
        ("#free y\ny ((λx. x) 1)", "name", "value", 0, "y ((λx. x) 1)"),
        ("#free y\ny ((λx. x) 1)", "normal", "value", 1, "y 1"),
        ("λy. 1 y", "normal", "stuck", 0, "λy. 1 y"),
        ("(1, 1 2)", "name", "value", 0, "(1, 1 2)"),
        ("val(derive(belief((λx. x) 1, 0.5), belief(2, 0.5)))", "name", "value", 3, "(1, 2)"),
        (X + "(λx. x + x) (2 * 3)", "name", "value", 4, "12"),
        (X + "(1 + 1, 2) == (2, 2)", "name", "value", 2, "true"),
        (X + "(λx. 1) (1 / 0)", "name", "value", 1, "1"),
        (X + "(λx. x) (1 / 0)", "name", "error", 1, "1 / 0"),
        (X + "let rec up = λn. n :: up (n + 1) in match up 5 with [] => 0 | x :: r => x", "name", "value", 4, "5"),
        (X + "let rec f = λn. if n == 0 then 1 else n * f (n - 1) in f 1", "normal", "value", 11, "1"),
    ],
)
def test_where_a_strategy_ends(text, strategy, outcome, steps, last):
    term, language, *_ = program_of(text, strategy)
    result = language.start(term, 100).finish()
    assert (result.outcome, result.steps, language.show(result.term, View(None))) == (outcome, steps, last)


def textbook_step(term, under_lambda):
    """One step in the pure calculus, by recursion."""
    match term:
        case t.App(t.Lam(_, body), argument):
            return subst0(body, argument)
        case t.App(function, argument):
            if left := textbook_step(function, under_lambda):
                return t.App(left, argument)
            return under_lambda and (right := textbook_step(argument, True)) and t.App(function, right)
        case t.Lam(kind, body) if under_lambda:
            return (inner := textbook_step(body, True)) and t.Lam(kind, inner)
    return None


def pure_term(rng, size, binders):
    if size <= 1:
        return t.Var(rng.randrange(binders + 1))
    if rng.random() < 0.45:
        return t.Lam(OMITTED, pure_term(rng, size - 1, binders + 1))
    left = rng.randrange(1, size)
    return t.App(pure_term(rng, left, binders), pure_term(rng, size - left, binders))


@pytest.mark.parametrize("strategy", ["normal", "name"])
def test_pure_terms_take_the_textbook_steps(strategy):
    rng, language, taken = Random(7), table.language_named("lean").teaching.under(strategy), 0
    for _ in range(300):
        term = pure_term(rng, 14, 0)
        run = language.start(term, 8)
        for _ in run:
            if strategy == "normal":
                assert step_at(term, next(every_redex(term, run.arms)), run.arms) == run.latest
            term = textbook_step(term, strategy == "normal")
            assert run.term() == term
        assert run.steps == 8 or not textbook_step(term, strategy == "normal")
        taken += run.steps
    assert taken > 150


def test_church_numerals_reach_their_normal_form(clair, scratch):
    lines = clair("step", "--strategy", "normal", "examples/church.clair").stdout.splitlines()
    assert lines[0] == "strategy: normal order, which is not stepFn"
    assert lines[-2:] == ["    λf:Nat → Nat. λx:Nat. f (f (f x))", "a normal form, after 5 steps"]


def test_a_strategy_is_never_recorded():
    program = program_of("1", "normal")
    with pytest.raises(ClairError, match="a trace holds only the steps of the lean semantics"):
        Header.of(program, 10)
    with pytest.raises(ClairError, match="a trace holds only"):
        write_trace(record(Header("t", program.language, 10, program.term)), lambda _: None)


def test_a_term_that_doubles_at_each_step_is_refused(monkeypatch):
    monkeypatch.setattr("clair_machine.programs.redexes.LARGEST_RESULT", 500)
    term, language, *_ = program_of("λy. " + "(λa. " * 31 + "a" + ") (λb. a, λb. λc. a)" * 30 + ") y", "normal")
    result = language.start(term, 1000).finish()
    assert result.outcome == "too-large" and "more than 500 nodes" in result.error.message
