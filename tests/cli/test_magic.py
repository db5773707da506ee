"""`%%clair` in a real IPython shell, and its stepper in a real browser."""

import subprocess
import sys

import pytest

from benchmarks.serving import CHROMIUM, Handler, serving
from clair_machine import parse, reduction
from clair_machine.seam import table

ipython = pytest.importorskip("IPython.core.interactiveshell", reason="ipython is not installed")

FACTORIAL = "let rec fact n = if n == 0 then 1 else n * fact (n - 1) in fact 3"


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    from traitlets.config import Config

    main, folder = sys.modules["__main__"], tmp_path_factory.mktemp("ipython")
    shell = ipython.InteractiveShell(config=Config(HistoryManager={"enabled": False}), ipython_dir=str(folder))
    shell.run_line_magic("load_ext", "clair_machine")
    yield shell
    sys.modules["__main__"] = main


@pytest.fixture
def cell(shell):
    return lambda program, options="": shell.run_cell_magic("clair", options, program)


def test_the_package_stays_light():
    script = "import sys, clair_machine; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert {"clair_machine"} == {"clair_machine", "click", "IPython", "clair_machine.cli"} & set(loaded)


@pytest.mark.parametrize(
    ("program", "options", "text"),
    [
        ("(λx. x) 7", "", "7\na value, after 1 step"),
        (f"#semantics extended\n{FACTORIAL}", "--steps 2", "6\na value, after 23 steps"),
        (FACTORIAL, "--semantics extended --fuel 2", "out of fuel after 2 steps, with no value yet"),
        (
            "λy. (λx. x) y",
            "--strategy normal",
            "λy. y\na normal form, after 1 step\nthis was normal order, which is not stepFn",
        ),
    ],
)
def test_a_cell_gives_its_result(cell, capsys, program, options, text):
    assert repr(cell(program, options)) == text
    assert cell(program, f"{options} --result") is None
    assert capsys.readouterr().out == text + "\n"


def test_a_world_is_read(cell, scratch):
    program = (scratch / "examples/design-decision.clair").read_text()
    assert repr(cell(program, "--world 'examples/many-writers.toml'")).startswith('"revisit')


def test_another_language_asks_through_input(cell, monkeypatch):
    monkeypatch.setitem(table.LANGUAGES, "quiz", table.Entry(".quiz", "tests.teach.playground.quiz"))
    monkeypatch.setattr("builtins.input", {"a? ": "no", "b? ": "yes"}.pop)
    assert repr(cell("a b", "--semantics quiz")) == "b = 1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%%clair\nlet x = 1 in\n  (x, lenght)", "error: <cell>:3:7: "),
        ("%%clair --fule 3\n1", "error: No such option"),
        ("%%clair (λx. x) 1\n1", "hint: the program begins on the next line"),
        ("%%clair --world 'a\n1", "error: A quote"),
        ("%%clair --world nowhere.toml\n1", "error: cannot read nowhere.toml"),
    ],
)
def test_an_error_fails_the_cell_without_a_traceback(shell, capsys, text, message):
    assert not shell.run_cell(text).success
    output = capsys.readouterr().out
    assert message in output and "Traceback" not in output


def test_the_line_magic_gives_help(shell, capsys):
    assert shell.run_cell("%clair --help").success
    assert "--strategy" in capsys.readouterr().out


@pytest.mark.skipif(not CHROMIUM, reason="there is no `chromium` on PATH")
def test_steppers_share_a_page_and_ask_for_nothing(cell, tmp_path):
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    text = '"</iframe><img src=x> &amp; $a$"'
    outputs = [cell(f"(λx. x) {text}"), reduction(parse(f"#semantics extended\n{FACTORIAL}")).stepper()]
    markup = '<meta charset="utf-8"><link rel="icon" href="data:,">' + "".join(each._repr_html_() for each in outputs)
    (tmp_path / "index.html").write_text(markup, encoding="utf-8")
    with serving(tmp_path, Handler) as address, sync_api.sync_playwright() as playwright:
        tab, seen = playwright.chromium.launch(executable_path=CHROMIUM).new_page(), []
        tab.on("request", lambda request: seen.append(request.url))
        tab.on("pageerror", lambda error: seen.append(error))
        tab.goto(address)
        first, second = tab.frames[1:]
        second.click("#forward")
        tab.keyboard.press("ArrowRight")
        second.click("#position")
        first.click("#last")
        sync_api.expect(second.locator("#position")).to_have_text("Step 2 of 23")
        assert first.inner_text(".code") == text and tab.inner_text("pre").startswith(text)
        assert seen == [address]
