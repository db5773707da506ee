"""Corner cases of revision, each of which a small slip in the source would get wrong."""

import json
from decimal import Decimal
from fractions import Fraction as F

import pytest

from clair_machine import BeliefGraph, ClairError, explain, parse
from clair_machine.beliefs.audit import Audit
from clair_machine.beliefs.network import work_of
from clair_machine.beliefs.wording import working
from clair_machine.programs.graphs.literals import stated_sources
from clair_machine.programs.graphs.names import Names
from clair_machine.programs.graphs.recording import Recording
from clair_machine.programs.reading import TermProgram, semantics_named

A, B, C = 'belief(1, 0.8, "a")', 'belief(1, 0.4, "b")', 'belief(1, 0.5, "c")'
MAKE = "let make = λn:Nat. belief(n, 0.5) in "


def graph_of(text):
    return explain(parse(text, semantics="extended"), semantics="extended")


def test_a_comparison_finds_a_belief_deep_inside_its_operands():
    graph = graph_of(f'if (1, ({A}, 2)) == (1, (belief(1, 0.3, "a"), 2)) then {B} else {C}')
    graph.set("a", "0.1")
    assert graph.confidence() == F("0.4")


def test_a_revision_can_make_the_beliefs_inside_two_payloads_differ():
    written = 'belief((1, 1), 0.32, rule("derive", ["a", "b"]))'
    graph = graph_of(f"aggregate(belief(derive({A}, {B}), 0.5), belief({written}, 0.5))")
    with pytest.raises(ClairError, match="different-claims"):
        graph.set("a", "0.1")


def test_a_conclusion_from_a_retracted_source_is_0_and_not_retracted():
    graph = graph_of(f"rebut({B}, derive({A}, {A}))")
    assert ("derive-1", F("0.64"), 0) in graph.retract("a")
    assert graph.confidence() == 1


def test_a_result_that_is_its_only_source_falls_to_0_without_it(clair):
    found = json.loads(clair("explain", "--json", "-e", A).stdout)
    assert found["sources"] == [{"name": "a", "without": "0", "change": "-4/5"}]


def test_a_lone_node_cannot_rest_on_itself():
    graph = BeliefGraph()
    graph.add("a", 1)
    with pytest.raises(ClairError, match="a → a"):
        graph.link("a", "a")


def test_correlation_follows_links_and_revisions(tmp_path):
    graph = graph_of(f"aggregate(undercut({A}, {C}), {B}) using correlated")
    graph.set("c", 0)
    graph.link("b", "undercut-1", "undercut", weight=0)
    assert graph.confidence() == F(2, 3) * F("0.88") + F(1, 3) * F("0.6")
    graph.link("a", "b", "undercut", weight=0)
    assert graph.confidence() == F(1, 3) * F("0.88") + F(2, 3) * F("0.6")
    graph.retract("c")
    assert graph.confidence() == F("0.6")
    graph.save(tmp_path / "graph.json")
    assert BeliefGraph.load(tmp_path / "graph.json").confidence() == F("0.6")


def test_finding_the_sources_counts_once_in_the_cost_of_a_revision():
    def work(method):
        network = graph_of(f"aggregate(aggregate({A}, {B}) using {method}, {C}) using {method}")._network
        return work_of(network.vertices, network.vertices, network.values)

    assert (work("conservative"), work("correlated")) == (9, 9 + 5)


def test_each_node_knows_the_step_that_made_it():
    term = parse(f"undercut(aggregate({A}, {B}), {C})")
    recording = Recording(TermProgram(term, semantics_named("lean")), 10, Names(set(stated_sources(term))))
    assert recording.births == {"a": 1, "b": 1, "aggregate-1": 1, "c": 2, "undercut-1": 2}


def test_a_constant_belief_is_one_node_even_when_its_payload_is_computed():
    assert list(graph_of("let f = λu:Unit. belief(1 + 1, 0.5) in derive(f (), f ())")) == ["belief-1", "derive-1"]


def test_an_unnamed_belief_is_revised_inside_a_list():
    graph = graph_of(MAKE + 'decide("?", [make 1, make 2])')
    graph.set("belief-2", "0.9")
    assert (graph.confidence(), graph._network.claim) == (F("0.9"), parse("2"))


def test_two_evaluations_stay_apart_when_the_result_equals_an_earlier_one():
    graph = graph_of(MAKE + "let first = make 1 in if conf(first) > 0.3 then make 1 else belief(0, 0.9)")
    graph.set(graph.result, "0.2")
    assert graph.confidence() == F("0.2")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda graph: graph.set("zzz", 1), "the sources are a, b$"),
        (lambda graph: graph.confidence("zzz"), "the nodes are a, b, derive-1$"),
        (lambda graph: graph.add_evidence("a", 7, 1), "needs a name"),
        (lambda graph: graph.add_evidence("a", "n", 1, "zzz"), "the kinds are support, undercut, rebut"),
        (lambda _: graph_of("1"), "gives a number, which is no belief"),
    ],
)
def test_a_refusal_says_what_would_do(call, words):
    with pytest.raises(ClairError, match=words):
        call(graph_of(f"derive({A}, {B})"))


def test_the_shown_sum_follows_a_revision_of_the_sources():
    network = graph_of(f"aggregate(undercut({A}, {B}), {B}) using correlated")._network

    def shown():
        return working(network.vertices[network.result], network.values, network.source_index)

    assert shown().startswith("(1 − 0.5)")
    network.revise([network.edit("a", F("0.1")), network.addition("a", "n", "0.5", "support")])
    assert shown().startswith("(1 − 1/3)")


def test_correlation_counts_the_sources_inside_a_compound_justification():
    graph = graph_of(f'aggregate({A}, belief(1, 0.4, agg(["a", "z"]))) using correlated')
    graph.set("a", "0.6")
    assert graph.confidence() == (F("0.76") + F("0.5")) / 2


def test_a_source_is_counted_twice_in_a_graph_built_by_hand():
    graph = BeliefGraph()
    for name, confidence in {"a": "0.5", "between": None, "claim": None}.items():
        graph.add(name, confidence)
    for edge in [("a", "between"), ("between", "claim"), ("a", "claim")]:
        graph.link(*edge)
    assert Audit(graph._network).counted_twice == {"a": "claim"}


def test_an_aggregate_that_lost_every_premise_is_retracted_too():
    graph = graph_of(f"rebut({C}, aggregate({A}, {B}))")
    graph.retract("a")
    assert ("aggregate-1", F("0.4"), None) in graph.retract("b")
    assert graph.confidence() == F("0.5")


@pytest.mark.parametrize(
    ("text", "needs_rerun"),
    [
        (f'if "x" < "y" then {A} else {B}', False),
        (f'if just({A}) < "y" then {A} else {B}', True),
        (f"let text = just({A}) in belief(val({B}), 0.5)", False),
        ('aggregate(belief("x", 0.5), belief("x", 0.5))', False),
    ],
)
def test_a_program_is_run_again_only_if_it_inspects_what_could_change(text, needs_rerun):
    assert graph_of(text)._network.needs_rerun == needs_rerun


def test_an_attack_on_a_retracted_target_keeps_the_claim_of_the_target():
    graph = graph_of(f'let unused = conf({C}) in undercut(belief("rain", 0.8, "a"), belief("doubt", 0.4, "b"))')
    graph.retract("a")
    assert (graph.confidence(), graph._network.claim) == (0, parse('"rain"'))


def test_support_for_a_fallen_conclusion_is_aggregated_with_it():
    graph = graph_of(f"let x = derive({A}, {A}) in undercut(belief(just(x), 1), x)")
    graph.retract("a")
    graph.add_evidence("derive-1", "n", "0.5")
    assert graph._network.claim == parse('"agg([rule(derive, [axiom(a), axiom(a)]), axiom(n)])"')


def test_computed_beliefs_of_one_source_and_confidence_are_one_node():
    computed = 'belief(1, 0.5 * 0.5, "a")'
    assert list(graph_of(f"derive({computed}, {computed})")) == ["a", "derive-1"]


def test_a_computed_belief_keeps_its_name_when_the_program_takes_another_branch():
    graph = graph_of(f"if conf({A}) > 0.5 then belief(1, 0.5 * 0.5) else belief(2, 0.5 * 0.2)")
    assert graph.set("a", "0.1")[1:] == [("belief-1", F("0.25"), None), ("belief-2", None, F("0.1"))]


def test_a_cycle_in_a_file_is_refused(tmp_path):
    nodes = [{"name": "a", "edges": [{"from": "b"}]}, {"name": "b", "edges": [{"from": "a"}]}]
    (tmp_path / "g.json").write_text(json.dumps({"format": "clair-graph/1", "nodes": nodes}))
    with pytest.raises(ClairError, match="a → b → a"):
        BeliefGraph.load(tmp_path / "g.json")


def test_a_decimal_with_a_huge_exponent_is_refused_unexpanded():
    with pytest.raises(ClairError, match="`1E-1000` is not a confidence"):
        BeliefGraph().add("a", Decimal("1e-1000"))
