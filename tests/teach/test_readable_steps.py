"""Names, calls, substitutions and loops, as `clair step` tells them."""

import re

import pytest

from clair_machine.base.errors import Source
from clair_machine.base.marks import with_marks
from clair_machine.seam import table
from clair_machine.seam.options import Options, View
from clair_machine.seam.teachable import Untaught
from clair_machine.teach.walkthrough import Walkthrough
from tests.contract.counter import Counter

MAP = "examples/map.clair"
FACT = "#semantics extended\nlet rec fact : Int -> Int = λn:Int. if n == 0 then 1 else n * fact (n - 1) in "


@pytest.fixture
def step(clair, scratch):
    def lines(*arguments, status=0):
        done = clair("step", *arguments)
        assert (done.exit_code, done.stderr) == (status, "")
        return [line.strip() for line in done.stdout.splitlines()]

    return lines


def test_a_function_keeps_its_name_and_its_definition_is_shown_once(step):
    lines = step(MAP)
    assert "2 :: ⟦map double⟧ [2, 3]" in lines
    assert [sum(part in line for line in lines) for part in ("let rec map", "let double", "fix(")] == [1, 1, 0]
    assert sum("fix(" in line for line in step(MAP, "--expand")) > 10


def test_call_by_call_map_fits_a_screen(step):
    lines = step(MAP, "--calls")
    assert len(lines) < 30
    at = lines.index("2 :: ⟦map double [2, 3]⟧")
    assert lines[at + 1 : at + 3] == [
        "steps 9–12: call map   fixUnroll, beta, beta, matchCons",
        "2 :: ⟦double 2⟧ :: map double [3]",
    ]


def test_a_call_ends_where_the_work_leaves_it(step):
    assert step("-e", FACT + "fact 1", "--calls")[-6:-2] == [
        "1 * ⟦fact 0⟧",
        "steps 7–10: call fact   fixUnroll, beta, eqValues, ifTrue",
        "⟦1 * 1⟧",
        "step 11: mulNumbers   1 × 1 = 1",
    ]


def test_a_function_is_not_shown_half_applied(step):
    fold = "let rec fold f acc l = match l with [] => acc | x :: xs => fold f (f acc x) xs in"
    lines = step("--semantics", "extended", "-e", f"{fold} let add a b = a + b in fold add 0 [1, 2]", "--calls")
    assert [line for line in lines if line.startswith("⟦fold")] == [
        "⟦fold add 0 [1, 2]⟧",
        "⟦fold add (add 0 1) [2]⟧",
        "⟦fold add (add 1 2) []⟧",
    ]
    assert not any(line.startswith(("(λ", "⟦(λ")) for line in lines)


def test_over_takes_a_call_to_its_result(step, clair):
    terms = [
        line
        for line in step("-e", FACT + "fact 3 + fact 2", "--over", "fact")
        if not line.startswith(("step", "fixUnroll"))
    ]
    assert terms[-5:-1] == ["⟦fact 3⟧ + fact 2", "6 + ⟦fact 2⟧", "⟦6 + 2⟧", "8"]
    assert "no step was the call of a function named `fcat`" in clair("step", MAP, "--over", "fcat").stderr


def test_only_shows_the_chosen_rules_and_counts_the_others(step):
    lines = step(MAP, "--only", "mulNumbers,matchNil")
    assert [line.split(",")[0] for line in lines if line.startswith(("step", "("))] == [
        *["(7 steps not shown)", "step 8: mulNumbers", "(5 steps not shown)", "step 14: mulNumbers"],
        *["(5 steps not shown)", "step 20: mulNumbers", "(3 steps not shown)", "step 24: matchNil"],
    ]
    assert "double = λn:Int. n * 2" in lines


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("(λx:Nat. (x, λx:Nat. x)) 7", ["step 1: beta   x := 7", "giving: (‹7›, λx:Nat. x)", "(7, λx:Nat. x)"]),
        ("case inr@Nat(1) of inl a => a | inr b => (b, 2).1", ["step 1: caseInr   b := 1", "⟦(‹1›, 2).1⟧"]),
        ("#free y\n(λx. λy. x) (λz. y)", ["step 1: beta   x := λz. y", "giving: λy'. ‹λz. y›"]),
        ('{"app":[{"lam":[{"base":"nat"},{"var":0}]},{"litNat":1}]}', ["step 1: beta   x := 1", "1"]),
        # Under a binder of the same name, the function is written out.
        ("let f = λa. a in (λg. λf. g f) f", ["⟦(λg. λf. g f) f⟧", "step 2: beta   g := f", "giving: λf. (‹λa. a›) f"]),
        ("let f = λa. a in let f = λb. f b in f 1", ["step 2: letBeta   defines f_2", "f_2 = λb. f b", "⟦f_2 1⟧"]),
        ("#free f\nlet g = λa. f in let f = λb. b in (g, f).1", ["f_2 = λb. b", "⟦(λa. f, f_2).1⟧"]),
        ("let f = λa. a in (f, λa. a).1", ["⟦(f, λa. a).1⟧"]),
        ("let f = λa. a in let g = f in g 1", ["step 2: letBeta   g := f", "⟦‹f› 1⟧"]),
    ],
)
def test_what_is_said_of_a_step(step, program, expected):
    assert "\n".join(expected) + "\n" in "\n".join(step("-e", program))


@pytest.mark.parametrize("strategy", ["value", "normal", "name"])
@pytest.mark.parametrize(
    "text",
    [
        "let k = λa. λb. a in let one = k 1 in let two = k 2 in (one 0, (two 0, k 1))",
        "let mk = λn. let get = λu. n in get in let a = mk 1 in let b = mk 2 in (λget. (a, (b, get))) mk",
        "let f = λx. x in let g = λf. f f in let x = λy. f (g y) in (λh. λx. λf. (h, (x, f))) (x, f)",
        "let x = λa. a in let y = λb. x in (λz. λx'. λx. (z, (y, x'))) x y",
        "#semantics extended\nlet rec f = λn. if n == 0 then f else let f = λm. f m in f (n - 1) in f 2",
    ],
)
def test_each_term_that_is_shown_reads_back_as_the_machines(text, strategy):
    program = table.read(Source(text), Options())
    language = program.language.teaching.under(strategy)
    walkthrough = Walkthrough(program._replace(language=language), 40, View(200))
    used = 0
    for passage in walkthrough:
        if shown := with_marks(passage.term, "", "", ("", "")):
            names = {each.name: each.term for each in passage.stride.known}
            assert language.read(Source(shown), Options(language.name, definitions=names)).term == passage.stride.before
            used += bool(names.keys() & re.findall(r"\w+", shown))
    assert used or strategy != "value"


@pytest.mark.parametrize("options", [[], ["--calls"], ["--only", "letBeta"], ["--strategy", "normal"], ["--fuel", 2]])
def test_a_loop_is_told_as_soon_as_a_term_comes_back(step, options):
    lines = step("-e", "let w = λx:Nat. x x in w w", *options, status=1)
    assert lines[-1] == "a loop, after 2 steps: the term after step 1 has come back, so it loops for ever"
    assert len(lines) < 10


def test_a_term_that_grows_runs_out_of_fuel(step):
    assert step("-e", "(λx. x x x) (λx. x x x)", "--fuel", 70, status=1)[-1].startswith("out of fuel after 70 steps")


class Periodic(Untaught):
    def period(self, term, most, effort):
        events = [term.history.event(term.position + ahead) for ahead in range(most + 1)]
        return next((ahead for ahead in range(1, most + 1) if events[0] and events[ahead] == events[0]), None)


class Looping(Counter):
    def read(self, source, options):
        return super().read(source, options)._replace(language=self)

    @property
    def teaching(self):
        return Periodic(self)


def language_named(name):
    return Looping()


def test_rules_and_loops_in_another_language(step, clair, monkeypatch):
    monkeypatch.setitem(table.LANGUAGES, "counter", table.Entry(".counter", __name__))
    program = ["--semantics", "counter", "-e", "inc b\ninc a\ndec a 9\njump 2"]
    lines = step(*program, "--only", "dec", status=1)
    assert [line for line in lines if line.startswith(("step", "("))] == [
        "(2 steps not shown)",
        "step 3: dec   line 3",
        "(1 step not shown)",
    ]
    assert lines[-2].startswith("a loop, after 4 steps: the state after step 1 has come back")
    assert "a loop, after 4 steps" in clair("repl", *program, stdin=":only dec\n\n\n").stdout
    for flags in (["--calls"], ["--over", "f"], ["--expand"], ["--strategy", "name"]):
        done = clair("step", *program, *flags)
        assert done.exit_code == 2 and "counter" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "bta"], "did you mean `beta`?"),
        (["--only", ","], "at least one name"),
        (["--only", "beta", "--calls"], "cannot be combined"),
        (["--strategy", "nromal"], "did you mean `normal`?"),
        (["--compare", "--strategy", "name"], "cannot be combined with --strategy"),
    ],
)
def test_refusals(clair, arguments, message):
    done = clair("step", "-e", "1", *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr
