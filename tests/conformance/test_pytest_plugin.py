import subprocess
import sys

import pytest


@pytest.fixture
def project(tmp_path, clair):
    (tmp_path / "goldens/build").mkdir(parents=True)
    for name in ("good", "edited", "orphan", "build/inner"):
        (tmp_path / f"goldens/{name}.clair").write_text("1")
    clair("golden", tmp_path / "goldens", "--update")
    (tmp_path / "goldens/edited.clair").write_text("2")
    (tmp_path / "goldens/orphan.clair").rename(tmp_path / "goldens/new.clair")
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


def test_the_option_names_a_folder_and_k_selects(project):
    assert "1 passed, 5 deselected" in project("--clair-goldens=goldens", "-k", "good").stdout


def test_a_folder_with_nothing_to_compare_is_an_error(project):
    result = project("--clair-goldens=tests")
    assert result.returncode == pytest.ExitCode.USAGE_ERROR and "nothing to compare" in result.stderr


def test_a_project_that_does_not_ask_loads_next_to_nothing(project):
    output = project("-s", ".").stdout
    assert "1 passed in" in output
    loaded = [name for name in output.split() if name.startswith("clair_machine")]
    assert loaded == ["clair_machine", "clair_machine.conformance", "clair_machine.conformance.pytest_plugin"]
