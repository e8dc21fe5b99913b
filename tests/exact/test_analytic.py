from fractions import Fraction

from flint import fmpq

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
