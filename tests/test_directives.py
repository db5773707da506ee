"""The library follows the `#semantics` directive of a program, and of the terms that the program steps to."""

import copy
import html
import pickle
import subprocess
import sys

import pytest

from clair_machine import ClairError, check, evaluate, explain, from_json, parse, pretty, reduction, step, to_json
from clair_machine.calculus.terms import Conf
from clair_machine.programs.directives import Mark, mark_of
from clair_machine.seam.findings import Findings

DIRECTIVE = "#semantics extended\n"
BELIEF = 'belief(1, 0.5, "a")'
CONF = f"conf({BELIEF})"
"""Made of `lean` constructors alone. It gives 0.5 under `extended`, and the belief itself under `lean`."""


def value(term, **options):
    return pretty(evaluate(term, **options).term)


@pytest.mark.parametrize(
    "text",
    [CONF, pretty(parse(CONF), "sexpr"), pretty(parse(CONF), "lean"), to_json(parse(CONF)), f"({CONF})"],
)
def test_every_notation_follows_its_directive(text):
    term = parse(DIRECTIVE + text)
    assert value(term) == value(term, engine="reference") == pretty(step(term).term) == "0.5"
    assert pretty(reduction(term).result.term) == "0.5"
    assert check(term).type == check(term, semantics="extended").type != check(term, semantics="lean").type
    assert value(parse(text)) == BELIEF


def test_from_json_follows_a_directive():
    assert value(from_json(DIRECTIVE + to_json(parse(CONF)))) == "0.5"


def test_explain_follows_the_directive():
    term = parse(DIRECTIVE + CONF)
    assert len(explain(term, semantics="lean")) == 1
    with pytest.raises(ClairError):
        explain(term)


@pytest.mark.parametrize("syntax", ["ml", "json"])  # a term that is read from JSON has no origins
@pytest.mark.parametrize(
    "text",
    [
        f"if 1 < 2 then (λb:Belief<Nat>[0.5]. conf(b)) {BELIEF} else 0.1",
        f"let rec f : Int → Int = λn:Int. if n < 1 then 0 else f (n - 1) in (f 1, {CONF})",
        f"conf(derive({BELIEF}, {BELIEF}))",
    ],
)
def test_every_term_of_a_run_follows_the_directive(text, syntax):
    term = parse(DIRECTIVE + pretty(parse(DIRECTIVE + text), syntax))
    steps = reduction(term)
    for number, taken in enumerate(steps):
        for reached in (taken.term, evaluate(term, number).term, evaluate(term, number, engine="reference").term):
            assert evaluate(reached).term == steps.result.term == evaluate(term, semantics="extended").term
        alone = step(steps[number - 1].term if number else steps.start)
        assert alone == taken and step(taken.redex).term == taken.result
        for part in (taken.term, taken.redex, taken.result, alone.term, alone.redex, alone.result, steps.result.term):
            assert mark_of(part) == Mark("extended")


def test_a_subterm_follows_the_directive():
    assert value(parse(f"{DIRECTIVE}(1, {CONF})").subterms()[1]) == "0.5"


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
@pytest.mark.parametrize("syntax", ["ml", "json"])
def test_copies_follow_the_directive(duplicate, syntax):
    term = parse(DIRECTIVE + pretty(parse(f"conf((λx:Nat. x) {BELIEF})"), syntax))
    assert value(duplicate(term)) == value(duplicate(step(term)).term) == "0.5"
    assert value(duplicate(evaluate(term, 1)).term) == "0.5"
    assert value(duplicate(step(term, semantics="lean").term)) == BELIEF


def test_an_explicit_semantics_wins():
    text = f"conf((λx:Nat. x) {BELIEF})"
    term = parse(DIRECTIVE + text)
    assert value(term, semantics="lean") == value(step(term, semantics="lean").term) == BELIEF
    assert value(parse(DIRECTIVE + text, semantics="lean")) == BELIEF
    assert value(parse("#semantics lean\n" + text), semantics="extended") == "0.5"
    assert value(step(term, semantics="extended").term) == value(term) == "0.5"


def test_a_directive_changes_neither_equality_nor_text_nor_other_terms():
    plain, directed = parse(CONF), parse(DIRECTIVE + CONF)
    assert (plain, hash(plain), to_json(plain), repr(plain)) == (
        directed,
        hash(directed),
        to_json(directed),
        repr(directed),
    )
    evaluate(plain, 0, semantics="extended")
    assert mark_of(plain) == mark_of(Conf(plain)) == Mark("lean")


@pytest.mark.parametrize(
    "make",
    [lambda: parse(CONF, semantics="extended"), lambda: evaluate(parse(CONF), 0, semantics="extended").term],
)
def test_an_argument_holds_for_its_own_call_and_forgetting_it_gets_a_notice(make):
    notices = []
    with Findings(notices.append):
        assert value(make(), semantics="extended") == "0.5"
        assert value(make(), semantics="lean") == BELIEF
        assert not notices
        assert value(make()) == BELIEF
    assert ['semantics="extended"' in notice.hint for notice in notices] == [True]


def test_printing_avoids_the_words_that_the_semantics_reserves():
    named = parse("λthen:Nat. then")
    assert pretty(named) != pretty(named, semantics="extended")
    reached = evaluate(named, semantics="extended").term
    assert pretty(named, semantics="extended") in html.unescape(reached._repr_html_())
    assert parse(DIRECTIVE + pretty(parse(DIRECTIVE + pretty(named, semantics="extended")))) == named


def test_a_term_displays_in_a_process_that_only_unpickled_it():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)._repr_html_())"
    output = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(parse(DIRECTIVE + "1 + 2")))
    assert b">1 + 2</pre>" in output
