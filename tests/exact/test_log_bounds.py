from fractions import Fraction

import pytest

from catalog.exact import log_bounds
from catalog.exact.log_bounds import proves_at_once, proves_nonnegative
from catalog.exact.logpoly import LogPoly, monomial
from catalog.exact.rationals import to_fmpq, to_fraction

U, LOG = monomial(1), monomial(0, 1)


@pytest.mark.parametrize("degree", [1, 4, 12])
@pytest.mark.parametrize(("low", "high"), [("1/4", "1/2"), ("1/3", "1"), ("1/1000", "1/2")])
def test_the_bounds_enclose_the_logarithm(low, high, degree):
    low, high = Fraction(low), Fraction(high)
    bounds = log_bounds._bounds(low, high, degree)
    for u in {low, (low + high) / 2, high} - {1}:
        y = to_fmpq(u / high)
        under, over = (to_fraction(top(y) / bottom(y)) for top, bottom in bounds)
        assert ((LOG - under).sign_at(u), (LOG - over).sign_at(u)) == (1, -1)


@pytest.mark.parametrize(("low", "high"), [("1/4", "1/2"), ("1/1000", "1/2")])
@pytest.mark.parametrize(
    "dip", [U * LOG + Fraction(367879441171, 10**12), (LOG + 1) * (LOG + 1) - Fraction(1, 10**12)]
)
def test_the_bounds_on_the_logarithm_prove_nothing_false(low, high, dip):
    """Each function is positive at both ends, and just below zero at u = 1/e."""
    assert not proves_nonnegative(dip, Fraction(low), Fraction(high), 1)


@pytest.mark.parametrize(
    "f",
    [
        LOG + 100,  # only the lower bound is negative anywhere
        10**6 * U - LOG - Fraction(151, 10),  # only the upper bound
        (LOG + 14) * (LOG + 15),  # neither, but values between them
    ],
)
def test_one_piece_proves_nothing_false(f):
    assert min(f.sign_at(Fraction(1, 10**k * 2)) for k in (6, 50)) < 0
    assert not proves_at_once(f)


def test_one_piece_needs_both_bounds():
    """Each function is negative everywhere, and zero if one of the bounds stands in for ln u."""
    (a, b), (c, d) = log_bounds._convergents(4)
    assert not proves_at_once(LogPoly(a, -b))
    assert not proves_at_once(LogPoly(-c, d))


def test_one_piece_proves_a_tangent_at_one():
    assert proves_at_once(U - 1 - LOG)
