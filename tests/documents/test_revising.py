"""The five queries, revision, and the difference of two documents."""

import json
import shutil
import subprocess
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.documents import chain, web
from clair_machine import ClairError
from clair_machine.documents import Belief, Document

ANALYST = "examples/outage/analyst.clair"
SEEDS, IDS = st.integers(0, 10_000), st.integers(1, 15).map("b{}".format)
NUMBERS = st.integers(0, 20).map(lambda count: Fraction(count, 20))


def values(document):
    return {id: document.confidence(id) for id in document.beliefs}


def by_definition(beliefs, fixed):
    """The formula of the specification, word for word. Premises must come first."""
    now = {}

    def support(belief, numbers):
        product, doubt = 1, 1
        for number in numbers:
            product, doubt = product * number, doubt * (1 - number)
        return {"all": product, "any": 1 - doubt, "min": min(numbers, default=1)}[belief.mode]

    for id, belief in beliefs.items():
        powers = {premise: 1 + (beliefs[premise].level < belief.level) for premise in belief.premises}
        new = [now[premise] ** power for premise, power in powers.items()]
        old = [beliefs[premise].confidence ** power for premise, power in powers.items()]
        pairs = zip(new, old, strict=True) if belief.mode == "all" else [(support(belief, new), support(belief, old))]
        ratio = min((Fraction(above) / below for above, below in pairs if below), default=1)
        now[id] = fixed.get(id, min(belief.confidence * ratio, max(belief.confidence, support(belief, new))))
    return now


@given(SEEDS)
def test_an_unrevised_document_shows_its_stated_numbers(seed):
    document = Document(web(15, seed))
    stated = {id: belief.confidence for id, belief in document.beliefs.items()}
    assert values(document) == stated
    document.retract("b1")
    document.set("b1", stated["b1"])
    assert values(document) == stated


@given(SEEDS, st.dictionaries(IDS, NUMBERS, max_size=3), IDS, NUMBERS, NUMBERS)
def test_revision_follows_the_formula_and_is_monotone(seed, others, id, a, b):
    document = Document(web(15, seed))
    for other, number in others.items():
        document.set(other, number)
    found = []
    for number in (None, *sorted((a, b))):
        document.retract(id) if number is None else document.set(id, number)
        found.append(values(document))
        assert found[-1] == by_definition(document.beliefs, others | {id: number or 0})
    assert all(0 <= found[0][each] <= found[1][each] <= found[2][each] <= 1 for each in document.beliefs)


@given(SEEDS, IDS, NUMBERS, st.sampled_from(["support", "undercut", "rebut"]), st.text(min_size=1, max_size=4))
def test_the_revised_document_states_the_new_numbers(seed, id, number, kind, name):
    document = Document(web(15, seed))
    document.set(id, number)
    document.add_evidence("b9", name, "1/3", kind)
    again = Document(document.text())
    assert again.errors == [] and len(again.beliefs) == 16
    assert all(0 <= value - again.confidence(id) < Fraction(1, 10**12) for id, value in values(document).items())


def test_a_shared_ancestor_counts_once():
    document = Document('a .8 @ctx "1"\nb .8 @self <a "2"\nc .8 @self <a "3"\nd .6 @self <b,c "4"')
    assert document.set("a", ".4")[-1] == ("d", Fraction(3, 5), Fraction(3, 10))


def test_the_five_queries(clair, scratch):
    found = json.loads(clair("explain", ANALYST, "--node", "b7", "--json").stdout)
    assert {"confidence", "result", "claim", "nodes", "sources", "counted_twice", "failed"} < found.keys()
    assert (found["why"], found["assumptions"], found["dependents"]) == (["b1", "b2", "b4"], ["b1"], [])
    assert found["alternatives"] == [
        {"id": "b8", "confidence": "3/4", "gap": "-2/5"},
        {"id": "b6", "confidence": "1/5", "gap": "3/20"},
    ]
    assert found["reconsider"] == [{"condition": "the log's clock is off", "owner": "b4"}]
    answers = Document.load(ANALYST).explain("b5")
    assert (found["weakest"], answers.weakest, answers.dependents) == ("b7", "b5", ["b9", "b10"])
    assert Document('a .5 @self <b "x"\nb .5 @self "y"\nc .5 @self "z"').explain("b")[3:] == ([], [], "b")


def test_each_ancestor_is_drawn_once_and_texts_stay_text(clair):
    text = 'a .9 @ctx "\x1b[2J &amp; \\" \\\\n"\nb .9 @self <a "two"\nc .9 @self <(a ∨ b) "three"'
    shown = clair("explain", "-e", text).stdout
    assert "\x1b" not in shown and shown.count("a: 0.9") == 2 and "a: 0.9, as above" in shown
    assert "a comes into c twice" in shown
    if shutil.which("dot"):
        graph = clair("explain", "-e", text, "--dot").stdout
        drawn = subprocess.run(["dot", "-Tsvg"], input=graph, capture_output=True, text=True, check=True).stdout
        assert "&amp;amp; &quot; \\n" in drawn


def test_a_long_chain_is_explained_and_revised(clair):
    assert "b1: 1 " in clair("explain", "-", stdin=chain(3000)).stdout
    assert json.loads(clair("revise", "-", "--set", "b1=.5", "--json", stdin=chain(3000)).stdout)["after"] == "9/20"


def test_the_json_of_a_revision_is_that_of_programs(clair, scratch):
    done = clair("revise", ANALYST, "--condition", "the rollback does not help", "--support", "b10", "x=.5", "--json")
    answer = json.loads(done.stdout)
    assert [each["code"] for each in answer.pop("findings")] == ["above-support"]
    assert answer == {
        "before": "9/10",
        "after": "1/2",
        "changed": [
            {"name": "b9", "before": "19/20", "after": None},
            {"name": "b10", "before": "9/10", "after": "1/2"},
            {"name": "x", "before": None, "after": "1/2"},
        ],
    }
    by_source, by_id = (clair("revise", ANALYST, "--retract", name).stdout for name in ("@file:db.log", "b4"))
    assert by_source == by_id and "b10  0.9 → 0 " in by_id


def test_saving_changes_only_the_numbers(clair, scratch):
    clair("revise", ANALYST, "--retract", "b9", "--save", "out.clair")
    old, new = ((scratch / name).read_text().splitlines() for name in (ANALYST, "out.clair"))
    assert new[:-2] == old[:-2] and new[-2] == old[-2].replace(".95", "0.0") + "  ; retracted, was .95"


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (("--retract", "b11"), "did you mean `b1`"),
        (("--retract", "@file:db.lg"), "did you mean `@file:db.log`"),
        (("--condition", "the logs clock is off"), "did you mean `the log's clock is off`"),
        (("--set", "b4=.5", "--condition", "the log's clock is off"), "both set and retracted"),
        (("--set", "b4=2"), "outside [0, 1]"),
    ],
)
def test_a_bad_revision_is_refused_and_nothing_is_written(clair, scratch, arguments, told):
    done = clair("revise", ANALYST, *arguments, "--save", "out.clair")
    assert done.exit_code == 2 and told in done.stderr and not (scratch / "out.clair").exists()


def test_errors_keep_a_document_from_being_queried_and_skipped_text_is_told(clair):
    done = clair("explain", "-e", 'a .5 @self <a "x"\nb 2 @self "y"')
    assert done.exit_code == 2 and "[cycle]" in done.stderr and "one of 2 errors" in done.stderr
    assert "left out" in clair("explain", "-e", 'a .5 @self "x"\n...').stderr
    with pytest.raises(ClairError, match="rests on itself"):
        Document('a .5 @self <a "x"').confidence("a")


@pytest.mark.parametrize("change", [{"id": "B"}, {"confidence": "1/3"}, {"content": "a\nb"}, {"source": "a b"}])
def test_the_library_refuses_a_belief_that_no_line_can_state(change):
    with pytest.raises(ClairError, match="no line of a document"):
        Document.of([Belief("b1", Fraction(1), "x")._replace(**change)])


def test_diff_tells_what_came_went_and_changed(clair, scratch):
    (scratch / "a.clair").write_text('a .9 @ctx "1"\nb .9 @ctx "2"\nc .8 @self <a,b "3"\nd .5 @self <c "4"')
    later = '; a comment\nb 0.90 @ctx "2"\nc .8 @self <b <a "3"\na .7 L0 @user "1"\ne .5 @self <c "4"'
    done = clair("diff", "a.clair", "-", stdin=later)
    assert done.exit_code == 1 and done.stdout.splitlines() == [
        '- d .5 L0 @self <c "4"',
        '+ e .5 L0 @self <c "4"  ; d said this before',
        '~ a "1"',
        "    confidence: 0.9 → 0.7",
        "    source: @ctx → @user",
        "1 came, 1 went, 1 changed, 2 stayed",
    ]
    changed = json.loads(clair("diff", "a.clair", "-", "--json", stdin=later).stdout)["changed"]
    assert [each["after"] for each in changed] == [{"confidence": "7/10", "source": "user"}]
    assert clair("diff", "a.clair", "a.clair").exit_code == 0
    assert "[syntax]" in clair("diff", "a.clair", "-", stdin=later + "\nf .5").stderr
    assert "is no belief document" in clair("diff", "a.clair", "examples/belief.trace.jsonl").stderr
