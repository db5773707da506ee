import json

import pytest

PROGRAM = 'let b = belief(1, 0.8, "a") in (0, undercut(b, belief((), 0.3, "b")))'


@pytest.fixture
def trace(clair, json_lines):
    return lambda *options, text=PROGRAM: json_lines(clair("trace", "-e", text, *options).stdout)


@pytest.fixture
def saved(tmp_path):
    def save(lines):
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.jsonl"
        file.write_text("".join(json.dumps(line) + "\n" for line in lines))
        return file

    return save


@pytest.fixture
def steps_of(clair, saved, json_lines):
    """Where `diff` says that the traces diverge. It must say the same both ways round."""

    def diff(first, second):
        files = saved(first), saved(second)
        found = [
            [line["step"] for line in json_lines(clair("diff", *pair, "--json").stdout)]
            for pair in (files, files[::-1])
        ]
        assert found[0] == found[1]
        assert clair("diff", *files).exit_code == any(step is not None for step in found[0])
        return found[0]

    return diff


def edited(lines, at, **changes):
    changed = {key: value for key, value in {**lines[at], **changes}.items() if value is not None}
    return [changed if line is lines[at] else line for line in lines]


def test_what_makes_no_difference(trace, steps_of):
    full = trace()
    assert steps_of(full, trace("--compact")) == [None]
    assert steps_of(full, trace("--name", "other", "--fuel", "5")) == [None]
    assert steps_of(full, edited(full, 0, producer="somebody", note="unknown key")) == [None]
    assert steps_of(full, edited(full, 1, rule=None, context=None)) == [None]


def test_where_traces_diverge(trace, steps_of):
    full, compact = trace(), trace("--compact")
    assert steps_of(full, trace(text="1")) == [0]
    assert steps_of(full, edited(full, 1, rule="beta")) == [1]
    assert steps_of(compact, edited(full, 2, context=[])) == [2]
    assert steps_of(full, edited(full, 2, term="litUnit")) == [2]
    assert steps_of(full, trace("--fuel", "1")) == [2]
    assert steps_of(full, edited(full, 3, outcome="stuck")) == [3]
    assert steps_of(full, edited(compact, 3, term="litUnit")) == [3]
    assert steps_of(full + full, full) == [None, 0]


def test_a_trace_cut_short_by_a_limit_is_checked_as_far_as_it_goes(trace, steps_of, clair, saved):
    cut = [*trace()[:2], {"outcome": "too-large", "steps": 1}]
    assert steps_of(trace(), cut) == [None]
    assert clair("conform", saved(cut)).exit_code == 0
    assert clair("conform", saved(edited(cut, 1, rule="beta"))).exit_code == 1


def test_replay_checks_each_term_that_a_trace_holds(trace, clair, saved, json_lines):
    compact = trace("--compact")
    for lines, step in [
        (compact, None),
        (edited(compact, 2, term="litUnit"), 2),
        (edited(compact, 3, term="litUnit"), 3),
        (edited(trace(), 3, term="litUnit"), 3),
        (edited(edited(trace(), 2, term=None), 3, term="litUnit"), 3),
    ]:
        assert json_lines(clair("conform", saved(lines), "--json").stdout)[0]["step"] == step


def test_a_divergence_is_told_in_the_terms_of_the_calculus(trace, clair, saved):
    wrong = json.loads(json.dumps(trace()).replace("14/25", "1/2").replace("undercutBeliefs", "rebutBeliefs"))
    report = clair("conform", saved(wrong)).stdout
    for expected in (
        "diverges at step 2",
        '(0, undercut(belief(1, 0.8, "a"), belief((), 0.3, "b")))',
        "recorded:     rebutBeliefs, in pair2",
        "this machine: undercutBeliefs, in pair2",
        'recorded:     belief(1, 0.5, undercut_j("a", "b"))',
        'this machine: belief(1, 0.56, undercut_j("a", "b"))',
    ):
        assert expected in report


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda lines: [], "nothing to compare"),
        (lambda lines: lines[:-1], "truncated"),
        (lambda lines: lines[:-1] + lines, "truncated"),
        (lambda lines: lines[1:], "expected the header"),
        (lambda lines: lines + lines[-1:], "expected the header"),
        (lambda lines: edited(lines, 2, step=3), "misnumbered"),
        (lambda lines: edited(lines, 3, steps=5), "counts 5 steps"),
        (lambda lines: edited(lines, 1, rule=None, term=None), "neither"),
        (lambda lines: edited(lines, 1, context="pair2"), "a list of the names"),
        (lambda lines: edited(lines, 1, term={"litNat": 1.0}), "expected a natural number"),
        (lambda lines: edited(lines, 3, outcome="valeu"), "did you mean `value`?"),
        (lambda lines: edited(lines, 0, format="clair-trace/2"), "this version reads"),
        (lambda lines: edited(lines, 0, semantics="leen"), "did you mean `lean`?"),
        (lambda lines: edited(lines, 0, fuel=-1), "expected a natural number"),
        (lambda lines: edited(lines, 0, semantics="extended", world={"elapsed_ms": "1"}), "whole number"),
        (lambda lines: edited(lines, 1, rule="beta")[:-1], "truncated"),
        (lambda lines: edited(lines, 2, term="junk"), "not a constructor"),
    ],
)
def test_bad_traces_are_bad_input(damage, words, trace, clair, saved):
    file = saved(damage(trace()))
    for done in (clair("conform", file), clair("diff", file, saved(trace())), clair("diff", file, file)):
        assert done.exit_code == 2
        assert words in done.stderr and file.name in done.stderr
