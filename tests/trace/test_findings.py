"""Findings reach every output of `golden`, `conform` and `diff`, and fail only where they are asked to."""

import tracemalloc
from xml.etree import ElementTree

import pytest

from clair_machine.conformance.digest import Digest, Strictness
from clair_machine.seam.findings import Code, Severity, place_in

CONTRADICTION = "Signature. A set is a notion. Signature. 0 is a set.\nAxiom. 0 is not a set. Lemma. 0 != 0.\n"
COLOUR = 'hypo h { if (colour == "red") cnf 0.9; } print lazy h;'


@pytest.mark.parametrize(
    ("files", "code", "status"),
    [
        ({"a.clair": "#semantics extended\n1 / 3"}, "rounded-fraction", 1),
        ({"a.ar": "derive q(x) :- p(x);"}, "empty-relation", 1),
        ({"a.plain": COLOUR, "a.answers.json": '{"colour": "red", "hue": 1}'}, "stray-answer", 1),
        ({"a.plain": COLOUR, "a.answers.json": "{}"}, "missing-answer", 1),
        ({"a.plain": COLOUR, "a.answers.json": '{"colour": "Red"}'}, "untested-answer", 1),
        ({"a.ftl": "# nothing"}, "empty-text", 1),
        ({"a.ftl": CONTRADICTION}, "contradiction", 0),
    ],
)
def test_strict_fails_on_what_it_failed_on_in_the_release(suite, clair, json_lines, files, code, status):
    suite.write(files)
    for options in ["--update"], []:
        result = suite(".", "--strict", "--json", *options)
        [verdict] = json_lines(result.stdout)
        assert (result.exit_code, verdict["ok"]) == (status, status == 0)
        assert [(each["code"], each["file"]) for each in verdict["findings"]] == [(code, next(iter(files)))]
        assert result.stderr.count(f"[{code}]") == 1
    assert (suite(".").exit_code, suite(".", "--strict-all").exit_code) == (0, 1)
    assert clair("conform", ".", "--strict").exit_code == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_finding_of_a_run_has_its_place_in_every_output(suite, clair, json_lines, jobs):
    suite.record({"<a>.ftl": CONTRADICTION, "b.clair": "1"})
    suite.write({"<a>.ftl": "# moved\n" + CONTRADICTION})
    for command, file, line in ("golden", "<a>.ftl", 3), ("conform", "<a>.ftl.trace.jsonl", 1):
        result = clair(command, ".", "--json", "--junit", "x.xml", "--jobs", jobs)
        first, second = json_lines(result.stdout)
        [finding] = first["findings"]
        assert (finding["code"], finding["file"], finding["line"]) == ("contradiction", file, line)
        assert result.exit_code == 0 and "findings" not in second
        assert result.stderr.startswith(f"warning: {file}:{line}:")
        assert ElementTree.parse("x.xml").find(".//testcase/system-err").text + "\n" == result.stderr


def test_diff_lists_the_findings_of_both_sides(suite, clair, json_lines):
    trace = clair("trace", "-e", "1").stdout
    suite.write({"a": trace.replace("fuel", "feul"), "b": trace.replace("steps", "stops")})
    [verdict] = json_lines(clair("diff", "a", "b", "--json").stdout)
    assert [(each["file"], each["line"]) for each in verdict["findings"]] == [("a", 1), ("b", 2)]


def test_a_finding_about_a_file_reaches_json_and_junit(suite, json_lines):
    suite.record({"a.clair": "1"})
    suite.write({"b.ar": "fact cat(tom);"})
    for options, ok, place in ([], True, "testsuite/system-err"), (["--strict"], False, ".//failure"):
        first, _ = json_lines(suite(".", "--json", "--junit", "x.xml", *options).stdout)
        assert (first["name"], first["ok"], first["findings"][0]["code"]) == ("b.ar", ok, "no-golden")
        assert "b.ar: this file has no golden" in ElementTree.parse("x.xml").find(place).text


def test_a_note_never_fails():
    note = Code("note", severity=Severity.NOTE, fails_goldens=True).finding("")
    warning = Code("warning").finding("")
    assert [each.objections([note, warning]) for each in Strictness] == [[], [], [warning]]


def test_a_digest_does_not_grow():
    code = Code("many")
    tracemalloc.start()
    digest = Digest(code.finding("again", place_in("file", line)) for line in range(1, 20_001))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 100_000 and str(digest).endswith("and 19,995 more of this kind [many]")
