from random import Random

import pytest

from clair_machine.base.files import source_from
from clair_machine.seam import table
from clair_machine.seam.options import Options
from clair_machine.teach.loops import Loop
from clair_machine.teach.repl.timeline import Timeline
from clair_machine.trace.reading import read_traces

OMEGA = r"(\x:Nat. x x) (\x:Nat. x x)"
COUNTER = r"#semantics extended let rec f : Int -> Int = \n:Int. f (%s) in f 500"


def timeline_of(text):
    return Timeline(table.read(source_from(text), Options()))


def terms_of(program, fuel):
    run = program.language.start(program.term, fuel, "reference")
    return [program.term, *(run.term() for _ in run)]


def test_any_walk_meets_the_terms_that_step_gives(root):
    rng = Random(1)
    programs = [t.header.program for t in read_traces(root / "traces/vectors/rules.jsonl")]
    for program in [*programs, timeline_of(COUNTER % "n + 1").program]:
        terms, timeline = terms_of(program, 500), Timeline(program)
        for target in rng.choices(range(len(terms)), k=25):
            timeline.go_back(target) if target < timeline.position else timeline.go_forward(target)
            assert timeline.position == (min(target, timeline.loop.again) if timeline.loop else target)
            assert timeline.term == terms[timeline.position]


@pytest.mark.parametrize("text", [OMEGA, f"let a = 1 in let b = 2 in {OMEGA}", COUNTER % "(n + 1) % 30"])
@pytest.mark.parametrize("stride", [1, 10**9])
def test_a_loop_ends_where_a_term_first_comes_back(text, stride):
    timeline = timeline_of(text)
    terms = terms_of(timeline.program, 200)
    again = next(at for at, term in enumerate(terms) if term in terms[:at])
    for _ in range(again + 5):
        timeline.go_forward(timeline.position + stride)
    assert timeline.outlook() == Loop(terms.index(terms[again]), again)
    assert timeline.position == timeline.furthest == again


def test_a_term_that_grows_is_no_loop():
    timeline = timeline_of(r"(\x:Nat. x x x) (\x:Nat. x x x)")
    timeline.go_forward(300)
    assert (timeline.position, timeline.loop) == (300, None)


def test_a_halted_run_keeps_its_place():
    timeline = timeline_of(COUNTER % "n + 1")
    asked = iter(range(10**9))
    timeline.go_forward(10**9, halted=lambda: next(asked) > 100)
    assert 0 < timeline.position <= 102
    assert timeline.term == terms_of(timeline.program, timeline.position)[-1]
