import pytest

from clair_machine.base.files import read_source
from clair_machine.calculus.runs import ReferenceRun
from clair_machine.programs.reading import read_program, written
from clair_machine.seam.options import SYNTAXES
from clair_machine.trace.reading import read_traces

RIGHT = "let x = 3 in (x, (\\y:Nat. y) x)\n(3, (λz:Nat. z) 3)\n(3, 3)\n"
OK = {"ok": True, "step": None, "mistake": None}


@pytest.fixture
def graded(clair, json_lines):
    def run(text, *options):
        done = clair("grade", "-", "--json", *options, stdin=text)
        (verdict,) = json_lines(done.stdout)
        assert done.exit_code == (0 if verdict["ok"] else 1)
        return verdict

    return run


@pytest.mark.parametrize(
    "text",
    [
        RIGHT,
        RIGHT.replace("\n", "\r\n").encode("utf-16"),
        "-- Ada\n\n(1, 2).1  -- fstPair\n/- a long\nremark -/\n; another\n1",
        "((1, 2).1, 3).1\n  --> (1, 3).1\n  ⟶ 1\n",
        "(fst (pair (introspect 1) 2))\nfst (pair (litNat 1) (litNat 2))\n" + '{"litNat":1}',
        '{"introspect":"litUnit"}\n"litUnit"',
        "1. ⟦(1, 2).1⟧ →\n2) 1",
        '(⟦(\\x:String. x) "⟦ ->"⟧, 2).1\n→β ("⟦ ->", 2).1\n3: = "⟦ ->"',
        "7",
        "(\\x:Nat. x 2) 1\n1 2",
        "(\\x:Nat. x x) (\\x:Nat. x x)\n(\\y:Nat. y y) (\\z:Nat. z z)",
        "-- sums\n#semantics extended\n\n1 + 2 * 3\n1 + 6\n7",
        "#semantics extended\n1 / (1 - 1)\n1 / 0",
    ],
)
def test_right_reductions(graded, text):
    assert graded(text) == OK


@pytest.mark.parametrize(
    ("text", "step", "mistake"),
    [
        (RIGHT.splitlines()[0], 1, "stopped-early"),
        (RIGHT.removesuffix("(3, 3)\n"), 2, "stopped-early"),
        ("(\\x:Nat. (x, x)) 7\n(7, x)", 1, "wrong-substitution"),
        ("case inl@Nat(1) of inl x => (x, 0) | inr y => (0, y)\n(0, 1)", 1, "wrong-result"),
        (RIGHT + "3", 3, "past-the-end"),
        (RIGHT.splitlines()[0] + "\n(3, 3)\nnot even ( a term", 1, "skipped-step"),
        ('aggregate(belief(1, 0.6, "a"), belief(1, 0.7, "b"))\nbelief(1, 1.3, agg(["a", "b"]))', 1, "wrong-arithmetic"),
    ],
)
def test_the_first_wrong_step(graded, text, step, mistake):
    assert graded(text) == {"ok": False, "step": step, "mistake": mistake}


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_recorded_vectors_are_right_in_every_notation(graded, root, syntax):
    for trace in read_traces(root / "traces/vectors/rules.jsonl"):
        *steps, ending = trace.records
        if ending.outcome in ("value", "stuck"):
            lines = [written(term, syntax) for term in (trace.header.term, *(step.term for step in steps))]
            assert graded("\n".join(lines), "--unchecked", "--syntax", syntax) == OK, trace.header.name


def test_the_world_is_used(graded, root):
    world = root / "examples/many-writers.toml"
    program = read_program(read_source(root / "examples/design-decision.clair"))
    run = ReferenceRun(program.term, program.semantics.arms, 100)
    lines = [written(term, "ml", None, program.semantics) for term in (program.term, *(run.term() for _ in run))]
    text = "\n".join(["#semantics extended", *lines])
    assert graded(text) == OK
    assert graded(text, "--world", world)["mistake"] == "wrong-result"


def test_the_report_shows_the_right_step(clair):
    done = clair("grade", "-", stdin='-- me\n(rebut(belief(1, 0.6, "a"), belief(2, 0.2, "b")), 1)\n(belief(1, 0.4), 1)')
    assert done.stdout.startswith("<stdin>:3: step 1 is wrong: wrong-arithmetic\n")
    assert "0.6 / (0.6 + 0.2) = 0.75" in done.stdout
    assert '(⟦belief(1, 0.75, rebut_j("a", "b"))⟧, 1)' in done.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no reduction"),
        ("#semantics extended\n", "holds no reduction"),
        ("\n(1, 2).1\n-> (1,", "<stdin>:3:7"),
        ("(\\x:Nat. (x, x)) 7\n(7, y)", "unknown name `y`"),
        ("(1, 2).1\n1 [left, as x = 1]", "a remark goes after `--`"),
        ("let x = 1 in", "one whole term"),
    ],
)
def test_bad_input(clair, text, message):
    done = clair("grade", "-", stdin=text)
    assert done.exit_code == 2 and message in done.stderr


def test_an_unreadable_file_does_not_hide_the_rest(clair, json_lines, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"a": RIGHT, "b": "(1,", "d": "(1, 2).1"}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    done = clair("grade", *"abcd")
    assert done.exit_code == 2 and "b:1:4" in done.stderr and "cannot read c" in done.stderr
    assert [line.split() for line in done.stdout.splitlines()[-5:]] == [
        *(["a", "right"], ["b", "unreadable"], ["c", "unreadable"], ["d", "wrong", "1", "stopped-early"]),
        ["1", "of", "4", "right"],
    ]
    verdicts = json_lines(clair("grade", "--json", *"abcd").stdout)
    assert [(line["file"], line["ok"], "error" in line) for line in verdicts] == [
        *(("a", True, False), ("b", False, True), ("c", False, True), ("d", False, False))
    ]
    assert clair("grade", "a", "d").exit_code == 1
