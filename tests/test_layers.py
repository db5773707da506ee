"""What `lint-imports` cannot see: imports by name, and what a run loads."""

import re
import subprocess
import sys


def test_only_the_table_of_languages_imports_by_name(root):
    by_name = re.compile(r"\b(import_module|__import__)\(")
    files = [file for file in (root / "clair_machine").rglob("*.py") if by_name.search(file.read_text("utf-8"))]
    assert [file.name for file in files if file.name != "__init__.py"] == ["table.py"]


def test_a_run_of_clair_loads_no_other_language_and_no_other_tool(shell_env):
    command = [sys.executable, "-X", "importtime", "-m", "clair_machine", "run", "-e", "(1, 2).1"]
    loaded = subprocess.run(command, env=shell_env, capture_output=True, text=True, check=True).stderr
    packages = set(re.findall(r"clair_machine\.(\w+)", loaded))
    assert "machine" in packages
    assert not packages & {"reasoners", "extended", "beliefs", "checker", "trace", "teach", "conformance"}


def test_a_check_of_types_loads_no_belief_graph(shell_env):
    command = [sys.executable, "-X", "importtime", "-m", "clair_machine", "check", "-e", "(1, 2).1"]
    loaded = subprocess.run(command, env=shell_env, capture_output=True, text=True, check=True).stderr
    packages = set(re.findall(r"clair_machine\.(\w+)", loaded))
    assert "checker" in packages and "beliefs" not in packages
