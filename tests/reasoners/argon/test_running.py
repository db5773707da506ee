import json

import pytest

from benchmarks import argon_workloads
from clair_machine.base.progress import watching
from clair_machine.reasoners.argon import runs
from clair_machine.reasoners.argon.language import Argon
from clair_machine.reasoners.argon.machine import alternation
from clair_machine.seam.options import View
from tests.reasoners.argon.programs import answer, compiled, evaluated

GAME = "fact move(a, b); fact move(b, 10); fact move(c, c); derive win(x) :- move(x, y), not win(y);"
COUNTER = "derive n(0); derive n(y) :- n(x), x < 5, y = x + 1;"
CLOSURE = "derive r(x, y) :- move(x, y); derive r(x, z) :- r(x, y), move(y, z);"


def chain(length):
    return "".join(f"fact move({at}, {at + 1});" for at in range(length))


def test_tables_set_undefined_tuples_apart(argon):
    assert argon("run", GAME).stdout == 'win(x): 1 true, 1 undefined\n  +Δ  "b"\n  undefined:\n  ?   "c"\n'


def test_counts_and_one_relation(argon):
    assert argon("run", GAME + COUNTER, "--count").stdout == "n: 6 true, 0 undefined\nwin: 1 true, 1 undefined\n"
    done = argon("run", GAME + COUNTER, "--count", "--json", "--relation", "move")
    assert json.loads(done.stdout) == {"counts": {"move": {"true": 3, "undefined": 0}}}
    assert "did you mean `win`?" in argon("run", GAME, "--relation", "wins").stderr
    assert "pick one with --relation" in argon("run", GAME + COUNTER, "--csv", "-").stderr


def test_a_users_text_cannot_steer_the_terminal(argon):
    text = 'fact P("\x1b[2J\x02"); derive p(x) :- P(x), x != "\x1b";'
    for command in ("run", "step", "explain"):
        assert "\x1b" not in (shown := argon(command, text).stdout) and "\\u001b[2J\\u0002" in shown


def test_an_unfinished_run_never_passes_for_an_answer(argon):
    done = argon("run", COUNTER, "--fuel", 2, "--json")
    assert (done.exit_code, json.loads(done.stdout)) == (
        1,
        {"outcome": "out-of-fuel", "true_so_far": {"n": [[0], [1]]}},
    )
    assert argon("run", COUNTER, "--fuel", 2, "--count").stdout == "n: 2 true so far\n"


@pytest.mark.parametrize("engine", ["machine", "reference"])
@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("derive n(0); derive n(y) :- n(x), y = x + 1;", "computed"),
        ("derive n(0); derive n(z) :- n(x), y = x + 1, z = y;", "computed"),
        ("derive n(1); derive n(y) :- n(x), n(z), y = x + z;", "computed"),
        ("derive n(0, 0); derive n(k, y) :- n(k, x), y = x + 1;", "computed"),
        ("derive n(0); derive n(y) :- n(x), y = x + 1, not n(-1);", "computed"),
        ("fact A(1); derive n(0); derive n(y) :- n(x), y = sum(x + v for v in A);", "computed"),
        ("derive n(2); derive n(y) :- n(x), y = x * x;", "digits"),
        (chain(20) + "derive p(x, y) :- move(x, _), move(y, _);", "tuples"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_limit_ends_a_run_by_name(argon, text, limit, engine):
    done = argon("run", text, "--json", "--engine", engine, f"--max-{limit}", 300)
    assert (done.exit_code, done.stdout) == (2, '{"error":"AR009"}\n')
    assert f"--max-{limit} N" in done.stderr


def test_a_recursion_that_must_end_is_not_held_to_the_limit_on_numbers(argon):
    text = chain(30) + "derive n(0); derive n(z) :- n(x), move(x, y), z = y * 1; derive m(y) :- n(x), y = x + 1;"
    assert argon("run", text, "--count", "--max-computed", 2).exit_code == 0


def test_packed_tuples_are_counted_beyond_the_limit_but_not_listed(argon):
    star = "".join(f"fact move({at}, 0); fact move(0, {at});" for at in range(1, 100)) + CLOSURE
    assert argon("run", star, "--count", "--max-tuples", 1000).stdout == "r: 10000 true, 0 undefined\n"
    assert argon("run", star, "--json", "--max-tuples", 1000).stdout == '{"error":"AR009"}\n'


def test_each_round_of_the_alternation_looks_only_at_what_changed(monkeypatch):
    looked_at, find_sources = [], alternation._State._find_sources

    def counting(state, atoms):
        looked_at.extend(atoms)
        find_sources(state, atoms)

    monkeypatch.setattr(alternation._State, "_find_sources", counting)
    events, model = evaluated(compiled(chain(2000) + "derive win(x) :- move(x, y), not win(y);"))
    assert model.true["win"].rows == {(at,) for at in range(1, 2000, 2)}
    assert len(events) == 2001 and len(looked_at) == 3000


def test_a_long_body_does_not_multiply_its_solutions():
    facts = "fact e(1, 1); fact e(1, 2); fact e(2, 1); fact e(2, 2);"
    body = ", ".join(f"e(x{at}, x{at + 1})" for at in range(60))
    assert len(answer(f"{facts} derive p(x0, x60) :- {body};")["true"]["p"]) == 4


@pytest.mark.parametrize(("name", "size"), [("closure", 12), ("win", 25), ("policy", 25)])
def test_the_engines_agree_on_the_benchmarks_workloads(argon, name, size):
    text = argon_workloads.argon(name, size)
    assert argon("trace", text).stdout == argon("trace", text, "--engine", "reference").stdout != ""


def test_a_plain_run_keeps_no_history_and_reports_progress():
    state, reports = runs.begin(compiled(COUNTER)), []
    with watching(lambda noun, done, total: reports.append(noun)):
        result = runs.start(state, 100).finish()
    assert (result.steps, state.history.events, reports) == (6, [], ["tuples"])
    assert Argon().show(runs.start(state, 3).finish().term, View()) == "n(0), n(1), n(2)"


def test_a_step_names_its_clause_and_its_tuples(argon, json_lines):
    text = "fact A(1); fact A(2); #[default] #[label(a)] derive p(x) :- A(x); #[defeats(p(2))] derive q();"
    assert [(line["rule"], line["change"]) for line in json_lines(argon("trace", text).stdout)[1:4]] == [
        ("block", {"clause": "q.1", "blocks": "p.a", "relation": "p", "round": 1, "tuples": [[2]]}),
        ("derive", {"clause": "p.a", "relation": "p", "round": 1, "tuples": [[1]]}),
        ("defeat", {"clause": "p.a", "relation": "p", "tuples": [[2]]}),
    ]
    assert "step 3: defeat   p.a loses p(2)" in argon("step", text).stdout


def test_comments_layout_and_the_order_of_facts_leave_a_trace_alone(argon):
    other = 'fact move(c,c); // a draw\n pub derive win(x):-move(x,y),not win(y); fact move("b",10.0); fact move(a,b);'
    assert argon("trace", other).stdout == argon("trace", GAME).stdout


@pytest.mark.parametrize(
    "term",
    [
        {"rules": ["derive p(x) :- A(y);"], "facts": {}},
        {"rules": ['rel r(a: Int) from "p.ar";'], "facts": {}},
        {"rules": [], "facts": {"A": [[1], [1, 2]]}},
        {"rules": [], "facts": {"A": [[True]]}},
        {"rules": [], "facts": {"A": [[{"ratio": [1, 0]}]]}},
        {"rules": [], "facts": {"a\x1b": [[1]]}},
        {"rules": ["derive A(1, 2);"], "facts": {"A": [[1]]}},
    ],
)
def test_a_malformed_program_in_a_trace_is_refused(clair, term):
    header = {"format": "clair-trace/1", "name": "p", "semantics": "argon", "fuel": 9, "term": term}
    done = clair("conform", "-", stdin=json.dumps(header) + '\n{"outcome":"value","steps":0}\n')
    assert done.exit_code == 2 and "<stdin>:1:" in done.stderr


def test_the_repl_adds_and_queries(argon):
    script = 'win(x)\nwin("b")\nwin("c")\nfact move(10, d);\n'
    script += "derive lost(x) :-\n move(x, _), not win(x);\n?- lost(x), x != 1\n"
    shown = argon("repl", GAME, stdin=script).stdout
    for reply in ('1 answer for x, and 1 undefined\n     "b"\n  ?  "c"\n', "true (+Δ)\n", "undefined\n"):
        assert reply in shown
    assert shown.count('1 answer for x, and 1 undefined\n     "b"\n') == 2


def test_a_refused_entry_leaves_the_program_alone(argon):
    done = argon("repl", GAME, stdin='fact move(1);\nwinn(x)\nwin("b")\n')
    assert "[AR004]" in done.output and "did you mean `win`?" in done.output and "true (+Δ)" in done.stdout
