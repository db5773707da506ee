"""`clair explain --document`, for programs and for reasoners."""

import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clair_machine.base.errors import Source
from clair_machine.beliefs.documents.errors import errors_of
from clair_machine.beliefs.documents.exporting import Conclusion, of_conclusions
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.seam import table

PROGRAMS = ["aggregate", "belief", "derive", "diagnosis", "let-undercut", "rebut", "reinstatement", "sensor-fusion"]
TEXTS = st.text(max_size=12) | st.sampled_from(['"', "\\", "b1", "bb2 b1", "A b", "ab", "ab (2)", "\n", "“", "\ud800"])
SOURCES = st.sampled_from(["self", "user", "user:x", "file:a b.csv", "Odd", "", ":", "model:a/b1", 'doc:"']) | TEXTS


def written(conclusions):
    reading = Reading(Source("\n".join(of_conclusions(conclusions, "a\nheading")).encode().decode()))
    return reading, errors_of(reading), warnings_of(reading, has_errors=False)


@st.composite
def conclusions(draw):
    found = []
    for key in range(draw(st.integers(0, 7))):
        premises = draw(st.lists(st.integers(0, key - 1), max_size=3)) if key else []
        confidence = draw(st.sampled_from([Fraction(1), Fraction(1, 2), Fraction(1, 3), Fraction(0)]))
        texts = draw(TEXTS), confidence, draw(SOURCES), premises, draw(st.lists(TEXTS, max_size=2))
        found.append(Conclusion(key, *texts, draw(st.booleans()), draw(TEXTS | st.sampled_from(["B1", "b1_"]))))
    return found


@given(conclusions())
def test_any_conclusions_pass_the_check(found):
    reading, errors, warnings = written(found)
    assert errors == [] and len(reading.beliefs) == max(len(found), 1)
    assert {warning.code for warning in warnings} <= {"above-support"}
    ids = list(reading.beliefs)
    for conclusion, belief in zip(found, reading.beliefs.values(), strict=False):
        assert set(belief.premises) == {ids[key] for key in conclusion.premises}
        assert 0 <= conclusion.confidence - belief.confidence < Fraction(1, 10**12)


def test_texts_stay_what_they_were():
    conclusion = Conclusion("k", 'path("a\\b")', Fraction(3, 4), "file:my data.csv", conditions=['x "y"'])
    (belief,) = written([conclusion])[0].beliefs.values()
    assert (belief.content, belief.conditions, belief.source) == ('path("a\\b")', ('x "y"',), "file:my%20data.csv")


def test_a_reasoner_hands_on_its_conclusions(clair, monkeypatch):
    monkeypatch.setitem(table.LANGUAGES, "counter", table.Entry(".counter", "tests.contract.counter"))
    program = "\n".join(f"inc {name}" for name in "aabcdef")
    text = clair("explain", "--semantics", "counter", "-e", program, "--document").stdout
    assert text.splitlines()[1:3] == ['b1 1.0 L0 @tool "a is 2"', 'b2 1.0 L0 @tool "b is 1"']
    assert json.loads(clair("check", "-", "--json", stdin=text).stdout) == {"beliefs": 6, "errors": [], "warnings": []}


@pytest.mark.parametrize("name", [*(f"{name}.clair" for name in PROGRAMS), "witnesses.graph.json"])
def test_a_program_keeps_its_result(clair, root, name):
    text = clair("explain", root / "examples" / name, "--document").stdout
    assert clair("check", "-", "--strict", stdin=text).exit_code == 0
    held, stated = (
        Fraction(json.loads(clair("explain", file, "--json", stdin=text).stdout)["confidence"])
        for file in (root / "examples" / name, "-")
    )
    assert 0 <= held - stated < Fraction(1, 10**12)


def test_introspection_goes_up_a_level_and_conditions_come_along(clair, root):
    text = clair(
        "explain", "--semantics", "extended", "-e", 'introspect(belief("rain", 0.9, "sky"))', "--document"
    ).stdout
    assert text.splitlines()[1] == 'b1 .9 L0 @ctx:sky "sky: rain"' and "result .81 L1 @tool <b1 " in text
    text = clair("explain", root / "examples/design-decision.clair", "--node", "decide-1", "--document").stdout
    assert '?["assumptionFalse(single-writer)"' in text
    assert clair("check", "-", "--strict", stdin=text).exit_code == 0


def test_a_confidence_out_of_range_is_refused(clair):
    done = clair("explain", "--unchecked", "-e", 'belief(1, 1.5, "a")', "--document")
    assert (done.exit_code, done.stdout) == (2, "") and "only those from 0 to 1" in done.stderr


@pytest.mark.parametrize(
    ("file", "name", "estimated"),
    [
        ("review.beliefs.clair", "b3", "`b4`, `result`"),  # an attacker, and so no premise
        ("review.beliefs.clair", "result", None),
        ("panel.toml", "canary:b2", "`canary:canary_in_trouble`"),
        ("panel.toml", "canary", None),
    ],
)
def test_revising_what_a_tool_computed_is_called_an_estimate(clair, root, file, name, estimated):
    done = clair("revise", root / "examples/release" / file, "--retract", name)
    assert done.exit_code == 0
    assert f"the effect on {estimated} is only an estimate" in done.stderr if estimated else done.stderr == ""


def test_a_conclusion_keeps_its_id_whatever_else_is_concluded():
    names = ['may_ship("v42")', "h1", "", 'p("A")', 'p("a")', 'q("é")', "7up", "x" * 61]
    reading, errors, warnings = written([Conclusion(name, name, Fraction(1), name=name) for name in names])
    assert list(reading.beliefs) == ["may_ship_v42", "h1_", "b1", "b2", "b3", "b4", "b5", "b6"]
    assert errors == warnings == []
