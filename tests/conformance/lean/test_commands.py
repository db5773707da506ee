import pytest

COUNT_DOWN = """
def stepFn : Expr → Option Expr
  | litNat 0 => some litUnit
  | litNat (n + 1) => some (litNat n)
  | pair a b => some (pair (pair a b) (pair a b))
  | fst e => stepFn (fst (fst e))
  | _ => none
"""


@pytest.fixture
def extract(clair, toy):
    return lambda *arguments, **more: clair("lean", "extract", toy(COUNT_DOWN), *arguments, **more)


def test_a_trace_has_terms_and_a_producer_but_no_rules(extract, json_lines):
    header, *records = json_lines(extract("-e", "1").stdout)
    assert header.pop("producer").startswith("clair lean extract: Lean source interpreted")
    assert header == {
        "format": "clair-trace/1",
        "name": "term",
        "semantics": "lean",
        "fuel": 1000,
        "term": {"litNat": 1},
    }
    steps = [{"step": 1, "term": {"litNat": 0}}, {"step": 2, "term": "litUnit"}]
    assert records == [*steps, {"outcome": "value", "steps": 2}]


@pytest.mark.parametrize(
    ("term", "fuel", "outcome"),
    [("0", 1, "value"), ("1", 1, "out-of-fuel"), ("#0", 1, "stuck"), ("#0", 0, "out-of-fuel")],
)
def test_however_a_run_ends_it_is_only_recorded(extract, json_lines, term, fuel, outcome):
    done = extract("-e", term, "--fuel", fuel)
    assert (done.exit_code, json_lines(done.stdout)[-1]["outcome"]) == (0, outcome)


def test_terms_come_from_programs_traces_and_standard_input(clair, extract, json_lines, tmp_path):
    (tmp_path / "one.clair").write_text("1")
    traces = "".join(clair("trace", "-e", '"\u2028"', "--name", name, "--fuel", 7).stdout for name in "ab")
    (tmp_path / "two.jsonl").write_text(f"\n{traces}", "utf-16", newline="\r\n")

    def headers(*arguments):
        done = extract(tmp_path / "one.clair", tmp_path / "two.jsonl", "-", "-e", "2", *arguments, stdin=traces)
        return [(line["name"], line["fuel"]) for line in json_lines(done.stdout) if "format" in line]

    assert headers() == [("one", 1000), ("a", 7), ("b", 7), ("a", 7), ("b", 7), ("term", 1000)]
    assert {fuel for _, fuel in headers("--fuel", 3)} == {3}


def test_a_limit_ends_one_trace_properly_and_the_rest_go_on(extract, json_lines, tmp_path):
    done = extract("-e", "(1, 2)", "-e", "0", "--max-output", 1000, "-o", tmp_path / "out")
    endings = [line["outcome"] for line in json_lines((tmp_path / "out").read_text()) if "outcome" in line]
    assert (done.exit_code, endings) == (2, ["too-large", "value"])
    assert "--max-output" in done.stderr


def test_sources_that_run_away_again_and_again_are_given_up(extract, tmp_path):
    done = extract(*["-e", "#0.1"] * 9, "--max-output", 1000, "-o", tmp_path / "out")
    assert (done.exit_code, done.stderr.count("error:"), (tmp_path / "out").exists()) == (2, 3, False)


def test_no_input_is_overwritten(extract, tmp_path):
    (program := tmp_path / "one.clair").write_text("1")
    for output in (program, tmp_path / "formal/lean/CLAIR/Semantics/Eval.lean"):
        assert "would be lost" in extract(program, "-o", output).stderr
    assert program.read_text() == "1"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give TERMS"),
        (["-e", "1", "-e", "#semantics extended\n1 + 1"], "uses the extended semantics"),
        (["-e", '{"format":"clair-trace/1","term":"litUnit"}'], "truncated"),
        (["-e", "1", "missing.clair"], "cannot read missing.clair"),
    ],
)
def test_bad_terms_are_refused_before_anything_is_written(clair, extract, arguments, message):
    for done in (extract(*arguments), clair("lean", "driver", *arguments)):
        assert (done.exit_code, done.stdout) == (2, "")
        assert message in done.stderr
