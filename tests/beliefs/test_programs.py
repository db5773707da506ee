"""The graphs of programs, held against running them."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clair_machine import BeliefGraph, ClairError, evaluate, explain, parse

confidences = st.sampled_from([F(tenths, 10) for tenths in range(11)])
SOURCES = ("a", "b", "c")
PAIRED = [f"{rule}({{}}, {{}})" for rule in ("aggregate", "undercut", "rebut")]
FORMS = {
    "lean": [*PAIRED, "derive({}, {})", "conf(introspect({}))", "(λp:Unit. p.2) (just({}), {})", "val(belief({}, 1))"],
    "extended": [
        *PAIRED,
        *[f"aggregate({{}}, {{}}, {{}}) using {how}" for how in ("conservative", "correlated", "correlated(1/4)")],
        'derive({}, {}) by "first" (λm:Nat. λn:Nat. m)',
        "val(introspect({}))",
    ],
}
STEERING = [
    "if conf({}) < 0.5 then {} else {}",
    'decide("which?", [{}, {}])',
    'belief(1, conf({}) * 0.5, "computed")',
    "if valid({}) then {} else {}",
    "if {} == {} then {} else {}",
]


@st.composite
def programs(draw, forms):
    """A body of `let`s over the sources."""
    names, lines = [*SOURCES, "belief(1, 0.5)"], []
    for at in range(draw(st.integers(1, 6))):
        form = draw(st.sampled_from(forms))
        operands = [draw(st.sampled_from(names[::-1])) for _ in range(form.count("{}"))]
        lines.append(f"let x{at} = ({form.format(*operands)}) in")
        names.append(f"x{at}")
    return "\n".join([*lines, names[-1]])


def term_of(body, given, semantics):
    unless = " unless [confidenceBelow(0.3)]" * (semantics == "extended")
    sources = "".join(f'let {name} = belief(1, {value}, "{name}"){unless} in\n' for name, value in given.items())
    return parse(sources + body, semantics=semantics)


def run(term, semantics):
    return evaluate(term, semantics=semantics).term.confidence


@pytest.mark.parametrize(
    ("semantics", "forms"),
    [*FORMS.items(), ("extended", FORMS["extended"] + STEERING * 2)],
    ids=["lean", "extended", "steering"],
)
@settings(max_examples=70)
@given(data=st.data())
def test_setting_a_confidence_equals_running_the_edited_program(semantics, forms, data):
    body, given = data.draw(programs(forms)), {name: data.draw(confidences) for name in SOURCES}
    graph = explain(term_of(body, given, semantics), semantics=semantics)
    assert graph.confidence() == run(term_of(body, given, semantics), semantics)
    for name, value in data.draw(st.lists(st.tuples(st.sampled_from(SOURCES), confidences), min_size=1, max_size=3)):
        graph.set(name, value)
        given[name] = value
        assert graph.confidence() == run(term_of(body, given, semantics), semantics)


@settings(max_examples=70)
@given(programs(FORMS["extended"]), st.sampled_from(SOURCES), st.sampled_from(["support", "undercut", "rebut"]))
def test_running_again_agrees_with_recomputing_and_with_a_saved_graph(tmp_path_factory, body, retracted, kind):
    given = dict(zip(SOURCES, ["0.9", "0.5", "0.2"], strict=True))
    steered = f"let unused = conf(belief(1, 0.125)) in\n{body}"
    graphs = [explain(term_of(text, given, "extended"), semantics="extended") for text in (body, steered)]
    graphs[0].save(path := tmp_path_factory.getbasetemp() / "program.json")
    graphs.append(BeliefGraph.load(path))
    for graph in graphs:
        graph.add_evidence("result", "new", "0.25", kind)
        if retracted in graph.sources:
            graph.retract(retracted)
    assert len({graph.confidence() for graph in graphs}) == 1


A, B = 'belief(1, 0.8, "a")', 'belief(1, 0.4, "b")'


@pytest.mark.parametrize("semantics", ["lean", "extended"])
@pytest.mark.parametrize(
    ("rule", "retracted", "left"),
    [
        ("aggregate", "a", "0.4"),
        ("aggregate", "b", "0.8"),
        ("derive", "b", "0"),
        ("undercut", "b", "0.8"),
        ("rebut", "b", "0.8"),
        ("undercut", "a", "0"),
        ("rebut", "a", "0"),
    ],
)
def test_retraction(semantics, rule, retracted, left):
    graph = explain(parse(f"{rule}({A}, {B})"), semantics=semantics)
    before = graph.confidence()
    graph.retract(retracted)
    assert graph.confidence() == F(left)
    graph.set(retracted, {"a": "0.8", "b": "0.4"}[retracted])
    assert graph.confidence() == before


def test_retracting_and_adding_back_need_not_restore():
    graph = explain(parse(f"derive({A}, {B})"))
    graph.retract("a")
    graph.add_evidence("result", "a", "0.8")
    assert graph.confidence() == F("0.8") != F("0.32")


def test_a_retracted_side_passes_on_no_condition():
    text = f'let both = aggregate({A} unless [inputChanged("x")], {B}) in if valid(both) then both else belief(0, 0)'
    graph = explain(parse(text, semantics="extended"), semantics="extended", world={"changed_inputs": ["x"]})
    assert graph.confidence() == 0
    graph.retract("a")
    assert graph.confidence() == F("0.4")


def test_a_branch_on_a_justification_is_run_again():
    text = f'if just(undercut({A}, {B})) == "axiom(a)" then belief(1, 0.1) else belief(1, 0.2)'
    graph = explain(parse(text, semantics="extended"), semantics="extended")
    graph.retract("b")
    assert graph.confidence() == F("0.1")


def test_a_revision_that_ends_in_an_error_changes_nothing():
    text = f"let a = {A} unless [confidenceBelow(0.5)] in let checked = use(a) in a"
    graph = explain(parse(text, semantics="extended"), semantics="extended")
    with pytest.raises(ClairError, match=r"after this revision.*invalidated"):
        graph.set("a", "0.1")
    assert graph.confidence() == F("0.8")
    assert graph.set("a", "0.6") == [("a", F("0.8"), F("0.6"))]
    with pytest.raises(ClairError, match="add_evidence"):
        graph.add("other", 1)


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        (f"aggregate({A}, {A})", ["a", "aggregate-1"]),
        (f'aggregate({A}, belief(1, 0.7, "a"))', ["a", "a-2", "aggregate-1"]),
        (f"rebut(derive({A}, {B}), derive({A}, {B}))", ["a", "b", "derive-1", "rebut-1"]),
        ('belief(1, 0.5, agg(["a", rule("derive", ["b", "c"])]))', ["belief-1"]),
        (f'derive({A}, belief(1, 1, "derive-1"))', ["a", "derive-1", "derive-2"]),
        (f"let unused = derive({A}, {B}) in {B}", ["b"]),
        ('derive(belief(1, 1, ""), belief(1, 1))', ["belief-1", "belief-2", "derive-1"]),
    ],
)
def test_which_beliefs_are_one_node(text, nodes):
    assert list(explain(parse(text))) == nodes


def test_setting_a_source_sets_all_its_nodes():
    graph = explain(parse(f'derive({A}, belief(1, 0.7, "a"))'))
    graph.set("a", "0.5")
    assert graph.confidence() == F(1, 4)


def test_a_retracted_option_is_no_option():
    text = f'let d = decide("?", [{A} unless [inputChanged("x")], {B}]) in if valid(d) then d else belief(0, 0)'
    graph = explain(parse(text, semantics="extended"), semantics="extended", world={"changed_inputs": ["x"]})
    graph.retract("a")
    assert graph.confidence() == F("0.4")


@pytest.mark.parametrize(
    ("kept", "dropped", "use"),
    [("inl@Nat(1)", "inr@Nat(1)", "val(x)"), ("make inl@Nat(1)", "make inr@Nat(1)", "val(x) ()")],
    ids=["data", "functions"],
)
def test_a_retraction_brings_out_the_payload_that_aggregate_dropped(kept, dropped, use):
    text = f"""let make = λs:Nat + Nat. λu:Unit. s in let p = {kept} in let q = {dropped} in
        let x = aggregate(belief(p, 0.5, "a"), belief(q, 0.5, "b")) in
        case {use} of inl m => belief(1, 0.9) | inr n => belief(1, 0.1)"""
    graph = explain(parse(text))
    graph.retract("a")
    assert graph.confidence() == F("0.1")


@given(st.lists(st.tuples(st.sampled_from(["support", "undercut", "rebut"]), confidences), max_size=4))
def test_adding_evidence_equals_running_the_edited_program(additions):
    text, graph = A, explain(parse(A))
    for kind, value in additions:
        graph.add_evidence("result", "more", value, kind)
        text = f"{kind.replace('support', 'aggregate')}({text}, belief(1, {value}))"
    assert graph.confidence() == run(parse(text), "lean")
