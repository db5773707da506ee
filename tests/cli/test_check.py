import json

import pytest

WARNED = 'undercut(belief(1, 0.8, "a"), belief("why", 0.3, "b"))'


def test_the_type_goes_to_standard_output_and_warnings_to_standard_error(clair):
    done = clair("check", "-e", WARNED)
    assert (done.exit_code, done.stdout) == (0, "Belief<Nat>[0.56] @ 0.24\n")
    assert done.stderr.startswith("warning: <-e>:1:31: ") and "[defeater-not-unit]" in done.stderr


@pytest.mark.parametrize("form", [[], ["--json"], ["--derivation"], ["--latex"]])
def test_the_exit_status_is_the_same_in_every_form(clair, form):
    def status(source, *options):
        return clair("check", "-e", source, *form, *options).exit_code

    assert [status("1", "--strict"), status(WARNED), status(WARNED, "--strict"), status("1 2")] == [0, 0, 1, 1]
    assert status("(1") == status("derive(belief(1, 1/97), belief(1, 1/97))", "--max-digits", 3) == 2


def test_json(clair):
    answer = json.loads(clair("check", "--json", "-e", WARNED).stdout)
    assert answer.pop("warnings")[0].keys() == {"code", "message"}
    assert [each["code"] for each in answer.pop("findings")] == ["defeater-not-unit"]
    assert answer == {"type": {"belief": [{"base": "nat"}, "14/25"]}, "confidence": "6/25"}
    refusal = json.loads(clair("check", "--json", "-e", "1 2").stdout)
    assert refusal["type"] is None and refusal["error"].startswith("<-e>:1:1: rule app")
    extended = clair("check", "--json", "--semantics", "extended", "-e", "1 - 2").stdout
    assert extended == '{"type":"int","confidence":null,"warnings":[]}\n'


def test_many_warnings_are_counted_and_not_all_shown(clair):
    source = "let b = belief(1, 1) in " + "let n = conf(b) in " * 25 + "b"
    done = clair("check", "-e", source)
    assert done.stderr.count("warning: <-e>") == 20 and "and 5 more of this kind" in done.stderr
    assert len(json.loads(clair("check", "--json", "-e", source).stdout)["warnings"]) == 25


def test_a_type_too_large_to_write_is_refused(clair):
    done = clair("check", "-e", "let x = 1 in " + "let x = (x, x) in " * 60 + "x")
    assert (done.exit_code, done.stdout) == (2, "") and "--max-output" in done.stderr
