import json
import os
import shutil
import signal
import sys
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from clair_machine.cli import main

ROOT = Path(__file__).parent.parent

os.environ.pop("GITHUB_ACTIONS", None)  # or the failures that tests provoke would be annotated

# A background job or `nohup` ignores these, and so would every command that a test starts and then signals.
for _signal in (getattr(signal, name) for name in ("SIGINT", "SIGHUP") if hasattr(signal, name)):
    if signal.getsignal(_signal) is signal.SIG_IGN:
        signal.signal(_signal, lambda *_: None)

# Proofs are cached for one run of the tests only, and never in the user's own cache.
_CACHE = tempfile.TemporaryDirectory(prefix="clair-cache-")
os.environ["CLAIR_CACHE_DIR"] = _CACHE.name
os.environ.pop("CLAIR_TIMEOUT", None)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shell_env():
    """An environment for real processes, in which `clair` is this checkout's."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return {**os.environ, "PATH": path, "COLUMNS": "80", "PYTHONDONTWRITEBYTECODE": ""}


@pytest.fixture
def clair(monkeypatch):
    """Runs the command in this process: `clair("run", "-e", "1")` has `exit_code`, `stdout` and `stderr`."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], stdin, catch_exceptions=False)

    return run


@pytest.fixture
def json_lines():
    return lambda text: [json.loads(line) for line in text.split("\n") if line]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A working folder with copies of examples/ and traces/."""
    for folder in ("examples", "traces"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def tab():
    """A tab of a real browser, with no network."""
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("there is no `chromium` on PATH")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path).new_context(offline=True).new_page()
