"""Terms, steps and results that a release pickled still load, and behave as fresh ones do."""

import pickle
import subprocess
import sys
from functools import cache

import pytest

from clair_machine import ClairError, parse, pretty, step
from tests.released.record_pickles import FOLDER, PROTOCOLS, programs_of, result_of

COMMITS = ("13676c7", "f4aac12")
CASES = [(commit, name) for commit in COMMITS for name in programs_of(commit)]


@cache
def loaded(commit, protocol):
    return pickle.loads((FOLDER / f"{commit}-{protocol}.pickle").read_bytes())


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize(("commit", "name"), CASES)
def test_a_pickle_equals_a_fresh_parse_and_runs_alike(commit, name, protocol):
    text, argument, semantics = programs_of(commit)[name]
    stored, fresh = loaded(commit, protocol)[name], parse(text, semantics=argument)
    assert stored["term"] == fresh and hash(stored["term"]) == hash(fresh)
    assert stored["step"] == step(fresh, semantics=semantics)

    result = result_of(fresh, semantics)
    assert stored["result"] == result_of(stored["term"], semantics) == result
    assert stored["result"].outcome is result.outcome and stored["result"].cause == result.cause
    assert str(stored["result"].error) == str(result.error)

    # The names of binders and the places come from the origins.
    assert pretty(stored["term"], semantics=semantics) == pretty(fresh, semantics=semantics)
    assert stored["term"].origin.excerpt() == fresh.origin.excerpt()
    assert pickle.loads(pickle.dumps(stored)) == stored


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_pickle_still_follows_its_directive(protocol):
    """Only f4aac12's can, since a term of 13676c7 never held its directive, and each call named the semantics."""
    lean, extended = (loaded("f4aac12", protocol)[f"{name}-directive"] for name in ("lean", "extended"))
    assert lean["term"] == extended["term"] and lean["result"] != extended["result"]
    for stored in lean, extended:
        (inner,) = stored["term"].subterms()
        for term in stored["term"], stored["step"].term, stored["term"].with_fields([inner]):
            assert result_of(term).term == stored["result"].term
    whole = loaded("f4aac12", protocol)["extended"]
    assert result_of(whole["term"]) == whole["result"]


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_pickle_still_knows_that_only_an_argument_chose_its_semantics(protocol, caplog):
    with pytest.raises(ClairError, match="no part of the lean semantics"):
        result_of(loaded("f4aac12", protocol)["extended-argument"]["term"])
    assert 'semantics="extended"' in caplog.text


@pytest.mark.parametrize("commit", COMMITS)
def test_a_pickle_loads_in_a_process_that_has_imported_nothing(commit):
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['extended-error']['result'].cause)"
    stored = (FOLDER / f"{commit}-{PROTOCOLS[-1]}.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", script], input=stored).strip() == b"division-by-zero"
