"""A file that a program reads stands for that program."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from clair_machine.seam import table

FLU = "hypo flu { if fever cnf 0.9; } print lazy flu;"


def reading(file):
    return f'rel P(name: String) from "{file}"; derive q(x) :- P(x);'


def verdicts(result):
    return {line["name"]: line["ok"] for line in map(json.loads, result.stdout.splitlines())}


@pytest.fixture
def project(suite):
    """Two programs share data/p.csv, and a third reads another file of that name."""
    suite.write({"data/p.csv": "name\nann\n", "other/p.csv": "name\nann\n", "flu.answers.json": '{"fever": true}'})
    programs = {"a.ar": reading("data/p.csv"), "x/y/b.ar": reading("../../data/p.csv"), "other/c.ar": reading("p.csv")}
    suite.record(programs | {"flu.plain": FLU, "one.clair": "1 -- see README.md"})
    suite.write({"README.md": ""})
    return suite


def test_an_answers_file_stands_for_its_program(project):
    assert project("flu.answers.json", "--strict-all").stdout == "1 golden checked: no difference\n"
    project.write({"flu.answers.json": '{"fever": false}'})
    result = project("flu.answers.json", "one.clair")
    assert result.exit_code == 1 and result.stdout.endswith("2 goldens checked: 1 different\n")
    assert "fever: was true, now false" in result.stdout
    Path("flu.answers.json").unlink()
    assert "flu.plain: this program has no world file" in project("flu.answers.json").stderr
    Path("flu.plain").unlink()
    assert "1 orphaned" in project("flu.answers.json").stdout


def test_a_csv_file_stands_for_every_program_that_reads_it(project):
    project.write({"data/p.csv": "name\nbob\n"})
    assert verdicts(project("data/p.csv", "a.ar", "--json")) == {"a.ar": False, "x/y/b.ar": False}
    before = project.files()
    assert project(Path("data/p.csv").absolute(), "--update").exit_code == 0
    assert project.changed_since(before) == {"a.ar.trace.jsonl", "x/y/b.ar.trace.jsonl"}


def test_programs_are_looked_for_beside_the_file_and_below_the_current_folder(project, monkeypatch):
    monkeypatch.chdir("x")
    assert verdicts(project("../other/p.csv", "../data/p.csv", "--json")) == {"../other/c.ar": True, "y/b.ar": True}


@pytest.mark.parametrize("damage", ["deleted", "folder deleted", "other header", "program broken"])
def test_a_program_that_no_longer_reads_is_found(project, damage):
    if damage == "deleted":
        Path("data/p.csv").unlink()
    elif damage == "folder deleted":
        shutil.rmtree("data")
    elif damage == "other header":
        project.write({"data/p.csv": "nom\nann\n"})
    else:
        project.edit("a.ar", "rel", "rubbish")
    project.write({"mail.ftl": "Dear ${name}, see data/p.csv"})
    result = project("data/p.csv", "--json")
    assert result.exit_code == 2 and verdicts(result) == {"a.ar": False, "x/y/b.ar": damage == "program broken"}


def test_a_file_is_known_under_its_other_names(project):
    project.write({"shared.json": '{"fever": true}'})
    Path("flu.answers.json").unlink()
    Path("flu.answers.json").symlink_to("shared.json")
    Path("other/p.csv").rename('other/o"k.txt')
    Path("other/p.csv").symlink_to('o"k.txt')
    project.record({"other/d.ar": reading(r"o\"k.txt")})
    result = project("shared.json", 'other/o"k.txt', "--json", "--strict-all")
    assert verdicts(result) == dict.fromkeys(["flu.plain", "other/c.ar", "other/d.ar"], True)


def test_only_a_program_that_mentions_a_file_is_parsed_for_it(project, monkeypatch):
    parsed, read = [], table.read
    monkeypatch.setattr(table, "read", lambda source, options: parsed.append(source.name) or read(source, options))
    result = project("flu.plain", "README.md")
    assert parsed == ["one.clair"] and "README.md: this is no program or golden" in result.stderr
    assert (result.exit_code, result.stdout) == (0, "1 golden checked: no difference\n")


def test_an_absent_file_is_an_error_that_hides_no_result(project):
    project.write({"one.clair": "2"})
    result = project("gone.md", "one.clair", "old/gone.clair", "--junit", "x.xml")
    assert result.exit_code == 2 and "1 golden checked: 1 different" in result.stdout
    assert "cannot read gone.md" in result.stderr and "cannot read the folder old" in result.stderr
    assert ElementTree.parse("x.xml").getroot().attrib == {"tests": "2", "failures": "1", "errors": "1"}


def test_an_answers_file_with_no_program_is_a_finding(project):
    project.write({"other/flue.answers.json": "{}"})
    told = "other/flue.answers.json: there is no other/flue.plain, so this file was not used"
    for arguments, status in [
        (["other", "--strict"], 0),
        (["other", "--strict-all"], 1),
        (["one.clair", "other/flue.answers.json"], 0),
        (["one.clair", "other/flue.answers.json", "--strict"], 1),
    ]:
        result = project(*arguments)
        assert result.exit_code == status and told in result.stderr
