"""The generator makes the slips that it names, and sorts them rightly."""

import signal
import time

import click
import pytest
from click.testing import CliRunner

from tests.slips import verdicts
from tests.slips.__main__ import command
from tests.slips.formats import ARGON, CSV, GRAPH, LEAN, MARKDOWN, PLAIN
from tests.slips.kinds import KINDS, Edit, edits_of
from tests.slips.targets import EXAMPLES, targets_in
from tests.slips.tokens import Text
from tests.slips.trials import Fate, Slip, original, slips_of, text_of, tried

MADE = [
    ("name-misspelt", ARGON, "income(p) // note", ["inocme(p) // note", "income(pp) // note"]),
    ("name-case", GRAPH, '{"from": "a"}', ['{"From": "a"}']),
    ("string-misspelt", LEAN, '"a sensor"', ['"a sesnor"']),
    ("string-case", LEAN, 'x "Drift"', ['x "drift"']),
    ("space-added", CSV, "a,1", ["a ,1", "a,1 "]),
    ("quotes-dropped", ARGON, 'p("a")', ["p(a)"]),
    ("quotes-added", ARGON, 'p("a", 1)', ['"p"("a", 1)', 'p("a", "1")']),
    ("quotes-curled", LEAN, '"a"', ["“a”"]),
    ("type-swapped", LEAN, "λx:Nat. x", ["λx:Bool. x", "λx:String. x", "λx:Unit. x"]),
    ("truth-respelt", PLAIN, "false", ["no", '"no"', "0"]),
    ("sign-flipped", PLAIN, "a + -0.2", ["a + 0.2", "a - -0.2"]),
    ("comparison-flipped", LEAN, "List<Int> a <= b", ["List<Int> a >= b"]),
    ("negation-lost", PLAIN, "!a != b", ["a != b"]),
    ("decimal-comma", GRAPH, '["0.8", 1]', ['["0,8", 1]']),
    ("as-percent", PLAIN, "0.25 2.5", ["25 2.5", "25% 2.5"]),
    ("letter-for-digit", PLAIN, "b1 10", ["b1 1O", "b1 l0"]),
    ("date-respelt", CSV, "2024-03-05", ["05/03/2024", "03/05/2024", "5.3.2024", "2024-3-5"]),
    ("value-emptied", GRAPH, '{"name": "a"}', ['{"name": ""}']),
    ("separator-lost", ARGON, "p(a, 0.5);", ["p(a 0.5);", "p(a, 0.5)"]),
    ("bracket-lost", ARGON, 'p(")")', ['p(")"']),
    ("line-doubled", LEAN, "-- note\na", ["-- note\na\na"]),
    ("line-lost", MARKDOWN, "prose\n```\na\n```\nprose\n", ["prose\n```\n```\nprose\n"]),
    ("lines-swapped", CSV, "a\nb\n\nc\n", ["b\na\n\nc\n"]),
    ("fence-lost", MARKDOWN, "```x\na\n```", ["\na\n```", "```x\na\n"]),
]


@pytest.mark.parametrize(("kind", "format", "text", "slipped"), MADE, ids=[row[0] for row in MADE])
def test_a_kind_makes_its_slips(kind, format, text, slipped):
    assert [edit.applied(text) for edit in edits_of(kind, Text(text, format))] == slipped


def test_every_kind_has_an_example_above():
    assert [row[0] for row in MADE] == list(KINDS)


@pytest.fixture
def slip(tmp_path):
    """Makes a slip in a small program: `slip(old, new)`."""
    (tmp_path / "p.clair").write_text('let b = belief(1, 0.5, "a") in aggregate(b, belief(1, 0.5, "c"))')
    (target,) = targets_in([tmp_path])

    def make(old, new):
        start = text_of(target).whole.index(old)
        return Slip(target, "by-hand", Edit(start, start + len(old), new))

    return make


@pytest.mark.parametrize(
    ("old", "new", "fate"),
    [
        ("let", "lte", Fate.REFUSED),
        ("(b,", '("b",', Fate.FAILED),
        ('"c"', '"a"', Fate.FLAGGED),
        ("0.5", "0.50", Fate.HARMLESS),
        ("0.5", "0.05", Fate.SILENT),
    ],
)
def test_a_slip_is_sorted_by_what_came_of_it(slip, old, new, fate):
    assert tried(slip(old, new)).fate is fate


def in_place_of_clair(monkeypatch, body):
    @click.command(context_settings={"ignore_unknown_options": True, "allow_extra_args": True})
    def stand_in():
        body()

    monkeypatch.setattr(verdicts, "main", stand_in)


def test_a_traceback_is_a_crash(slip, monkeypatch):
    made = slip("let", "lte")
    original(made.target)
    in_place_of_clair(monkeypatch, lambda: 1 / 0)
    trial = tried(made)
    assert trial.fate is Fate.CRASHED and "ZeroDivisionError" in trial.crash


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs an alarm")
def test_a_hang_is_a_crash(slip, monkeypatch):
    made = slip("let", "lte")
    original(made.target)
    in_place_of_clair(monkeypatch, lambda: time.sleep(30))
    monkeypatch.setattr(verdicts, "PATIENCE", 0.05)
    trial = tried(made)
    assert trial.fate is Fate.CRASHED and "still ran" in trial.crash


def test_the_seed_alone_chooses_the_sample():
    targets = targets_in([EXAMPLES / "benefits.ar"])
    first, again, other = (slips_of(targets, "name-case", seed, 6) for seed in (1, 1, 2))
    assert first == again != other
    assert {slip.target for slip in first} == set(targets)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_command_slips_in_copies_of_a_users_files(tmp_path, monkeypatch, encoding):
    monkeypatch.chdir(tmp_path)
    for folder in "rules", "data":
        (tmp_path / folder).mkdir()
    files = {
        tmp_path / "rules/p.ar": b'rel age(who: String, n: Int) from "../data/a.csv";\nderive p(x) :- age(x, 30);',
        tmp_path / "data/a.csv": "who,n\r\nann,30\r\n".encode(encoding),
    }
    for path, content in files.items():
        path.write_bytes(content)
    result = CliRunner().invoke(command, ["rules/p.ar", "--kind", "name-misspelt", "--format", "argon-csv"])
    assert result.exit_code == 0
    assert (
        'a.csv:2: silent: argon-csv name-misspelt\n  - ann,30\n  + annn,30\n  true.p: "ann" → "annn"' in result.stdout
    )
    assert result.stdout.splitlines()[-1].split() == ["all", "3", "slips", "2", "·", "·", "·", "1", "·"]
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == files


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [("a.csv", "a,b\n", "is not beside it"), ("a.clair", "(", "is refused as it stands")],
)
def test_the_command_says_why_it_leaves_a_file_out(tmp_path, name, text, complaint):
    (tmp_path / name).write_text(text)
    result = CliRunner().invoke(command, [str(tmp_path / name)])
    assert result.exit_code == 2 and complaint in result.stderr
