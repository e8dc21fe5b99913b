"""Integrals over time, with an estimate of their error."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_legendre

from catalog.lifetimes.distributions import Lifetime

Floats = NDArray[np.float64]

_NODES, _WEIGHTS = roots_legendre(12)
_TAILS = np.array([1e-300, 1e-100, 1e-30, 1e-16, 1e-8, 1e-4, 1e-2, 0.1, 0.3, 0.5])
_ROUNDS, _MAX_PANELS = 50, 2000


def breakpoints(lifetimes: Iterable[Lifetime]) -> Floats:
    """Times that span all the lifetimes, and are close wherever one of them has its mass."""
    points = []
    with np.errstate(all="ignore"):
        for lifetime in set(lifetimes):
            law = lifetime.scipy
            quantiles = np.r_[law.ppf(_TAILS[2:]), law.isf(_TAILS)]  # can underflow or overflow
            points += [np.clip(quantiles, 1e-300, 1e300), law.support()]
    times = np.concatenate(points)
    return np.unique(np.clip(times[np.isfinite(times) & (times > 0)], 1e-300, 1e300))


def integrate(
    function: Callable[[Floats], Floats], points: Floats, tolerance: float = 1e-11
) -> tuple[Floats, Floats]:
    """The integrals from the first of the positive `points` to the last, and their errors.

    `function` takes a vector of times and gives one row for each integrand. scipy's routines
    call it a point or a panel at a time, which would cost a pass over a decision diagram each;
    here all panels of a round go in one call. The variable is ln t, since lifetimes can lie on
    very different scales.
    """

    def rule(low: Floats, high: Floats) -> Floats:
        half = (high - low)[:, None] / 2
        t = np.exp(low[:, None] + half * (1 + _NODES))
        values = np.atleast_2d(function(t.ravel())).reshape(-1, *t.shape)
        return np.asarray((values * t * half * _WEIGHTS).sum(axis=2))

    edges = np.log(points)
    low, high = edges[:-1], edges[1:]
    coarse = rule(low, high)
    total, error = np.zeros(len(coarse)), np.zeros(len(coarse))
    for remaining in reversed(range(_ROUNDS)):
        middle = (low + high) / 2
        left, right = np.split(rule(np.r_[low, middle], np.r_[middle, high]), 2, axis=1)
        fine = left + right
        change = np.abs(fine - coarse)
        scale = np.abs(total) + np.abs(fine).sum(axis=1)
        rough = (change > tolerance * scale[:, None]).any(axis=0)
        rough &= remaining > 0 and rough.sum() <= _MAX_PANELS
        total += fine[:, ~rough].sum(axis=1)
        error += change[:, ~rough].sum(axis=1)
        if not rough.any():
            break
        low, high = np.r_[low[rough], middle[rough]], np.r_[middle[rough], high[rough]]
        coarse = np.c_[left[:, rough], right[:, rough]]
    return total, error + 1e-14 * np.abs(total)
