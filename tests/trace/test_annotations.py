import json
from pathlib import Path
from urllib.parse import unquote

import pytest


@pytest.fixture(autouse=True)
def _under_actions(monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)


def annotations(text):
    """Each annotation's properties and message, split as GitHub's runner splits them."""
    found = []
    for line in text.splitlines():
        if line.startswith("::error "):
            properties, _, message = line.removeprefix("::error ").partition("::")
            pairs = (pair.split("=", 1) for pair in properties.split(","))
            found.append({key: unquote(value) for key, value in pairs} | {"message": unquote(message)})
    return found


def places(text):
    return [tuple(filter(None, map(each.get, ("file", "line", "col")))) for each in annotations(text)]


def test_each_failure_is_annotated_on_its_file(suite, monkeypatch):
    suite.record({"g/a.clair": "1", "g/b.clair": "2", "g/c.counter": "inc a", "g/d.clair": "4", "g/same.clair": "5"})
    Path("g/d.clair").unlink()
    suite.write({"g/a.clair": "6", "g/b.clair": "\n  )", "g/c.counter": "inc b", "g/e.clair": "7"})
    expected = [("g/a.clair",), ("g/b.clair", "2", "3"), ("g/c.counter",), ("g/d.trace.jsonl",), ("g/e.clair",)]
    assert places(suite("g").stdout) == expected
    result = suite("g", "--json")
    assert len([*map(json.loads, result.stdout.splitlines())]) == 6 and places(result.stderr) == expected
    monkeypatch.delenv("GITHUB_ACTIONS")
    assert "::" not in suite("g").output


def test_users_text_stays_text(suite):
    name = "a,line=9::%0A.clair"
    suite.record({name: '"50%0A"'})
    suite.write({name: '"::x"'})
    [found] = annotations(suite(".").stdout)
    assert (found.keys(), found["file"]) == ({"file", "title", "message"}, name)
    assert 'golden: "50%0A"\n    now:    "::x"' in found["message"]


def test_a_file_is_named_from_the_root_of_the_repository(suite, monkeypatch, tmp_path):
    suite.write({"project/g/a.clair": "1"})
    monkeypatch.chdir("project")
    for root, file in (tmp_path, "project/g/a.clair"), (tmp_path / "elsewhere", "g/a.clair"):
        monkeypatch.setenv("GITHUB_WORKSPACE", str(root))
        assert places(suite("g").stdout) == [(file,)]


def test_a_notice_is_annotated_only_when_it_fails(suite, clair):
    suite.record({"a.clair": "1"}, "--semantics", "extended")
    suite.write({"b.world.toml": ""})
    assert places(suite(".").stdout) == []
    assert places(suite(".", "--strict").stdout) == [("b.world.toml",), ("a.clair",)]
    assert places(suite("absent").stdout) == [()]
    suite.edit("a.trace.jsonl", "steps", "slip")
    for command in "golden", "conform":
        assert "`slip`" in annotations(clair(command, ".", "--strict").stdout)[-1]["message"]


def test_conform_and_diff_point_at_the_header_of_the_trace(suite, clair):
    good = clair("trace", "-e", "(1, 2).1").stdout
    suite.write({"a": good * 2, "b": good + "\n" + good.replace("fstPair", "sndPair"), "c": good, "d": good + "{]"})
    [found] = annotations(clair("conform", "b", "--json").stderr)
    assert (found["file"], found["line"], found["title"]) == ("b", "5", "clair conform")
    assert "sndPair" in found["message"]
    assert "sndPair" in annotations(clair("diff", "a", "b", "--json").stderr)[0]["message"]
    assert places(clair("diff", "a", "b").stdout) == places(clair("diff", "c", "a").stdout) == [("a", "4")]
    assert places(clair("conform", "d").stdout) == [("d", "4", "2")]
    assert places(clair("conform", "-", stdin=Path("b").read_text()).stdout) == [()]
