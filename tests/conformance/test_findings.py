"""Failures, several differences in one run, saved counterexamples, and the bound on numbers."""

import json
import re
import shlex
import sys
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pytest
from attrs import evolve

from clair_machine import from_json, parse, pretty, step, to_json
from clair_machine.calculus import terms as t
from clair_machine.calculus.nodes import distinct
from clair_machine.conformance.fuzzing import campaign, inputs, stepper
from clair_machine.conformance.fuzzing.bounds import fits, fitted
from clair_machine.conformance.fuzzing.campaign import Campaign
from clair_machine.conformance.fuzzing.faults import giving
from clair_machine.conformance.fuzzing.mistakes import MISTAKES, Mistake
from clair_machine.conformance.fuzzing.targets import InProcess, TargetDied
from clair_machine.programs.semantics import LEAN

PYTHON = shlex.quote(sys.executable)
KNOWN = {mistake.name: mistake.fault for mistake in MISTAKES}
RIGHT = Mistake("none", "").stepper()
CONF = ('"conf": belief', '"conf": v')


@pytest.fixture
def fuzz(clair, example_stepper, monkeypatch, tmp_path):
    """Fuzzes the manual's stepper, with one edit."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(stepper, "_SHORTEST_TIMEOUT", 0.1)
    monkeypatch.setattr(campaign, "_WITNESSES", 100)

    def run(edit, *options, terms=100):
        Path("stepper.py").write_text(example_stepper(*edit))
        return clair("fuzz", "--against", f"exec {PYTHON} -S stepper.py", "--seed", 1, "--terms", terms, *options)

    return run


def on_snd(action):
    return 'return a if tag == "fst" else b', f'return a if tag == "fst" else {action}'


def counterexample(result):
    return pretty(from_json(json.dumps(json.loads(result.stdout)["counterexample"])))


class Function:
    def __init__(self, step):
        self.step, self.is_value = step, lambda term: term.is_value


class Buffered(InProcess):
    """It dies where its function raises, and loses the last few answers before that."""

    def ask(self, questions):
        answers = []
        try:
            answers.extend(super().ask(questions))
        except ArithmeticError as error:
            del answers[len(answers) // 8 * 8 :]
            yield from answers
            failure = TargetDied("it died")
            failure.question, failure.complaints = questions[len(answers)], type(error).__name__
            raise failure from None
        yield from answers


def campaign_on(function, target=InProcess, **options):
    return Campaign(target(Function(function), "it"), LEAN, 1, **options)


def with_faults(*faults):
    arms = LEAN.arms
    for fault in faults:
        arms = {**arms, **fault(arms)}
    return Mistake("", "").stepper(evolve(LEAN, arms=arms))


def test_a_crash_is_shrunk_and_shown_with_its_standard_error(fuzz):
    result = fuzz(on_snd("1 / 0"), "--json", "--save", "found")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["ok"], report["failure"], report["alone"]) == (2, False, "died", True)
    assert counterexample(result) == "((), ()).2" and "ZeroDivisionError" in report["stderr"]
    assert "  the term\n    ((), ()).2\n" in result.stderr and "ZeroDivisionError" in result.stderr
    assert [path.read_text() for path in Path("found").iterdir()] == ['{"snd":{"pair":["litUnit","litUnit"]}}\n']


def test_a_hang_is_shrunk(fuzz):
    result = fuzz(on_snd('__import__("time").sleep(600)'), "--json", "--timeout", 1.5)
    assert (result.exit_code, json.loads(result.stdout)["failure"]) == (2, "hung")
    assert counterexample(result) == "((), ()).2" and "no answer in 1.5 s" in result.stderr


def test_rubbish_is_shrunk(fuzz):
    result = fuzz(on_snd('"oops"'), "--json")
    assert (result.exit_code, json.loads(result.stdout)["failure"]) == (2, "rubbish")
    assert counterexample(result) == "((), ()).2"


def dying(error, rule, otherwise=RIGHT):
    def successor(term):
        if (taken := step(term)) and taken.rule == rule:
            raise error
        return otherwise(term)

    return successor


def test_the_culprit_is_found_although_answers_before_it_were_lost():
    found = campaign_on(dying(OverflowError, "sndPair"), Buffered).first(300)
    assert (pretty(found.question.term), found.fails_alone) == ("((), ()).2", True)
    assert step(found.origin.term).rule == "sndPair"


def test_a_crash_does_not_shrink_into_another():
    def successor(term):
        if term == t.Var(2):
            raise OverflowError
        return dying(ZeroDivisionError, "sndPair")(term)

    assert pretty(campaign_on(successor, Buffered).first(100).question.term) == "((), ()).2"


def test_keeping_going_gives_each_mistake_and_each_wrong_rule_once():
    swapped = giving(lambda _, pair: pair.subterms()[1], t.Fst)
    run = campaign_on(with_faults(swapped, KNOWN["no-decrement"], KNOWN["aggregate-adds"], KNOWN["steps-inside-inl"]))
    found = [finding.mistake.name if finding.mistake else finding.question.step.rule for finding in run.each(900)]
    assert sorted(found) == ["aggregate-adds", "fstPair", "no-decrement", "steps-inside-inl"]
    assert run.tried == 900


def test_keeping_going_goes_past_crashes():
    run = campaign_on(dying(OverflowError, "sndPair", with_faults(KNOWN["conf-gives-payload"])), Buffered)
    found = [(finding.question.step.rule, bool(finding.failure)) for finding in run.each(400)]
    assert (sorted(found), run.tried, run.gave_up) == ([("confBelief", False), ("sndPair", True)], 400, None)
    run = campaign_on(lambda _: 1 / 0, Buffered)
    assert len([*run.each(400)]) == 1 and (run.tried, run.gave_up) == (200, "it fails on too many terms")


def test_the_report_of_a_run_that_keeps_going(fuzz):
    two_slips = ('"val": v, "conf": belief', '"val": belief, "conf": v')
    result = fuzz(two_slips, "--keep-going", terms=200)
    assert result.exit_code == 1 and result.stdout.count("the stepper differs") == 2
    assert result.stdout.endswith("\n\n200 terms tried (seed 1): 2 distinct differences\n")
    report = json.loads(fuzz(two_slips, "--keep-going", "--json", terms=200).stdout)
    assert sorted(next(iter(each["counterexample"])) for each in report["findings"]) == ["conf", "val"]
    assert (report["terms"], report["counterexample"]) == (200, report["findings"][0]["counterexample"])


def test_a_saved_counterexample_is_tried_first(fuzz):
    keep = ("--save", "a/found", "--replay", "a/found")
    first = fuzz(CONF, *keep)
    [file] = Path("a/found").iterdir()
    assert first.exit_code == 1 and first.stderr == f"the term is saved as {file}\n"
    again = fuzz(CONF, *keep, terms=1)
    assert "after 1 term" in again.stdout and f"found by replaying {file}" in again.stdout
    assert [*Path("a/found").iterdir()] == [file] and fuzz(CONF, terms=1).exit_code == 0
    mended = fuzz((), *keep, terms=5)
    assert (mended.stdout, mended.stderr) == ("6 terms tried, 1 of them replayed (seed 1): no difference\n", "")


def test_what_is_not_replayed_is_told(fuzz):
    def replayed(*options):
        return fuzz((), "--replay", "found", *options, terms=1)

    assert replayed().exit_code == 2
    Path("found").mkdir()
    assert "holds no saved term" in replayed().stderr
    Path("found/a.clair").write_text("1")
    Path("found/b.json").write_text('{"litNat":\r\n 300}', encoding="utf-16")
    assert "and so not found/a.clair" in replayed().stderr and "1 of them replayed" in replayed().stdout
    assert "not replayed: found/b.json" in replayed("--max-number", 255).stderr
    Path("found/c.json").write_text('{"lamb":1}')
    assert (result := replayed()).exit_code == 2 and "found/c.json:1:" in result.stderr
    assert "a file is in the way" in fuzz((), "--save", "found/c.json").stderr


COINS = """
import random
each_answer = random.Random(1).random
with open("runs", "a") as log:
    log.write("x")
    each_process = lambda runs=log.tell(): runs % 2
"""


@pytest.mark.parametrize("coin", ["each_answer", "each_process"])
def test_a_stepper_that_is_not_deterministic_gets_no_diagnosis(fuzz, coin):
    Path("coins.py").write_text(COINS)
    edit = ('"conf": belief', f'"conf": v if __import__("coins").{coin}() > 0.5 else belief')
    result = fuzz(edit, terms=300)
    assert result.exit_code == 1 and result.stdout.startswith("the stepper is not deterministic")
    assert "at one time the stepper" in result.stdout and "mistake" not in result.stdout
    assert re.search(r'the term\n    conf\(belief\(\(\), [01], "a"\)\)\n', result.stdout)


def test_answers_that_depend_on_earlier_terms_end_a_run_that_keeps_going(fuzz):
    edit = (
        "for line in sys.stdin:\n",
        "for n, line in enumerate(sys.stdin):\n        line = line if n < 90 else '\"litUnit\"'\n",
    )
    result = fuzz(edit, "--json", "--keep-going", terms=300)
    assert (result.exit_code, json.loads(result.stdout)["deterministic"]) == (1, False)
    assert "stopped early, since the stepper is not deterministic" in result.stderr


def numbers_in(value, key=None):
    if isinstance(value, dict | list):
        for inner_key, inner in value.items() if isinstance(value, dict) else ((key, each) for each in value):
            yield from numbers_in(inner, inner_key)
    elif type(value) is int or (
        key not in ("litString", "axiomJ", "rule") and re.fullmatch(r"-?\d+(/\d+)?", str(value))
    ):
        yield from map(abs, Fraction(value).as_integer_ratio())


@pytest.mark.parametrize(("semantics", "most"), [("lean", 1), ("lean", 255), ("lean", 2**31 - 1), ("extended", 127)])
def test_no_number_in_an_emitted_trace_passes_the_bound(clair, json_lines, monkeypatch, semantics, most):
    monkeypatch.setattr(inputs, "_PROGRAMS_TAKEN_APART", 50)
    text = clair("fuzz", "--emit", 150, "--seed", 1, "--max-number", most, "--semantics", semantics).stdout
    assert text.count('"format"') == 150
    assert max(number for line in json_lines(text) for number in numbers_in(line.get("term"))) == most


def test_no_number_that_is_sent_or_expected_passes_the_bound_even_while_shrinking():
    wrong, seen = with_faults(KNOWN["undercut-subtracts"]), []

    def successor(term):
        seen.extend(filter(None, (term, RIGHT(term))))
        return wrong(term)

    assert campaign_on(successor, max_number=15).first(900).mistake.name == "undercut-subtracts"
    assert max(number for term in seen for number in numbers_in(json.loads(to_json(term)))) == 15


def test_small_numbers_leave_every_rule_and_constructor_in_use():
    terms = [each.term for each in islice(inputs.with_small_numbers(inputs.fuzz_inputs(LEAN, 1), LEAN, 7, 1), 900)]
    assert len(set(terms)) == 900
    assert {name for taken in filter(None, map(step, terms)) for name in (taken.rule, *taken.context)} == {*LEAN.rules}
    assert {type(node) for term in terms for node in distinct(term)} == set(LEAN.constructors)


def test_a_term_is_changed_only_as_far_as_its_result_needs():
    def results(term):
        return [step(term).term]

    term = parse("derive(belief(255, 1/15), belief(1, 1/17))")
    assert fitted(term, 255, results) is term and fits(term, 255) and not fits(term, 254)
    assert step(fitted(term, 254, results)).term.confidence == Fraction(1, 225)
