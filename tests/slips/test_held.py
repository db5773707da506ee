"""The slips that the product catches stay caught."""

import pytest

from tests.slips.formats import FORMATS
from tests.slips.held import ALWAYS_CAUGHT, NEVER_SILENT, PARTLY_CAUGHT
from tests.slips.kinds import KINDS
from tests.slips.report import account
from tests.slips.targets import EXAMPLES, SAMPLES, targets_in
from tests.slips.trials import Fate, original, slips_of, tried
from tests.slips.verdicts import BAD_INPUT

CAUGHT = {Fate.REFUSED, Fate.FAILED, Fate.FLAGGED}
CASES = 2
"""How many slips of each kind are tried in each format."""
CASES_IN_ONE_FILE = 5
# The long traces and the longest proof would take most of the time.
TARGETS = [
    target
    for target in targets_in([EXAMPLES, SAMPLES])
    if target.path.stat().st_size < 4000 and target.path.name != "cantor.ftl"
]


def trials_of(targets, kind, most):
    slips = slips_of(targets, kind, most=most)
    # In a file that is refused as it stands, every slip would count as caught.
    assert [slip.target.path for slip in slips if BAD_INPUT in original(slip.target).statuses] == []
    return [tried(slip) for slip in slips]


def assert_fates(format, kinds, allowed):
    targets = [target for target in TARGETS if target.format.name == format]
    escaped = []
    for kind in kinds.split():
        trials = trials_of(targets, kind, CASES)
        assert len(trials) == CASES, kind
        escaped += [account(trial) for trial in trials if trial.fate not in allowed]
    assert not escaped, "\n\n".join(escaped)


@pytest.mark.parametrize("format", ALWAYS_CAUGHT)
def test_slips_that_are_always_caught(format):
    assert_fates(format, ALWAYS_CAUGHT[format], CAUGHT)


@pytest.mark.parametrize("format", NEVER_SILENT)
def test_slips_that_are_never_silent(format):
    assert_fates(format, NEVER_SILENT[format], CAUGHT | {Fate.HARMLESS})


@pytest.mark.parametrize(("format", "kind", "file", "least", "codes"), PARTLY_CAUGHT)
def test_slips_that_are_partly_caught(root, format, kind, file, least, codes):
    path = root / "tests" / file
    targets = [target for target in targets_in([path]) if target.format.name == format and target.path == path]
    trials = trials_of(targets, kind, CASES_IN_ONE_FILE)
    accounts = "\n\n".join(map(account, trials))
    assert all(trial.fate is not Fate.CRASHED for trial in trials), accounts
    assert sum(trial.fate in CAUGHT for trial in trials) >= least, accounts
    assert set(codes.split()) <= {code for trial in trials for code in trial.codes}, accounts


def test_every_format_and_every_kind_is_held_somewhere():
    held = {
        (format, kind) for table in (ALWAYS_CAUGHT, NEVER_SILENT) for format in table for kind in table[format].split()
    }
    held |= {(format, kind) for format, kind, *_ in PARTLY_CAUGHT}
    assert {format for format, _ in held} == set(FORMATS)
    assert {kind for _, kind in held} == set(KINDS)
