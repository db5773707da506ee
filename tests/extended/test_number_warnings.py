"""Numbers that do not mean what they seem to keep their meaning, and get a warning."""

import pytest

from clair_machine import evaluate, parse, pretty
from clair_machine.seam.findings import Findings


def heard(text):
    notices = []
    with Findings(notices.append):
        value = pretty(evaluate(parse(text, semantics="extended"), semantics="extended").term, semantics="extended")
    return value, notices


@pytest.mark.parametrize(
    ("text", "value", "column", "advice"),
    [
        ("5--3", "5", 2, "`- -3`"),
        ("(5) --3 + 1", "5", 5, "`- -3`"),
        ("let x = 2 in x--x", "2", 15, "`- -x`"),
        ("5--(1 + 2)", "5", 2, "`- -(…)`"),
        ("1/2", "0", 1, "`0.5` or `ratio(1, 2)`"),
        ("4 + 1 / 3 * 6", "4", 5, "write `ratio(1, 3)`"),
        ("7/2", "3", 1, "`7 / 2`"),
        ("-1/2", "-1", 1, "`-1 / 2`"),
    ],
)
def test_one_warning_at_the_place(text, value, column, advice):
    found, [notice] = heard(text)
    assert (found, notice.origin.column) == (value, column)
    assert advice in notice.hint


@pytest.mark.parametrize(
    "text",
    [
        *(
            "5 -- 3",
            "5--comment",
            "5 --3 apples",
            "5 --3rd",
            "5\n--3",
            '"5--3"',
            "5 -- 4--3",
            "5 /- 4--3 -/",
            "5 --> 3",
        ),
        *("let x = 1 in--2\nx", "5 - -3", "6/2", "7 / 2", "10 * 1/2", "belief(1, 1/2)", "0/2", "false && 1/0 == 0"),
    ],
)
def test_no_warning_on_what_means_what_it_says(text):
    assert heard(text)[1] == []


def test_many_warnings_are_cut_short():
    notices = heard("1/2 + " * 100 + "0")[1]
    assert len(notices) == 21 and "80 more" in notices[-1].message


@pytest.mark.parametrize(("text", "semantics"), [("1/2", "lean"), ("1/2 + nobody", "extended")])
def test_a_reading_that_fails_gives_no_warning(clair, text, semantics):
    done = clair("run", "--semantics", semantics, "-e", text)
    assert done.exit_code == 2 and "rounds down" not in done.stderr


@pytest.mark.parametrize("command", ["run", "step", "check", "trace"])
def test_a_command_warns_once(clair, command):
    assert clair(command, "--semantics", "extended", "-e", "1/2").stderr.count("rounds down") == 1


@pytest.mark.parametrize(
    ("text", "advice"),
    [("1.0 - 0.3", "conf(undercut(belief(()), belief((), c)))"), ("0.5 + 0.5", "oplus(a, b)"), ("0.5 > 0", "`1.0`")],
)
def test_stuck_arithmetic_says_what_works_on_confidences(clair, text, advice):
    done = clair("run", "--semantics", "extended", "-e", text)
    assert done.exit_code == 1 and advice in " ".join(done.output.split())


def test_the_advised_complement_is_right():
    assert heard("let c = 0.3 in conf(undercut(belief(()), belief((), c)))") == ("0.7", [])
