"""Below the limits everything works, however deep or shared; above them comes a refusal by name."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from clair_machine import ClairError, Limits, evaluate, from_json, parse, pretty, step, to_json

FUEL = ("--fuel", 100_000)


def doubling(start, double, last="x", lines=60):
    return f"let x = {start} in\n" + f"let x = {double} in\n" * lines + last


BELIEF = 'belief(1, 1, "a")'


def test_twenty_thousand_lets(clair, tmp_path):
    text = doubling("1", "x", lines=20_000)
    (tmp_path / "p.clair").write_text(text)
    term = parse(text)
    assert evaluate(term, 100_000).steps == 20_001
    assert step(term).rule == "letBeta"
    assert parse(pretty(term, width=80)) == term
    assert hash(term) == hash(from_json(to_json(term))) and len(repr(term)) < 1000
    clair("trace", tmp_path / "p.clair", "--compact", "-o", tmp_path / "t.jsonl", *FUEL)
    assert clair("conform", tmp_path / "t.jsonl").exit_code == 0
    assert clair("diff", tmp_path / "t.jsonl", tmp_path / "t.jsonl").exit_code == 0


@pytest.mark.parametrize("syntax", ["sexpr", "lean"])
def test_a_chain_of_lets_is_no_nesting_in_any_notation(syntax):
    term = parse(doubling("1", "x", lines=3000))
    assert parse(pretty(term, syntax, width=80), syntax) == term


@pytest.mark.parametrize(
    "text",
    [
        "λx:Nat. " * 5000 + "x",
        "let x = " * 5000 + "1" + " in x" * 5000,
        "λx:" + "Nat → " * 5000 + "Nat. x",
        "#0" + ".1" * 5000,
        "#0" + " 1" * 5000,
        "(" * 2500 + "1" + ", 2)" * 2500,
        doubling("λx:Nat. x", "λy:Nat. x y", "x 1", 5000),
        doubling(BELIEF, f"aggregate(x, {BELIEF})", "just(x)", 3000),
    ],
    ids=lambda text: text[:20],
)
def test_other_deep_shapes(text):
    term = parse(text)
    final = evaluate(term, 100_000).term
    with Limits(nesting=20_000):
        assert parse(pretty(term, width=80)) == term
    assert from_json(to_json(final)) == final


@pytest.mark.parametrize("engine", ["machine", "reference"])
@pytest.mark.parametrize(
    "text",
    [
        doubling("1", "(x, x)", "(x, 7).2"),
        doubling("λy:Nat. #5", "(x, x)", "((λz:Nat. λw:Nat. z) x 1, 7).2"),
        doubling("λy:Nat. y", "λy:Nat. x (x y)", "(x, 7).2"),
        doubling(BELIEF.replace("(1", "(7"), "aggregate(x, x)", "val(x)"),
    ],
    ids=["pairs", "open pairs", "closures", "justification"],
)
def test_sharing_costs_nothing(text, engine):
    term = parse(text)
    assert pretty(evaluate(term, engine=engine).term) == "7"
    assert evaluate(term, 58, engine=engine) == evaluate(term, 58, engine="reference")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (doubling("1", "(x, x)"), "--max-output"),
        (doubling(BELIEF, "aggregate(x, x)", "just(x)"), "--max-output"),
        (doubling('belief(1, 0.5, "a")', "derive(x, x)"), "--max-digits"),
        ("#semantics extended\n" + doubling("2", "x * x"), "--max-digits"),
        ("#semantics extended\n" + doubling('"ab"', "x ++ x"), "--max-output"),
        ("#semantics extended\n" + doubling("[]", "[x, x]"), "--max-output"),
        ("#semantics extended\n" + doubling(BELIEF, "aggregate(x, x)", "prov(x)"), "--max-output"),
    ],
    ids=["pairs", "just", "derive", "integers", "strings", "lists", "prov"],
)
def test_explosions_are_refused_by_name_and_their_traces_end_properly(text, flag, clair, json_lines):
    done = clair("run", "--json", "-e", text)
    assert done.exit_code == 2 and flag in done.stderr
    assert json_lines(done.stdout)[0]["outcome"] == "too-large"
    for form in (["--compact"], ["--max-output", 100_000]):
        traced = clair("trace", "-e", text, *form)
        assert traced.exit_code == 2 and "--max-" in traced.stderr
        assert json_lines(traced.stdout.splitlines()[-1])[0]["outcome"] == "too-large"
        assert clair("conform", "-", stdin=traced.stdout).exit_code == 0


@pytest.mark.parametrize(
    ("text", "flag", "enough"),
    [
        ("(" * 2501 + "1" + ")" * 2501, "--max-nesting", 2501),
        ("9" * 100_001, "--max-digits", 100_001),
        ('{"litNat":' + "9" * 100_001 + "}", "--max-digits", 100_001),
        ("1" + " " * 4 * 2**20, "--max-source", 4 * 2**20 + 1),
    ],
    ids=["nesting", "digits", "digits in JSON", "source"],
)
def test_each_limit_on_input_can_be_raised(text, flag, enough, clair):
    refused = clair("run", "-", stdin=text)
    assert refused.exit_code == 2 and flag in refused.stderr and len(refused.stderr) < 500
    assert clair("run", "-", flag, enough, stdin=text).exit_code == 0


def test_json_is_not_held_to_the_limit_on_source(clair):
    assert clair("run", "-", "--max-source", 10, stdin='{"litString":"longer than ten bytes"}').exit_code == 0


def test_a_replay_that_passes_a_limit_is_refused_and_not_passed(clair):
    trace = clair("trace", "-e", doubling('belief(1, 0.3, "a")', "derive(x, x)", "()", 6), "--compact").stdout
    done = clair("conform", "-", "--max-digits", 10, stdin=trace)
    assert done.exit_code == 2 and "--max-digits" in done.stderr


def test_the_host_is_left_as_it_was_even_among_threads():
    def settings():
        return sys.getrecursionlimit(), sys.get_int_max_str_digits(), gc.isenabled(), gc.get_threshold()

    def work(depth):
        with pytest.raises(ClairError):
            parse("(" * depth)
        return evaluate(from_json(to_json(parse("(" * depth + "9" * 5000 + ", 2).1" * depth))), 5000).steps

    before = settings()
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, [900, 1200, 300])) == [900, 1200, 300]
    assert settings() == before
