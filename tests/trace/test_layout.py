"""Comments, blank lines and spacing make no difference to a golden."""

from pathlib import Path

import pytest

TEXT = """[number/-s]
Signature Numbers.  A number is a notion.
Let m,n denote numbers.
Signature Zero. 0 is a number.
Signature Evenness.  n is even is an atom.
Axiom Start.  0 is even.
Theorem T. There exists an even number.
"""
PROGRAMS = {
    "a.ftl": (TEXT, "#"),
    "failing.ftl": (TEXT.replace("Axiom Start.", "Lemma Start."), "#"),
    "a.ar": ("fact age(ann, 30); fact age(bob, 50);\nderive old(p) :- age(p, n), n > 40, not age(p, 7);\n", "//"),
    "a.plain": ("hypo flu(-0.2, 0.7) { if uand(cough, (age > 65)) cnf 0.6; }\nprint lazy flu;\n", "//"),
}
EDITS = {
    "a comment above": lambda text, mark: f"{mark} a comment\n{text}",
    "comments within": lambda text, mark: text.replace(" ", f" {mark} why?\n"),
    "blank lines": lambda text, _: text.replace("\n", "\r\n\r\n"),
    "one line": lambda text, _: text.replace("\n", " "),
    "more space": lambda text, _: text.replace(",", " ,\t").replace("(", "( "),
    "less space": lambda text, _: text.replace(", ", ",").replace(" > ", ">").replace("  ", " "),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_layout_changes_no_verdict_and_no_golden(suite, name):
    text, mark = PROGRAMS[name]
    suite.write({"a.answers.json": '{"cough": true, "age": 70}'} if name == "a.plain" else {})
    suite.record({name: text})
    golden = Path(f"{name}.trace.jsonl").read_bytes()
    for what, edit in EDITS.items():
        suite.write({name: edit(text, mark)})
        assert suite(".", "--update", "--strict-all").stdout == "1 golden checked: no difference\n", what
    assert Path(f"{name}.trace.jsonl").read_bytes() == golden
    Path(name).rename(f"new-{name}")
    assert suite(".").stdout.endswith("1 golden checked: 1 renamed\n")


def test_an_edit_is_shown_and_not_the_comment_above_it(suite):
    suite.record({"a.ftl": TEXT})
    suite.write({"a.ftl": "# a comment\n" + TEXT.replace("Axiom", "Lemma")})
    result = suite(".")
    assert result.exit_code == 1
    assert '(line 7)\n      golden: "Axiom Start.  0 is even."\n      now:    "Lemma Start.' in result.stdout


def test_a_sentence_that_is_commented_out_counts(suite):
    suite.record({"a.ftl": TEXT})
    suite.edit("a.ftl", "Theorem", "# Theorem")
    assert "now:    the text has ended" in suite(".").stdout


def test_a_space_that_changes_a_formula_counts(suite):
    suite.record({"a.ftl": TEXT + "Signature. m+n is a number.\n"})
    suite.edit("a.ftl", "m+n", "m + n")
    assert 'now:    "Signature. m + n is a number."' in suite(".").stdout


def test_a_wrong_line_in_a_golden_is_still_a_difference(suite):
    suite.record({"a.ftl": TEXT})
    suite.write({"a.ftl": "# a comment\n" + TEXT})
    suite.edit("a.ftl.trace.jsonl", '"line":2', '"line":3')
    assert "a.ftl: diverges at step 1" in suite(".").stdout
