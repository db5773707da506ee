import subprocess
import sys
from xml.etree import ElementTree

import pytest


@pytest.fixture
def project(tmp_path, clair):
    (tmp_path / "goldens/build").mkdir(parents=True)
    for name in ("good", "edited", "orphan", "build/inner"):
        (tmp_path / f"goldens/{name}.clair").write_text("1")
    clair("golden", tmp_path / "goldens", "--update")
    (tmp_path / "goldens/edited.clair").write_text("2")
    (tmp_path / "goldens/orphan.clair").unlink()
    (tmp_path / "goldens/new.clair").write_text("3")
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/test_own.py").write_text("import sys\ndef test_own(): print(*sorted(sys.modules))")

    def run(*arguments, ini=""):
        (tmp_path / "pytest.ini").write_text(f"[pytest]\ntestpaths = tests\n{ini}")
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


def test_each_golden_is_a_test_also_under_xdist(project):
    output = project("-n", "2", ini="clair_goldens = goldens").stdout
    assert "3 failed, 3 passed" in output
    assert all(told in output for told in ("edited: diverges at step 0", "has no golden", "has no program"))
    assert "goldens --update`" in output and "goldens --update --prune`" in output


def test_a_file_that_may_be_another_tools_is_a_notice_and_no_failure(project, tmp_path):
    (tmp_path / "goldens/mail.ftl").write_text("Dear ${name},")
    result = project("--clair-goldens=goldens")
    assert "3 failed, 3 passed" in result.stdout and "mail.ftl" in result.stdout + result.stderr


def test_a_renamed_program_is_one_failure(project, tmp_path):
    (tmp_path / "goldens/new.clair").write_text("1")
    output = project("--clair-goldens=goldens").stdout
    assert "2 failed, 3 passed" in output and "new.clair was renamed, and its golden is still" in output


def test_the_option_names_a_folder_and_k_selects(project):
    assert "1 passed, 5 deselected" in project("--clair-goldens=goldens", "-k", "good").stdout


def test_a_folder_with_nothing_to_compare_is_an_error(project):
    result = project("--clair-goldens=tests")
    assert result.returncode == pytest.ExitCode.USAGE_ERROR and "nothing to compare" in result.stderr


def test_ignore_holds_for_a_folder_that_pytest_would_not_enter(project, tmp_path):
    ini = "clair_goldens = goldens"
    assert "build/inner" in project("--co", ini=ini).stdout
    for option in "--ignore=goldens/build", "--ignore-glob=*/build":
        listed = project("--co", option, ini=ini).stdout
        assert "good.clair" in listed and "inner" not in listed
    assert "1 passed in" in project("--ignore=goldens/build", ini="clair_goldens = goldens/build").stdout


def test_goldens_beneath_build_are_found_but_their_neighbours_are_not(project, tmp_path):
    (tmp_path / "build").mkdir()
    (tmp_path / "goldens/build").rename(tmp_path / "build/goldens")
    (tmp_path / "build/test_copy.py").write_text("def test_copy(): assert False")
    assert "2 passed in" in project(".", ini="clair_goldens = build/goldens").stdout


def test_links_are_followed_once(project, tmp_path):
    (tmp_path / "suite").mkdir()
    for name, target in ("linked", "../goldens/build"), ("loop", "."), ("again", "."):
        (tmp_path / "suite" / name).symlink_to(target)
    assert "2 passed in" in project(ini="clair_goldens = suite\nclair_strict = true").stdout


def test_a_notice_is_told_once_and_fails_only_if_strict(project, tmp_path, clair):
    (tmp_path / "suite").mkdir()
    for name in "ab":
        (tmp_path / f"suite/{name}.clair").write_text("1")
    clair("golden", tmp_path / "suite", "--update", "--semantics", "extended")
    lenient = project("-n", "2", "-W", "error", ini="clair_goldens = suite")
    assert lenient.returncode == 0 and lenient.stdout.count("[semantics-from-golden]") == 2
    strict = project("--clair-strict", ini="clair_goldens = suite")
    assert strict.returncode == 1 and "2 failed, 1 passed" in strict.stdout


def junit_cases(path):
    return {case.get("classname"): case for case in ElementTree.parse(path).iter("testcase")}


@pytest.mark.parametrize("workers", ["0", "2"])
def test_whatever_fails_the_run_is_a_failed_test(project, tmp_path, workers):
    folder = tmp_path / "goldens/build"
    (folder / "pets.ar").write_text("fact cat(tom);")
    (folder / "lost.world.toml").write_text("")
    (folder / "lost.answers.json").write_text("{}")
    (folder / "gone").symlink_to("nowhere")
    (folder / "up").symlink_to("..")
    result = project("-n", workers, "--junitxml=x.xml", ini="clair_goldens = goldens/build\nclair_strict = true")
    assert result.returncode == 1 and "4 failed, 2 passed" in result.stdout
    failed = {name for name, case in junit_cases(tmp_path / "x.xml").items() if case.find("failure") is not None}
    assert failed == {f"goldens.build.{name}" for name in ("pets.ar", "lost.world.toml", "gone", "up")}
    codes = {each.get("name") for each in ElementTree.parse(tmp_path / "x.xml").find("testsuite/properties")}
    assert codes == {"no-golden", "stray-world", "stray-input", "link-skipped"}


def test_a_file_with_no_golden_can_be_run_alone(project, tmp_path):
    (tmp_path / "goldens/build/pets.ar").write_text("fact cat(tom);")
    result = project("goldens/build/pets.ar::golden", ini="clair_goldens = goldens\nclair_strict = true")
    assert result.returncode == 1 and "1 failed in" in result.stdout


def test_a_finding_of_a_run_is_shown_and_fails_only_if_all_do(project, tmp_path, clair):
    (tmp_path / "suite").mkdir()
    (tmp_path / "suite/t.ftl").write_text(
        "Signature. A set is a notion. Signature. 0 is a set.\nAxiom. 0 is not a set. Lemma. 0 != 0.\n"
    )
    clair("golden", tmp_path / "suite", "--update")
    shown = project("-n", "2", "--junitxml=x.xml", ini="clair_goldens = suite\nclair_strict = true")
    assert shown.returncode == 0 and "t.ftl:2: the axioms and definitions prove a contradiction" in shown.stdout
    [finding] = junit_cases(tmp_path / "x.xml")["suite.t.ftl"].iter("property")
    assert finding.get("name") == "contradiction" and "t.ftl:2:" in finding.get("value")
    for options, ini in ([], "clair_strict_all = true"), (["--clair-strict-all"], ""):
        assert "1 failed, 1 passed" in project(*options, ini=f"clair_goldens = suite\n{ini}").stdout


def test_a_project_that_does_not_ask_loads_next_to_nothing(project):
    output = project("-s", ".").stdout
    assert "1 passed in" in output
    loaded = [name for name in output.split() if name.startswith("clair_machine")]
    light = ["", ".base", ".base.displayable", ".conformance", ".conformance.pytest_plugin"]
    assert loaded == [f"clair_machine{name}" for name in light]
