"""The laws and the false claims of spec/errata.md."""

from fractions import Fraction as F

import pytest
from hypothesis import given

from clair_machine.calculus.confidence import oplus, rebut, times, undercut
from clair_machine.strategies import confidences

unit = confidences()


@pytest.mark.parametrize(("operation", "neutral"), [(times, 1), (min, 1), (oplus, 0)])
@given(unit, unit, unit)
def test_commutative_monoids(operation, neutral, a, b, c):
    assert operation(a, b) == operation(b, a)
    assert operation(operation(a, b), c) == operation(a, operation(b, c))
    assert operation(a, F(neutral)) == a


@given(unit, unit)
def test_bounds(a, b):
    assert all(0 <= operation(a, b) <= 1 for operation in (times, min, oplus, undercut, rebut))
    assert times(a, b) <= min(a, b) <= max(a, b) <= oplus(a, b)
    assert times(a, a) <= a


@given(unit, unit, unit)
def test_two_undercuts_are_one(c, d, e):
    assert undercut(undercut(c, d), e) == undercut(c, oplus(d, e))


@given(unit, unit, unit)
def test_rebut(a, b, c):
    low, high = sorted((a, b))
    assert rebut(a, b) + rebut(b, a) == 1
    assert rebut(low, c) <= rebut(high, c)
    assert rebut(c, high) <= rebut(c, low)
    assert c == 0 or rebut(a * c, b * c) == rebut(a, b)
    assert c == 0 or (rebut(F(0), c), rebut(c, F(0))) == (0, 1)


@given(confidences(unchecked=True), confidences(unchecked=True))
def test_oplus_is_one_formula_for_short_and_long_numbers(a, b):
    for long in (a, a / 3**400):
        assert oplus(long, b) == long + b - long * b


ZERO, QUARTER, HALF, ONE = F(0), F(1, 4), F(1, 2), F(1)
FALSE_CLAIMS = {
    "undercut is commutative": ((undercut(ONE, ZERO), undercut(ZERO, ONE)), (1, 0)),
    "rebut is commutative": ((rebut(ONE, ZERO), rebut(ZERO, ONE)), (1, 0)),
    "undercut(0, c) = c": ((undercut(ZERO, HALF), HALF), (0, HALF)),
    "undercut(1, c) = 0": ((undercut(ONE, HALF), ZERO), (HALF, 0)),
    "undercut(c, d) <= d": ((undercut(ONE, QUARTER), QUARTER), (F(3, 4), QUARTER)),
    "rebut(0, c) = 0": ((rebut(ZERO, ZERO), ZERO), (HALF, 0)),
    "rebut(c, 0) = 1": ((rebut(ZERO, ZERO), ONE), (HALF, 1)),
    "a belief gains nothing from itself": ((oplus(HALF, HALF), HALF), (F(3, 4), HALF)),
    "times distributes over oplus": ((times(HALF, oplus(ONE, ONE)), oplus(HALF, HALF)), (HALF, F(3, 4))),
}


@pytest.mark.parametrize("claim", FALSE_CLAIMS)
def test_counterexamples(claim):
    sides, documented = FALSE_CLAIMS[claim]
    assert sides == documented
    assert sides[0] != sides[1]
