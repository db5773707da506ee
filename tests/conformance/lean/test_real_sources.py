"""Run when CLAIR_LEAN_DIR names a copy of the formalization."""

import re
import shutil

import pytest
from hypothesis import given

from clair_machine import step, strategies
from clair_machine.conformance.lean.formalization import load


@pytest.fixture(scope="module")
def lean(real_sources):
    return load(real_sources)


def test_the_vectors(clair, real_sources, root):
    extracted = clair("lean", "extract", real_sources, root / "traces/vectors")
    assert (extracted.exit_code, clair("conform", "-", stdin=extracted.stdout).exit_code) == (0, 0)


@given(term=strategies.terms())
def test_generated_terms(lean, term):
    taken = step(term)
    assert (lean.step(term), lean.is_value(term)) == (taken and taken.term, term.is_value)


@pytest.mark.parametrize(
    ("file", "pattern", "edited", "program", "diverges_at"),
    [
        ("Semantics/Eval", r"(?<=\(1 )-", "+", 'let d = belief((), 0.3, "d") in undercut(belief(1, 0.8), d)', 2),
        ("Semantics/Eval", r"(?<=then 1/)2", "3", "rebut(introspect(belief(1, 0)), introspect(belief(2, 0)))", 3),
        ("Syntax/Subst", r"(?<=\(n - )1", "0", "(λx:Nat. #5) 1", 1),
        ("Syntax/Expr", r'(?<=s!"axio)m', "n", 'just(introspect(belief(1, 1, "a")))', 2),
    ],
)
def test_one_changed_character_shows_at_its_step(
    clair, json_lines, real_sources, tmp_path, file, pattern, edited, program, diverges_at
):
    source = shutil.copytree(real_sources, tmp_path / "CLAIR") / f"{file}.lean"
    text, edits = re.subn(pattern, edited, source.read_text("utf-8"))
    source.write_text(text, "utf-8")
    extracted = clair("lean", "extract", tmp_path, "-e", program).stdout
    assert (edits, json_lines(clair("conform", "--json", "-", stdin=extracted).stdout)[0]["step"]) == (1, diverges_at)
