"""The sign of a rational polynomial on (0, 1)."""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_poly

from catalog.exact.claim import Claim, proved, refuted
from catalog.exact.rationals import SIMPLE_POINTS, Rational, simplest_near, to_fmpq, to_fraction

U = fmpq_poly([0, 1])


def _reversed(poly: fmpq_poly, degree: int) -> fmpq_poly:
    coefficients = poly.numer().coeffs()
    padding = [0] * (degree + 1 - len(coefficients))
    return fmpq_poly(padding + coefficients[::-1], poly.denom())


def from_bernstein(counts: Sequence[Rational]) -> fmpq_poly:
    """The sum of counts[k] u^k (1 - u)^(d - k), where d + 1 is the length of `counts`.

    >>> from_bernstein([0, 2, 1])
    (-1)*x^2 + 2*x
    """
    backwards = fmpq_poly([to_fmpq(c) for c in reversed(counts)])
    return _reversed(backwards(U - 1), len(counts) - 1)


def to_bernstein(poly: fmpq_poly, degree: int) -> tuple[Fraction, ...]:
    """The inverse of `from_bernstein`, for any degree from that of `poly` up."""
    shifted = _reversed(poly, degree)(U + 1)
    return tuple(to_fraction(shifted[degree - k]) for k in range(degree + 1))


def bernstein_proves(poly: fmpq_poly, low: fmpq | int = 0, high: fmpq | int = 1) -> bool:
    """Whether no Bernstein coefficient on [low, high] is negative, which proves poly >= 0 there."""
    local = poly(fmpq_poly([low, high - low]))
    return all(c >= 0 for c in _reversed(local, local.degree())(U + 1).numer().coeffs())


def _odd_part(poly: fmpq_poly) -> fmpq_poly:
    """`poly` without its square factors: the same sign, and only simple roots."""
    constant, factors = poly.factor_squarefree()
    odd = fmpq_poly([constant])
    for factor, power in factors:
        if power % 2:
            odd *= factor
    return odd


def sign(poly: fmpq_poly) -> Claim:
    """Decide whether `poly` is nonnegative on (0, 1).

    >>> sign((2 * U - 1) ** 2).holds
    True
    >>> sign(U - fmpq(1, 3)).witness
    {'u': Fraction(1, 4)}
    """
    if poly == 0:
        return proved("identical")
    if bernstein_proves(poly):
        return proved("bernstein")

    def refutes(u: Fraction) -> bool:
        return bool(poly(to_fmpq(u)) < 0)

    for u in SIMPLE_POINTS:
        if refutes(u):
            return refuted(u=u)
    # With simple roots only, every piece ends as proved unless a midpoint is negative first.
    odd = _odd_part(poly)
    pieces = deque([(fmpq(0), fmpq(1))])
    while pieces:
        low, high = pieces.popleft()
        if bernstein_proves(odd, low, high):
            continue
        middle = (low + high) / 2
        if poly(middle) < 0:
            return refuted(u=simplest_near(to_fraction(middle), refutes))
        pieces += [(low, middle), (middle, high)]
    return proved("subdivision")
