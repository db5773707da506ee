from xml.etree import ElementTree

from clair_machine import evaluate, parse, step
from clair_machine.programs.semantics import LEAN
from clair_machine.teach.notebook import Reduction, html_of


def texts(markup, tag):
    return ["".join(found.itertext()) for found in ElementTree.fromstring(markup).iter(tag)]


def test_strings_stay_text():
    source = '"</pre><script>$x$ &amp;"'
    assert texts(html_of(parse(source)), "pre") == [source]


def test_a_step_marks_its_redex_and_its_result():
    markup = html_of(step(parse("(1, introspect(2))")))
    assert texts(markup, "mark") == ["introspect(2)", "2"]
    assert texts(markup, "b") == ["introspectValue, in pair2"]


def test_a_result_tells_how_the_run_ended():
    assert texts(html_of(evaluate(parse("val(introspect(1))"))), "div")[1:] == ["Stuck after 1 step."]


def test_a_reduction_is_a_sequence_of_steps():
    reduction = Reduction(parse("let b = belief(1, 0.5) in derive(b, b)"), LEAN, 10)
    assert [taken.rule for taken in reduction] == ["letBeta", "deriveBeliefs"]
    assert reduction[-1].term == reduction.result.term
    assert repr(reduction) == "<Reduction: value after 2 steps>"
    assert "0.5 × 0.5 = 0.25" in reduction._repr_html_()


def test_a_stuck_reduction_marks_the_cause():
    assert texts(Reduction(parse("(1, val(2))"), LEAN, 10)._repr_html_(), "mark") == ["val(2)"]


def test_the_middle_of_a_long_reduction_is_left_out():
    markup = Reduction(parse("(λx:Nat. x x) (λx:Nat. x x)"), LEAN, 2000)._repr_html_()
    assert len(texts(markup, "b")) == 50
    assert "1,950 steps not shown" in markup and "↓ 2000." in markup


def test_a_huge_term_is_folded():
    markup = html_of(evaluate(parse("let x = 1 in " + "let x = (x, x) in " * 60 + "x")))
    assert "…" in markup and len(markup) < 20_000
