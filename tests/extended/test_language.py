import pytest

from clair_machine import ClairError, evaluate, parse, pretty, step
from clair_machine.extended import calls, operators
from clair_machine.extended.rules import ADDED, MENDED
from clair_machine.programs.extended import EXTENDED
from clair_machine.trace.reading import read_traces
from clair_machine.trace.records import StepRecord

A, B = 'belief(1, 0.8, "a")', 'belief(1, 0.6, "b")'
SHARED = 'belief((), 1, "shared")'


def read(text):
    return parse(text, semantics="extended")


def run(text, **world):
    return evaluate(read(text), 10**7, semantics="extended", world=world)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - 4 - 5", "-2"),
        ("(-7 / 2, (-7 % 2, 7 % -2))", "(-4, (1, -1))"),
        ("1 + 1 :: 2 * 2 :: []", "[2, 4]"),
        ("not true || 1 < 2 && not false", "true"),
        ("1 + if false then 1 else 2 * 3", "7"),
        ('"a" ++ "b" == "ab"', "true"),
        ("false && 1 / 0 == 0 || true || 1 / 0 == 0", "true"),
        ("inl@Nat(1) == inl@Int(1)", "true"),
        ("inl@Nat(1) == inr@Nat(1)", "false"),
        ("let p = ((1, 2), 3) in p.1.2", "2"),
        ("(oplus(0.5, 0.5) * ratio(1, 3), min(1.0, ratio(2, 3)))", "(0.25, ratio(2, 3))"),
        ("(conf(belief(1)), (conf(belief(1, 9/10)), conf(belief(1, .5))))", "(1.0, (0.9, 0.5))"),
        (f"conf(belief(2, conf({A}) * 0.5))", "0.4"),
        ("let rec loop : Int → Int = loop in 1", "1"),
        ("match [1, 2, 3] with [] => [] | x :: xs => x * 10 :: xs", "[10, 2, 3]"),
        (f"(conf(introspect({A})), val(introspect({A})))", f"(0.64, {A})"),
        (f"conf(undercut(introspect({A}), introspect(belief((), 0.5))))", "0.48"),
        (f"conf(derive({A}, {B}) using conservative)", "0.6"),
        (f"conf(derive({A}, {B}) using independent)", "0.92"),
        (f"conf(aggregate({A}, {B}) using multiplicative)", "0.48"),
        (f"conf(aggregate({A}, {B}) using correlated(0.5))", "0.81"),
        (f"conf(aggregate({A}, {B}, {B}) using correlated(1))", "0.65"),
        (f"conf(aggregate({A}, {B}) using correlated)", "0.92"),
        (f"conf(aggregate({A}, {A}) using correlated)", "0.8"),
        ("conf(aggregate(belief(1, 0.8), belief(1, 0.6)) using correlated)", "0.7"),
        (f"conf(aggregate(derive({A}, {SHARED}), derive({B}, {SHARED})) using correlated)", "ratio(127, 150)"),
        (f'val(derive({A}, belief(5)) by "minus" (λx:Int. λy:Int. x - y) using conservative)', "-4"),
        (f"val(derive({A}, belief(2), belief(3)))", "((1, 2), 3)"),
        ("val(aggregate(belief(λx:Nat. 1), belief(λx:Nat. 2))) 0", "1"),
        (f'decide("q", [{B}, {A}, belief(2, 0.8, "c")])', 'belief(1, 0.8, choice("q", "a", ["b", "c"]))'),
        (f'(prov({A}), prov({A} from oracle("o")))', '("literal", "oracle(o)")'),
        (f'prov(derive({A} from input("t")) by "id" (λx:Nat. x))', '"derived([input(t)])"'),
        (f"just({A} from training unless [timeElapsed(5)])", '"axiom(a)"'),
        (
            f'let b = {A} unless [inputChanged("x"), confidenceBelow(0.5)] in inv(derive(b, b))',
            '["inputChanged(x)", "confidenceBelow(0.5)"]',
        ),
    ],
)
def test_values(text, value):
    assert pretty(run(text).term) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 / 0", "division-by-zero"),
        ("1 % 0", "division-by-zero"),
        ("aggregate(belief(1), belief(1 + 1))", "different-claims"),
        ("aggregate(belief([1]), belief([1]), belief([]))", "different-claims"),
        ('decide("q", [])', "no-options"),
        ("use(belief(1, 0.2) unless [confidenceBelow(0.5)])", "invalidated"),
    ],
)
def test_errors_name_their_cause_and_place(text, cause, clair):
    result = run(text)
    assert (result.outcome, result.cause) == ("error", cause)
    assert step(result.term, semantics="extended") is None
    done = clair("run", "-e", f"#semantics extended\nlet f = λu:Unit.\n  {text} in f ()")
    assert done.exit_code == 1 and f"<-e>:3:3: error {cause}" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "(1 2, 1 + 1)",
        "0.5 == 1",
        "0.5 + 0.5",
        "[λx:Nat. x] == []",
        "introspect(1)",
        f"rebut({A}, introspect({A}))",
        "belief(1, (1))",
    ],
)
def test_stuck(text):
    result = run(text)
    assert result.outcome == "stuck" and "needs" in EXTENDED.obstacle(result.term).reason


@pytest.mark.parametrize(
    ("condition", "holds_in", "fails_in"),
    [
        ('inputChanged("x")', {"changed_inputs": ["y"]}, {"changed_inputs": ["x"]}),
        ('assumptionFalse("x")', {"changed_inputs": ["x"]}, {"false_assumptions": ["x"]}),
        ('constraintViolated("x")', {}, {"violated_constraints": ["x"]}),
        ("timeElapsed(60000)", {"elapsed_ms": 59_999}, {"elapsed_ms": 60_000}),
    ],
)
def test_inherited_conditions_are_tested_against_the_world(condition, holds_in, fails_in):
    result = f"introspect(derive({A} unless [{condition}], {B}))"
    assert [pretty(run(f"valid({result})", **world).term) for world in (holds_in, fails_in)] == ["true", "false"]
    assert run(f"val({result})", **fails_in).outcome == "value"


def test_a_trace_records_its_world_and_so_replays(clair, scratch):
    trace = clair("trace", "examples/design-decision.clair", "--world", "examples/many-writers.toml").stdout
    assert '"fuel":1000,"world":{"false_assumptions":["single-writer"]},"term"' in trace
    assert clair("conform", "-", stdin=trace).exit_code == 0
    assert clair("conform", "-", stdin=trace.replace('"false_assumptions"', '"changed_inputs"')).exit_code == 1


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ("\nchanged_input = []", "w.toml:2:1: a world has no key `changed_input`"),
        ('changed_inputs = "x"', "must be a list of names"),
        ("elapsed_ms = 1.5", "whole number"),
        ("changed_inputs = [“x”]", "typographic quotes"),
        ("elapsed_ms = " + "9" * 5000, "too large"),
    ],
    ids=range(5),
)
def test_bad_worlds(toml, words, clair, tmp_path):
    (tmp_path / "w.toml").write_text(toml, encoding="utf-8")
    done = clair("run", "-e", "1", "--world", tmp_path / "w.toml")
    assert done.exit_code == 2 and words in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "1 - (2 - 3) * -4 - -(5)",
        "(1 :: #0) :: not #1 == (true || false) :: #2",
        "let rec f : Int → List<Never> = λn:Int. f n in fix(f) 1",
        "if #0 then 1 else if #1 then 2 else (if #2 then 3 else 4) + 5",
        'belief(1, (0.5), "a") from training unless []',
        'belief(1, (9 / 10), agg(["a" from literal unless [timeElapsed(1)]]))',
        '#0 (derive(#1, #2) using multiplicative) derive(#1) (derive(#1) using correlated by "r" #2.1)',
        "λb:Meta<Belief<Conf>[0.1, 0.2]>[1][0, 0.5]. fst(0)",
    ],
)
def test_tidy_text_prints_as_it_was_written(text):
    assert pretty(read(text)) == text


def test_recursion_a_hundred_thousand_calls_deep():
    text = "let rec down : Int → List<Int> = λn:Int. if n == 0 then [] else n :: down (n - 1) in down 100000"
    assert pretty(run(text).term).startswith("[100000, 99999, ")


def test_every_added_or_mended_rule_has_a_golden_trace(root):
    traces = (trace for file in root.glob("traces/extended/*.trace.jsonl") for trace in read_traces(file))
    steps = [record for trace in traces for record in trace.records if isinstance(record, StepRecord)]
    fired = {name for record in steps for name in (record.rule, *record.context)}
    assert {*ADDED, *MENDED} - fired == set()
    assert fired <= set(EXTENDED.rules)


def test_a_call_that_is_not_reserved_leaves_its_word_free_as_a_name(monkeypatch):
    monkeypatch.setitem(operators.UNRESERVED_CALLS, "least", calls.Min)
    assert pretty(run("(λc:Conf. c) least(0.5, 0.25) < 0.3").term) == "true"
    assert pretty(run("let least = λp:Nat × Nat. p.2 in least(1, 2)").term) == "2"
    with pytest.raises(ClairError, match="takes a term and a term"):
        run("least(0.5)")
