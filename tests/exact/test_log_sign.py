import pickle
from fractions import Fraction
from itertools import pairwise
from math import prod

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.exact import log_sign
from catalog.exact.logpoly import LogPoly, monomial

U, LOG, ONE = monomial(1), monomial(0, 1), monomial(0)

terms = st.tuples(st.integers(0, 4), st.integers(0, 2), st.integers(-9, 9))
functions = st.lists(terms, min_size=1, max_size=6).map(LogPoly.from_terms)


def value(f, u):
    with mpmath.workdps(400):
        x = mpmath.mpf(u.numerator) / u.denominator
        return sum(c.numerator * x**k * mpmath.log(x) ** j / c.denominator for k, j, c in f.terms())


def assert_refuted(f):
    claim = log_sign.sign(f)
    assert claim.holds is False
    assert 0 < claim.witness["u"] < 1
    assert value(f, claim.witness["u"]) < 0
    return claim.witness["u"]


def remainder(order):
    """What is left of −ln u after the terms of its series below this order: positive."""
    return -LOG - sum(prod([ONE - U] * i, start=ONE) * Fraction(1, i) for i in range(1, order))


@pytest.mark.parametrize("order", [2, 5, 12, 25])
def test_zeros_of_high_order_at_one(order):
    assert log_sign.sign(remainder(order)).holds is True
    assert_refuted(-remainder(order))


@pytest.mark.parametrize("order", [1, 2, 7])
def test_a_crossing_within_1e_12_of_one(order):
    last = prod([ONE - U] * order, start=ONE)
    assert 1 - assert_refuted(remainder(order + 1) - last * Fraction(1, 10**13)) < 1e-11
    assert log_sign.sign(remainder(order + 1) + last * Fraction(1, 10**13)).holds is True


@pytest.mark.parametrize("edge", [28, 700])
def test_a_crossing_within_1e_12_of_zero(edge):
    assert assert_refuted(LOG + edge + U) < 1e-12


def test_a_narrow_dip_near_zero():
    f = (LOG + 28) * (LOG + Fraction(2801, 100)) + U * U
    assert 6.8e-13 < assert_refuted(f) < 7e-13


def test_touching_with_powers_of_the_logarithm():
    square = (LOG + 2 * U) * (LOG + 2 * U)
    assert log_sign.sign(square * (ONE - LOG)).holds is True
    assert log_sign.sign(square + Fraction(1, 10**30)).holds is True
    assert_refuted(square - Fraction(1, 10**30))


def test_cubed_factors_change_the_sign():
    f = (LOG + 1) * (LOG + Fraction(1001, 1000))
    assert_refuted(f * f * f)


@pytest.mark.parametrize("order", [2, 3, 20])
def test_the_series_at_one_gives_the_order_of_the_zero(order):
    assert log_sign._near_one(remainder(order)) == (1, order)


def test_a_term_that_grows_before_it_dies_out_near_zero():
    assert len(log_sign.crossings(ONE - monomial(1, 10, Fraction(1, 1000)))) == 2


def test_three_close_crossings_are_not_taken_for_one():
    f = prod((LOG + 1 + Fraction(k, 1000) for k in range(3)), start=ONE)
    assert len(log_sign.crossings(f)) == 3


def test_a_polynomial_times_a_power_of_the_logarithm():
    assert log_sign.sign(-LOG * (2 * U - 1) * (2 * U - 1)).holds is True
    assert log_sign.sign(LOG * LOG * U).holds is True
    assert_refuted(LOG * LOG * (3 * U - 1))
    assert_refuted(LOG * U)


def test_a_witness_too_small_to_write_is_undecided():
    claim = log_sign.sign(LOG + 10**9)
    assert claim.holds is None
    assert "u = 0" in claim.reason


@given(functions)
def test_verdicts_and_crossings_agree_with_sampling(f):
    grid = [Fraction(1, 10**k) for k in range(30, 1, -2)] + [Fraction(i, 41) for i in range(1, 41)]
    signs = [mpmath.sign(value(f, u)) for u in grid]
    if log_sign.sign(f).holds:
        assert min(signs) >= 0
    else:
        assert_refuted(f)
    crossings = log_sign.crossings(f)
    seen = [s for s in signs if s]
    assert len(crossings) >= sum(a != b for a, b in pairwise(seen))
    for interval in crossings:
        for low, high in (interval, log_sign.narrowed(f, *interval)):
            assert value(f, low) * value(f, high) < 0


def test_all_crossings_are_found():
    f = prod((LOG + Fraction(k, 7) for k in (1, 2, 3, 40, 41)), start=ONE) + U * Fraction(1, 10**9)
    assert len(log_sign.crossings(f)) == 5


@given(functions)
def test_calculus(f):
    assert f.integral_to_one().derivative() == -f
    assert pickle.loads(pickle.dumps(f)) == f
    assert float(f.moment()) == pytest.approx(
        float(
            mpmath.quad(
                lambda x: sum(c * x**k * mpmath.log(x) ** j for k, j, c in whole(f)), [0, 1]
            )
        )
    )


def whole(f):
    return [(k, j, int(c)) for k, j, c in f.terms()]
