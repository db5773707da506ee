"""Graphs that are built by hand."""

from decimal import Decimal
from fractions import Fraction as F
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clair_machine import BeliefGraph, ClairError
from clair_machine.beliefs import network

confidences = st.sampled_from([F(twelfths, 12) for twelfths in range(13)])


def built(nodes, edges=()):
    graph = BeliefGraph()
    for name, confidence in nodes.items():
        graph.add(name, confidence)
    for edge in edges:
        graph.link(*edge)
    return graph


@st.composite
def plans(draw, kinds=("support", "undercut", "rebut")):
    """Nodes and edges. `n0` is a source, and edges lead only to later nodes."""
    count = draw(st.integers(2, 8))
    nodes = {f"n{at}": draw(confidences | st.none() if at else confidences) for at in range(count)}
    ends = st.sampled_from(list(combinations(range(count), 2)))
    edges = draw(st.lists(st.tuples(ends, st.sampled_from(kinds), confidences), max_size=12))
    return nodes, [(f"n{origin}", f"n{target}", kind, weight) for (origin, target), kind, weight in edges]


def values(graph):
    return {name: graph.confidence(name) for name in graph}


def test_the_three_passes():
    graph = built(
        {"for": "0.8", "doubt": "0.5", "against": "0.4", "claim": "0.5"},
        [
            ("against", "claim", "rebut", "0.5"),
            ("doubt", "claim", "undercut", "0.2"),
            ("for", "claim", "support", "0.5"),
        ],
    )
    supported = F(1, 2) + F(2, 5) - F(1, 5)
    weakened = supported * (1 - F(1, 10))
    assert (graph.result, graph.confidence()) == ("claim", weakened / (weakened + F(1, 5)))


def test_a_weakened_attacker_reinstates_its_target():
    graph = built({"claim": "0.9", "doubt": "0.8", "answer": "0.75"}, [("doubt", "claim", "undercut")])
    assert graph.confidence("claim") == F("0.18")
    graph.link("answer", "doubt", "undercut")
    assert graph.confidence("claim") == F("0.72")


def test_a_retracted_rebutter_is_no_rebutter_at_zero():
    graph = built({"claim": "0.6", "against": "0.2"}, [("against", "claim", "rebut")])
    assert graph.set("against", 0) == [("against", F("0.2"), 0), ("claim", F("0.75"), 1)]
    assert graph.retract("against") == [("against", 0, None), ("claim", 1, F("0.6"))]
    graph.set("claim", 0)
    graph.set("against", 0)
    assert graph.confidence("claim") == F(1, 2)


@given(plans(), confidences)
def test_what_does_not_rest_on_a_change_is_neither_altered_nor_recomputed(plan, confidence):
    nodes, edges = plan
    graph = built(nodes, edges)
    before, resting = values(graph), {"n0"}
    for origin, target, *_ in sorted(edges):
        resting |= {target} if origin in resting else set()
    computed, value_of = [], network.value_of
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(network, "value_of", lambda node, *rest: computed.append(node.name) or value_of(node, *rest))
        changes = graph.set("n0", confidence)
        after = values(graph)
    assert sorted(computed) == sorted(resting)
    assert after == values(built(nodes | {"n0": confidence}, edges))
    assert {change.name for change in changes} == {name for name in nodes if before[name] != after[name]} <= resting


@given(plans(), confidences, confidences, st.data())
def test_more_support_never_lowers_a_node(plan, confidence, weight, data):
    graph, target = built(*plan), data.draw(st.sampled_from(sorted(plan[0])))
    before = graph.confidence(target)
    graph.add_evidence(target, "more", confidence, weight=weight)
    assert graph.confidence(target) >= before


@given(plans(), confidences, confidences, st.data())
def test_two_undercuts_equal_one_by_their_oplus(plan, first, second, data):
    twice, once, target = built(*plan), built(*plan), data.draw(st.sampled_from(sorted(plan[0])))
    twice.add_evidence(target, "first", first, "undercut")
    twice.add_evidence(target, "second", second, "undercut")
    once.add_evidence(target, "both", first + second - first * second, "undercut")
    assert [twice.confidence(name) for name in plan[0]] == [once.confidence(name) for name in plan[0]]


@given(plans(kinds=("support", "undercut")))
def test_a_node_with_no_rebutter_is_not_rebutted(plan):
    nodes, edges = plan
    graph = built(nodes, edges)
    for name, own in nodes.items():
        left = {"support": 1 - (own or 0), "undercut": 1}
        for origin, target, kind, weight in edges:
            left[kind] *= 1 - graph.confidence(origin) * weight * (target == name)
        assert graph.confidence(name) == (1 - left["support"]) * left["undercut"]


@given(plans())
def test_a_graph_comes_back_from_its_file(tmp_path_factory, plan):
    graph, path = built(*plan), tmp_path_factory.getbasetemp() / "graph.json"
    graph.add_evidence("result", "n0", "0.3", "rebut", "0.5")
    graph.retract("n0")
    graph.save(path)
    loaded = BeliefGraph.load(path)
    assert (values(loaded), loaded.result, loaded.sources) == (values(graph), graph.result, graph.sources)
    assert sorted(loaded.set("n0", "0.5")) == sorted(graph.set("n0", "0.5"))


@pytest.mark.parametrize(("origin", "target", "path"), [("c", "a", "c → a → b → c"), ("b", "b", "b → b")])
def test_a_cycle_is_refused_with_its_path_and_changes_nothing(origin, target, path, tmp_path):
    graph = built({"a": "0.5", "b": None, "c": "0.1"}, [("a", "b"), ("b", "c", "undercut")])
    graph.save(tmp_path / "before.json")
    with pytest.raises(ClairError, match=f"cycle: {path}\n"):
        graph.link(origin, target)
    graph.save(tmp_path / "after.json")
    assert (tmp_path / "before.json").read_text() == (tmp_path / "after.json").read_text()
    assert graph.set("a", 1)[-1] == ("c", F("0.05"), 0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda graph: graph.add("new", 0.9), "a float is not exact"),
        (lambda graph: graph.add("new", "0,9"), "decimal comma"),
        (lambda graph: graph.add("new", "1/0"), "divides by zero"),
        (lambda graph: graph.add("new", Decimal("1.5")), "outside"),
        (lambda graph: graph.add("sensor", 1), "already"),
        (lambda graph: graph.add(""), "needs a name"),
        (lambda graph: graph.link("sensor", "clam"), "did you mean `claim`"),
        (lambda graph: graph.link("sensor", "claim", "undercuts"), "did you mean `undercut`"),
        (lambda graph: graph.link("sensor", "claim", weight=2), "the weight 2 is outside"),
        (lambda graph: graph.set("censor", 1), "did you mean `sensor`"),
        (lambda graph: graph.add_evidence("claim", "new", "-1/2"), "outside"),
        (lambda graph: BeliefGraph().confidence(), "no nodes"),
    ],
)
def test_bad_calls_are_refused(call, words):
    graph = built({"sensor": "0.5", "claim": None}, [("sensor", "claim")])
    with pytest.raises(ClairError, match=words):
        call(graph)
    assert values(graph) == {"sensor": F(1, 2), "claim": F(1, 2)}


def test_depth_is_no_obstacle(clair, tmp_path):
    names = [f"n{at}" for at in range(5000)]
    graph = built(dict.fromkeys(names) | {"n0": "0.5"}, pairwise(names))
    assert len(graph.set("n0", "0.25")) == 5000
    with pytest.raises(ClairError, match=r"\(4,981 more\)"):
        graph.link("n4999", "n0")
    graph.save(tmp_path / "deep.json")
    lines = clair("explain", tmp_path / "deep.json").stdout.splitlines()
    assert max(map(len, lines)) <= 80 and sum("n0: 0.25" in line for line in lines) == 1
