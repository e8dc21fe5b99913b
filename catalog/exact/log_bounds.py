"""Reduce an inequality in u and ln u on an interval to polynomial ones.

ln u is squeezed between two rational functions of u. They agree with it to high order at the
interval's right end, so a zero of high order at u = 1 does no harm.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from flint import fmpq, fmpq_poly

from catalog.exact.logpoly import LogPoly
from catalog.exact.polynomial import U, bernstein_proves, from_bernstein
from catalog.exact.rationals import ball_ends, precision, to_ball, to_fmpq, to_fraction

Quotient = tuple[fmpq_poly, fmpq_poly]  # with a denominator that is positive on (0, 1]

# On an interval whose ends differ by more than this factor, constants bound ln u well enough.
WIDE = 256


@cache
def _convergents(degree: int) -> tuple[Quotient, Quotient]:
    """Lower and upper bounds for ln y on (0, 1].

    The continued fraction of ln(1 + z) has positive terms for z = (1 - y)/y, so its successive
    convergents lie on either side.
    """
    one = fmpq_poly([1])
    before, last = (0 * one, one), (U, one)
    for k in range(2, 2 * degree + 2):
        a = (k // 2) ** 2 * U
        before, last = last, (k * last[0] + a * before[0], k * last[1] + a * before[1])

    def in_y(quotient: Quotient) -> Quotient:
        powers = range(quotient[0].degree(), -1, -1)
        top, bottom = (from_bernstein([to_fraction(p[i]) for i in powers]) for p in quotient)
        return -top, bottom

    return in_y(last), in_y(before)


def _log_ends(u: Fraction, degree: int) -> tuple[fmpq, fmpq]:
    with precision(16 + 8 * degree):
        return ball_ends(to_ball(u).log())


def _bounds(low: Fraction, high: Fraction, degree: int) -> tuple[Quotient, Quotient]:
    """Lower and upper bounds for ln u on [low, high], as functions of y = u/high."""
    under, over = _log_ends(high, degree)
    if high > WIDE * low:
        one = fmpq_poly([1])
        return (_log_ends(low, degree)[0] * one, one), (over * one, one)
    (a, b), (c, d) = _convergents(degree)
    return (a + under * b, b), (c + over * d, d)


def _envelope(parts: Sequence[fmpq_poly], bounds: tuple[Quotient, Quotient]) -> list[fmpq_poly]:
    """Polynomials such that the sum of parts[j] (ln u)^j is >= 0 wherever all of them are.

    Every value between a/b and c/d is (a + c s)/(b + d s) for some s >= 0. Put that for ln u,
    clear the denominator, and take the coefficients of the powers of s.
    """
    *lower_parts, leading = parts
    (a, b), (c, d) = bounds

    def times(in_s: list[fmpq_poly], constant: fmpq_poly, slope: fmpq_poly) -> list[fmpq_poly]:
        return [x * constant + y * slope for x, y in zip([*in_s, 0], [0, *in_s])]

    total, denominator = [leading], [fmpq_poly([1])]
    for part in reversed(lower_parts):
        denominator = times(denominator, b, d)
        total = [x + part * y for x, y in zip(times(total, a, c), denominator)]
    return total


def proves_at_once(f: LogPoly) -> bool:
    """Try to prove f >= 0 on all of (0, 1) in one piece. That is quick, and often enough."""
    return any(all(map(bernstein_proves, _envelope(f.parts, _convergents(d)))) for d in (4, 12))


def proves_nonnegative(f: LogPoly, low: Fraction, high: Fraction, degree: int) -> bool:
    """Try to prove f >= 0 on [low, high] in one piece, with bounds of at least this degree.

    `f` must be positive at both ends, or zero at high = 1 with an order below 2 * degree.
    """
    start, parts = to_fmpq(low / high), [part(to_fmpq(high) * U) for part in f.parts]
    while True:
        envelope = _envelope(parts, _bounds(low, high, degree))
        if all(bernstein_proves(poly, start) for poly in envelope):
            return True
        # If it fails at an end, where f is positive, the bounds are too loose to be worth a split.
        if high > WIDE * low or all(poly(start) >= 0 and poly(1) >= 0 for poly in envelope):
            return False
        degree *= 2
