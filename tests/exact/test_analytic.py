from fractions import Fraction
from math import prod

import pytest
from flint import arb_series, fmpq

from catalog.exact.analytic import positive

ENDS = Fraction(0), Fraction(1)


def test_zeros_of_known_order_at_both_ends():
    def function(x):
        return (x.exp() - 1 - x) * (1 - x) * (1 - x) * (1 - x)

    assert positive(function, *ENDS, (2, 3), 128).holds
    assert positive(lambda x: -function(x), *ENDS, (2, 3), 128).holds is False


def test_a_narrow_dip_is_refuted_and_a_touch_is_left_open():
    def square(x):
        return (3 * x - 1) * (3 * x - 1) * x.exp()

    dip = positive(lambda x: square(x) - fmpq(1, 10**12), *ENDS, (0, 0), 128)
    assert abs(dip.witness["x"] - Fraction(1, 3)) < 1e-6
    assert positive(lambda x: square(x) + fmpq(1, 10**12), *ENDS, (0, 0), 128).holds
    assert positive(square, *ENDS, (0, 0), 128).holds is None


def flat(x):
    """Negative at 1/2, though its series at either end starts as the constant 1."""
    return 1 - 2 * prod([4 * x * (1 - x)] * 16)


@pytest.mark.parametrize(
    "function",
    [
        flat,
        lambda x: (4 * x - 3) * (4 * x - 3) - fmpq(1, 100),
        lambda x: 10 - 1 / ((4 * x - 1) * (4 * x - 1) + fmpq(1, 100)),  # a pole for wide balls
        lambda x: x - fmpq(1, 2**300),  # past the last halving
    ],
)
def test_nothing_false_is_proved(function):
    assert not positive(function, *ENDS, (0, 0), 128).holds


def test_terms_that_derivatives_use_up_are_not_taken_for_zeros():
    def losing(terms, function):
        return lambda x: arb_series(function(x).coeffs(), prec=x.prec - terms)

    assert positive(losing(3, lambda x: x.exp()), *ENDS, (0, 0), 128).holds
    assert positive(losing(4, flat), *ENDS, (0, 0), 128, max_pieces=20).holds is None
