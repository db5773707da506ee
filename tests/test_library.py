import pickle
import subprocess
import sys

import pytest

import clair_machine
from clair_machine import ClairError, check, evaluate, explain, parse, pretty, reduction, step, to_json


def test_every_public_name_exists():
    assert all(callable(getattr(clair_machine, name)) for name in clair_machine.__all__)
    assert not hasattr(clair_machine, "no_such_name")


def test_running_imports_no_heavy_library():
    script = "import sys; from clair_machine.cli import main; main(['run', '-e', '1'], standalone_mode=False)"
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); " + script
    modules = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "parsimonious" in modules
    assert not modules & {"rich", "hypothesis", "platformdirs", "prompt_toolkit", "pytest", "clair_machine.extended"}


@pytest.mark.parametrize("function", [evaluate, step, check, reduction, explain])
def test_a_forgotten_semantics_does_not_pass_for_stuck(function):
    with pytest.raises(ClairError, match='semantics="extended"'):
        function(parse("1 + 2", semantics="extended"))


@pytest.mark.parametrize(
    "call",
    [
        lambda: parse("1", "lisp"),
        lambda: pretty(parse("1"), "lisp"),
        lambda: parse("1", semantics="strict"),
        lambda: evaluate(parse("1"), -1),
        lambda: evaluate(parse("1"), "5"),
        lambda: evaluate(parse("1"), engine="jet"),
        lambda: evaluate(parse("1"), semantics="extended", world={"elapsed": 1}),
    ],
)
def test_bad_arguments_are_clair_errors(call):
    with pytest.raises(ClairError):
        call()


def test_a_type_has_json():
    assert to_json(check(parse("belief(1, 0.9)")).type) == '{"belief":[{"base":"nat"},"9/10"]}'


def test_terms_and_errors_cross_between_processes():
    term = parse("λname:Nat. (name, #3)")
    copy = pickle.loads(pickle.dumps(term))
    assert (copy, pretty(copy), copy.reach) == (term, pretty(term), 3)
    for call in (lambda: parse("x"), lambda: check(parse("1 1")), lambda: explain(parse("1"))):
        with pytest.raises(ClairError) as raised:
            call()
        assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    failed = evaluate(parse("1 / 0", semantics="extended"), semantics="extended")
    assert pickle.loads(pickle.dumps(failed)).cause == "division-by-zero"


@pytest.mark.parametrize("function", [evaluate, step, check, reduction, explain, pretty, to_json])
def test_text_in_place_of_a_term_is_told_as_that(function):
    with pytest.raises(TypeError, match="must be a term, as `parse` gives, not str"):
        function("1")
