import os
import subprocess
from pathlib import Path

import pytest

from clair_machine.cli import terminal


@pytest.fixture
def review(suite, monkeypatch):
    monkeypatch.setattr(terminal, "is_attended", lambda: True)
    return lambda *answers, options=(): suite(".", "--review", *options, stdin="".join(f"{a}\n" for a in answers))


@pytest.fixture
def edited(suite):
    """Three goldens that differ, and one that matches."""
    suite.record({"a.clair": "1", "b.clair": "2", "c.counter": "inc a", "d.clair": "4"})
    suite.write({"a.clair": "(5, 6).2", "b.clair": "7", "c.counter": "inc b"})
    return suite.files()


@pytest.mark.parametrize("jobs", [1, 2])
def test_only_what_is_accepted_is_written(suite, edited, review, jobs):
    result = review("s", "", "what", "Reject", "a", options=["--jobs", jobs])
    assert suite.changed_since(edited) == {"c.counter.trace.jsonl"}
    assert (result.exit_code, result.stdout.splitlines()) == (
        1,
        [
            "a.trace.jsonl: skipped",
            "b.trace.jsonl: rejected",
            "c.counter.trace.jsonl: updated",
            "4 goldens checked: 1 updated, 1 skipped, 1 rejected",
        ],
    )
    assert "[1 of 3] a: diverges at step 0" in result.stderr and "now: a value, after 1 step\n    6\n" in result.stderr
    assert review("a", "a").exit_code == suite(".").exit_code == 0


@pytest.mark.parametrize("answers", [("a", "q", "a"), ("a",)], ids=["quit", "end of input"])
def test_leaving_keeps_what_was_accepted(suite, edited, review, answers):
    result = review(*answers)
    assert result.exit_code == 1 and result.stdout.endswith("1 updated, 2 skipped\n")
    assert suite.changed_since(edited) == {"a.trace.jsonl"} and "[3 of 3]" not in result.stderr


def test_new_deleted_and_renamed_programs_are_reviewed_too(suite, review):
    suite.record({"gone.clair": "1", "old.clair": "(2, 3).1"})
    Path("gone.clair").unlink()
    Path("old.clair").rename("renamed.clair")
    suite.edit("old.trace.jsonl", "fstPair", "sndPair")
    suite.write({"new.clair": "9", "other.counter": "rubbish"})
    result = review("a", "a", "r", "a", "r")
    assert "(delete the golden)" in result.stderr and "other.counter:1:1: this is no instruction" in result.stderr
    assert result.stdout.splitlines() == [
        "gone.trace.jsonl: deleted",
        "new.trace.jsonl: created",
        "renamed.trace.jsonl: moved from old.trace.jsonl, and rejected",
        "3 goldens checked: 1 deleted, 1 created, 1 moved, 1 rejected",
    ]
    assert "sndPair" in Path("renamed.trace.jsonl").read_text() and "has no golden, and was not" in result.stderr


def test_another_producers_golden_and_bad_input_are_not_offered(suite, edited, review):
    suite.edit("a.trace.jsonl", "{", '{"producer":"another machine",')
    suite.write({"b.trace.jsonl": "{"})
    before, result = suite.files(), review("a", "a", "a")
    assert result.exit_code == 2 and "[1 of 1]" in result.stderr and "has a producer, and is kept" in result.stdout
    assert suite.changed_since(before) == {"c.counter.trace.jsonl"}


def test_a_program_that_changes_during_the_question_is_shown_again(suite, edited, review, monkeypatch):
    answers = iter("aq")

    def ask(_person, _prompt):
        suite.write({"a.clair": "8"})
        return next(answers)

    monkeypatch.setattr(terminal.Person, "ask", ask)
    assert "the files have changed" in review().stderr
    assert suite.changed_since(edited) == {"a.clair"}


HYPOTHESIS = "hypo flu { if fever cnf 0.9; } print lazy flu;"
TABLE = 'rel P(name: String) from "p.csv"; derive q(x) :- P(x);'


@pytest.mark.parametrize(
    ("files", "edit"),
    [
        ({"a.clair": "1"}, {"a.clair": "2"}),
        ({"a.clair": "("}, {"a.clair": "2"}),
        ({"a.clair": "((1, 2).1, 3).2"}, {"a.clair": "((1, 7).1, 3).2"}),
        ({"a.plain": HYPOTHESIS, "a.answers.json": '{"fever": true}'}, {"a.answers.json": '{"fever": false}'}),
        ({"a.ar": TABLE, "p.csv": "name\nann\n"}, {"p.csv": "name\nbob\n"}),
    ],
    ids=["program", "unreadable", "same result", "answers", "csv"],
)
def test_a_new_program_is_recorded_only_as_it_was_shown(suite, review, monkeypatch, files, edit):
    suite.write(files)
    answers = iter("ar")

    def ask(_person, _prompt):
        suite.write(edit)
        return next(answers)

    monkeypatch.setattr(terminal.Person, "ask", ask)
    result = review()
    assert "the files have changed" in result.stderr and result.stderr.count("[1 of 1]") == 2
    assert suite.files().keys() == files.keys()


def test_a_second_edit_behind_the_first_difference_is_shown_again(suite, review, monkeypatch):
    suite.record({"a.ar": TABLE, "p.csv": "name\nann\n"})
    suite.write({"p.csv": "name\nabe\n"})
    before, answers = suite.files(), iter("as")

    def ask(_person, _prompt):
        suite.write({"p.csv": "name\nabe\nzoe\n"})
        return next(answers)

    monkeypatch.setattr(terminal.Person, "ask", ask)
    assert '["zoe"]' in review().stderr and suite.changed_since(before) == {"p.csv"}


def test_a_program_that_is_mended_during_an_earlier_question_is_not_asked_about(suite, edited, review, monkeypatch):
    def ask(_person, _prompt):
        suite.write({"b.clair": "2", "c.counter": "inc a"})
        return "a"

    monkeypatch.setattr(terminal.Person, "ask", ask)
    assert review().stdout.endswith("4 goldens checked: 1 updated\n")


def test_the_old_result_is_shown_beside_the_new(suite, edited, review):
    assert "  was: a value, after 0 steps\n    1\n  now: a value, after 1 step\n    6\n" in review("q").stderr


def test_the_answer_that_changed_is_named(suite, review):
    suite.record({"a.plain": HYPOTHESIS, "a.answers.json": '{"fever": true}'})
    suite.write({"a.answers.json": '{"fever": false}'})
    shown = review("s").stderr
    assert "  what the run takes from a.answers.json\n    fever: was true, now false\n" in shown
    assert 'was: finished after 4 steps\n    printed: ["true"]\n' in shown and '    printed: ["false"]\n' in shown


def test_the_findings_of_a_run_come_before_the_question(suite, review):
    suite.write({"a.plain": HYPOTHESIS, "a.answers.json": "{}"})
    result = review("a", options=["--strict"])
    assert "[missing-answer]" in result.stderr.partition("[a]ccept")[0]
    assert result.stdout.endswith("1 created; --strict fails on 1 warning\n")


@pytest.mark.parametrize("options", [[], ["--update"], ["--json"], ["--force"], ["--prune"]])
def test_it_is_refused_without_a_terminal_and_with_other_modes(suite, edited, monkeypatch, options):
    monkeypatch.setattr(terminal, "is_attended", lambda: bool(options))
    assert suite(".", "--review", *options, stdin="a\na\na\n").exit_code == 2
    assert suite.files() == edited


def test_the_run_that_is_shown_is_the_one_that_would_be_recorded(suite, review):
    suite.record({"a.clair": "1"}, "--fuel", 0)
    suite.write({"a.clair": "(1, 2).1"})
    result = review("r")
    assert "now: out of fuel after 0 steps" in result.stderr and "hint" not in result.stderr


def test_on_a_real_terminal(suite, edited, shell_env):
    ours, theirs = os.openpty()
    os.write(ours, b"r\na\n")
    command = ["clair", "golden", "a.clair", "b.clair", "--review"]
    done = subprocess.run(command, stdin=theirs, stderr=theirs, stdout=subprocess.PIPE, env=shell_env, timeout=60)
    os.close(ours)
    os.close(theirs)
    assert done.returncode == 1 and suite.changed_since(edited) == {"b.trace.jsonl"}
