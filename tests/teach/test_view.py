"""What `clair view` does short of a browser."""

import pytest

UNDERCUT = "examples/let-undercut.clair"


def test_a_trace_may_come_from_standard_input(clair, scratch):
    done = clair("view", "-", stdin="\n" + clair("trace", UNDERCUT).stdout.replace("\n", "\r\n\r\n"))
    assert done.exit_code == 0
    assert done.stdout.startswith("<!DOCTYPE html>") and "0.95 × (1 − 0.8) = 0.19" in done.stdout


def test_the_page_does_not_tell_where_its_file_was(clair, scratch):
    assert clair("view", scratch / UNDERCUT).stdout == clair("view", UNDERCUT).stdout


def test_namesakes_are_told_apart_by_their_folders(clair, scratch):
    (scratch / "let-undercut.clair").write_text("1")
    assert f'"label":"{UNDERCUT}"' in clair("view", UNDERCUT, "let-undercut.clair").stdout


def test_a_truncated_trace_is_refused_at_its_place_and_leaves_the_old_page(clair, scratch):
    (scratch / "cut.jsonl").write_text("\n\n".join(clair("trace", UNDERCUT).stdout.split("\n")[:2]))
    (scratch / "page.html").write_text("old")
    done = clair("view", "cut.jsonl", "-o", "page.html")
    assert done.exit_code == 2 and "cut.jsonl:3:1: the trace `let-undercut` is truncated" in done.stderr
    assert (scratch / "page.html").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give a FILE"),
        (["-", "-"], "Only one of"),
        (["examples/belief.clair", UNDERCUT, "-o", UNDERCUT], "is an input"),
        ([UNDERCUT, "--max-output", 300], "this page passes the limit of 300"),
    ],
)
def test_refusals(clair, scratch, arguments, message):
    done = clair("view", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_run_that_passes_a_limit_is_shown_that_far(clair):
    done = clair("view", "-e", "let b = belief(1, 0.123) in derive(b, b)", "--max-digits", 5)
    assert done.exit_code == 2 and "--max-digits" in done.stderr
    assert "Too large after 1 step" in done.stdout
