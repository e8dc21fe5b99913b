from fractions import Fraction
from itertools import pairwise

import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from catalog.exact.claim import proved, undecided
from catalog.exact.polynomial import U, from_bernstein, sign, to_bernstein
from catalog.exact.rationals import to_fmpq

roots = st.fractions(Fraction(-1, 2), Fraction(3, 2), max_denominator=1000)


@given(st.dictionaries(roots, st.integers(1, 4), max_size=5), st.sampled_from([1, -1]))
def test_the_sign_follows_from_known_roots(powers, scale):
    poly = fmpq_poly([scale])
    for root, power in powers.items():
        poly *= (U - to_fmpq(root)) ** power
    marks = sorted({Fraction(0), Fraction(1), *(root for root in powers if 0 < root < 1)})
    expected = all(poly(to_fmpq((a + b) / 2)) > 0 for a, b in pairwise(marks))
    claim = sign(poly)
    assert claim.holds is expected
    if not expected:
        assert 0 < claim.witness["u"] < 1
        assert poly(to_fmpq(claim.witness["u"])) < 0


@pytest.mark.parametrize("root", [fmpq(1, 3), fmpq(1, 10**12), 1 - fmpq(1, 10**12)])
def test_touching_holds_and_the_smallest_dip_fails(root):
    touching = (U - root) ** 2
    assert sign(touching).holds is True
    dip = touching - fmpq(1, 10**60)
    assert dip(to_fmpq(sign(dip).witness["u"])) < 0


def test_an_irrational_touching_point():
    assert sign((2 * U**2 - 1) ** 2).holds is True
    assert sign((2 * U**2 - 1) ** 3).holds is False


@given(st.lists(st.integers(-50, 50), min_size=1, max_size=9))
def test_the_bernstein_form_goes_both_ways(counts):
    degree = len(counts) - 1
    poly = from_bernstein(counts)
    assert poly == sum(c * U**k * (1 - U) ** (degree - k) for k, c in enumerate(counts))
    assert to_bernstein(poly, degree) == tuple(counts)


@pytest.mark.parametrize("claim", [proved("x"), undecided("why")])
def test_a_claim_has_no_truth_value(claim):
    with pytest.raises(TypeError, match="holds"):
        bool(claim)


def test_cubed_factors_change_the_sign():
    root = fmpq(1, 3)
    assert sign(((U - root) * (U - root - fmpq(1, 10**6))) ** 3).holds is False


def test_a_zero_where_the_interval_is_split_is_no_witness():
    assert sign((2 * U - 1) ** 2 * ((3 * U - 1) ** 2 + fmpq(1, 100))).holds is True
