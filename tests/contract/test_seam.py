"""What the tools do where languages meet, tried with the counter machine."""

import json
from itertools import count
from pathlib import Path

import pytest

from clair_machine.base.json_values import first_difference, json_text
from clair_machine.seam.drawing import dot_lines, explanation_json, tree_lines
from clair_machine.seam.explanations import Explanation, Reason
from clair_machine.seam.history import History

pytest_plugins = ["pytester"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.counter").write_text("inc a\ninc b\n")
    Path("b.clair").write_text("(1, 2).1")


def test_a_language_adds_flags_to_its_own_runs_alone(clair):
    assert clair("run", "a.counter", "--only", "b").stdout == "b = 1\n"
    assert "(counter) Print this counter alone." in clair("run", "--help").stdout
    assert "--only belongs to counter, and this is lean" in clair("run", "b.clair", "--only", "b").stderr
    assert "No such option" in clair("trace", "a.counter", "--only", "b").stderr


@pytest.mark.parametrize("command", ["run --unchecked", "run --syntax ml", "step --indices", "explain --rank-all"])
def test_a_flag_that_does_not_suit_is_refused(clair, command):
    done = clair(*command.split(), "a.counter")
    assert (done.exit_code, done.stderr) == (2, f"error: {command.split()[1]} does not suit counter\n")


def test_a_diagnostic_gives_its_code(clair):
    done = clair("run", "-e", "halt", "--semantics", "counter", "--json")
    assert (done.exit_code, done.stdout) == (2, '{"error":"C1"}\n')
    assert "<-e>:1:1: this is no instruction [C1]" in done.stderr


def test_a_run_time_error_is_an_ending(clair, json_lines):
    program = ("-e", "inc a\nfail", "--semantics", "counter")
    assert clair("run", *program).exit_code == clair("explain", *program).exit_code == 1
    trace = clair("trace", *program).stdout
    assert json_lines(trace)[-1] == {
        "outcome": "error",
        "cause": "failed",
        "steps": 1,
        "answer": {"counters": {"a": 1}},
    }
    assert clair("conform", "-", "--strict", stdin=trace).exit_code == 0
    assert json_lines(clair("trace", *program, "--fuel", 1).stdout)[-1]["outcome"] == "out-of-fuel"


def test_traces_of_two_languages_differ(clair):
    clair("trace", "a.counter", "-o", "a.jsonl"), clair("trace", "b.clair", "-o", "b.jsonl")
    for files in (["a.jsonl", "b.jsonl"], ["b.jsonl", "a.jsonl"]):
        done = clair("diff", *files)
        assert done.exit_code == 1 and "the traces are of different languages" in done.stdout
        assert "they are of different languages" in clair("view", *files).stdout


def test_a_trace_without_its_answer_is_said_to_be_compared_in_part(clair):
    trace = clair("trace", "a.counter").stdout.replace('"answer"', '"x-answer"')
    assert "but not by the answer" in clair("conform", "-", stdin=trace).stdout


def test_the_repl_moves_between_languages(clair):
    done = clair("repl", stdin=":load a.counter\n:run\n:type\n:load b.clair\n:run\n")
    assert "the semantics is now counter" in done.stdout and "a = 1  b = 1\nfinished after 2 steps" in done.stdout
    assert "`:type` works only on CLAIR's terms" in done.stderr
    assert "the semantics is now lean" in done.stdout and "a value, after 1 step" in done.stdout


def test_a_file_of_another_tool_does_not_fail_a_released_suite(clair):
    Path("a.counter").write_text("this belongs to another tool")
    assert (done := clair("golden", ".", "--update")).exit_code == 0
    assert "a.counter: this file cannot be recorded" in done.stderr and "1 golden checked" in done.stdout
    assert (done := clair("golden", ".")).exit_code == 0 and "a.counter: this file has no golden" in done.stderr
    assert clair("golden", ".", "--strict").exit_code == 1


def test_a_released_golden_keeps_its_program(clair):
    Path("a.counter.clair").write_text("7")
    assert clair("golden", ".", "--update").exit_code == 0
    assert '"semantics":"lean"' in Path("a.counter.trace.jsonl").read_text()


def test_options_for_clair_leave_other_goldens_alone(clair):
    Path("w.toml").write_text("elapsed_ms = 5")
    options = ("--semantics", "extended", "--world", "w.toml", "--strict")
    assert clair("golden", ".", "--update", *options).exit_code == clair("golden", ".", *options).exit_code == 0
    header = json.loads(Path("a.counter.trace.jsonl").read_text().partition("\n")[0])
    assert header["semantics"] == "counter" and "world" not in header


def test_the_plugin_tests_its_goldens(clair, pytester):
    Path("goldens").mkdir()
    for name in "ab":
        Path(f"goldens/{name}.counter").write_text("inc a")
    clair("golden", "goldens", "--update")
    Path("goldens/b.counter").write_text("inc b")
    pytester.runpytest_inprocess("--clair-goldens", "goldens").assert_outcomes(passed=1, failed=1)


def test_a_history_goes_on_after_an_interruption():
    attempts = count()

    def evaluate(_):
        attempt = next(attempts)
        for number in range(3):
            if (attempt, number) == (0, 1):
                raise KeyboardInterrupt
            yield number

    history = History(None, evaluate)
    with pytest.raises(KeyboardInterrupt):
        history.event(2)
    assert [history.event(index) for index in range(4)] == [0, 1, 2, None]


@pytest.mark.parametrize(
    ("left", "right", "found"),
    [
        ({"a": 1, "b": [2]}, {"b": (2,), "a": 1}, None),
        ({"a": [1] * 10}, {"a": [1] * 9 + [True]}, ("a[9]", "1", "true")),
        ([[1]], [[1, 2]], ("[0][1]", "nothing", "2")),
        ({"a": None}, {}, ("a", "null", "nothing")),
        ([10**5000] * 9, [10**5000] * 9, None),
    ],
    ids=range(5),
)
def test_json_is_compared_as_json(left, right, found):
    assert first_difference(left, right) == found


def test_json_holds_numbers_of_any_length():
    assert json_text({"n": [10**5000, True]}) == '{"n":[1' + "0" * 5000 + ",true]}"


def test_an_explanation_may_be_deep_shared_and_circular():
    last = top = Reason('say "0"\x1b')
    for number in range(1, 3000):
        top = Reason(f"claim {number}", grounds=[top, top])
    last.grounds.append(top)
    explanation = Explanation("why", [top])
    lines = list(tree_lines(explanation, 80))
    assert max(map(len, lines)) <= 80 and len(lines) < 4 * 3000
    assert sum('say "0"\\u001b' in line and "see above" not in line for line in lines) == 1
    assert len(explanation_json(explanation)["nodes"]) == 3000
    assert 'label="say \\"0\\"\\\\u001b"' in "\n".join(dot_lines([explanation]))
