"""Tensor Bernstein coefficients of a polynomial in several variables, in exact integers.

The basis along an axis of degree d is uᵏ(1 − u)ᵈ⁻ᵏ, without binomial factors.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, product
from math import comb, lcm, prod
from typing import Any

import numpy as np
from flint import fmpq_mpoly
from numpy.typing import NDArray

Tensor = NDArray[Any]  # of int64 while that cannot overflow, and then of Python integers

MAX_BLOCK = 1 << 18  # coefficients that are in memory together
_SLOW = 16  # how many int64 coefficients take the time of one Python integer


def terms(poly: fmpq_mpoly) -> tuple[NDArray[np.int64], Tensor]:
    """Exponents and integer coefficients, up to a positive constant and a monomial factor."""
    exponents = np.fromiter(chain.from_iterable(poly.monoms()), np.int64).reshape(len(poly), -1)
    coefficients = poly.coeffs()
    if (scale := lcm(*(c.denominator for c in coefficients))) > 1:
        coefficients = (poly * scale).coeffs()
    whole = np.array(list(map(int, coefficients)), dtype=object)
    return exponents - exponents.min(axis=0), whole


def size(poly: fmpq_mpoly) -> int:
    """How many Bernstein coefficients it has."""
    lowest = poly.term_content().degrees()
    return prod(int(high - low) + 1 for high, low in zip(poly.degrees(), lowest))


def cost(tensor: Tensor) -> int:
    """The work that it took, in units of one int64 coefficient."""
    return int(tensor.size) * (_SLOW if tensor.dtype == object else 1)


@cache
def _matrix(degree: int, base: int) -> tuple[Tensor, int]:
    """Base 1 takes powers to the Bernstein basis, and base 2 takes that basis to its left half.

    The number bounds how much the matrix can enlarge an entry.
    """
    places = range(degree + 1)
    rows = [
        [comb(degree - j, k - j) * base ** (degree - k) if j <= k else 0 for j in places]
        for k in places
    ]
    return np.array(rows, dtype=object), max(map(sum, rows))


def _along(tensor: Tensor, axis: int, base: int) -> Tensor:
    shape = tensor.shape
    if shape[axis] == 1:
        return tensor
    matrix, growth = _matrix(shape[axis] - 1, base)
    kind = np.int64 if max(int(abs(tensor).max()), 1) * growth < 1 << 63 else object
    stacked = tensor.astype(kind, copy=False).reshape(prod(shape[:axis]), shape[axis], -1)
    return np.asarray(matrix.astype(kind) @ stacked).reshape(shape)


def blocks(poly: fmpq_mpoly) -> Iterator[Tensor]:
    """All the coefficients: one tensor if there are at most MAX_BLOCK, or else its slices."""
    exponents, coefficients = terms(poly)
    shape = tuple(map(int, exponents.max(axis=0) + 1))
    outer = next(k for k in range(len(shape) + 1) if prod(shape[k:]) <= MAX_BLOCK)
    for index in product(*map(range, shape[:outer])):
        weights = coefficients
        for axis, k in enumerate(index):
            weights = weights * _matrix(shape[axis] - 1, 1)[0][k, exponents[:, axis]]
        tensor = np.zeros(shape[outer:], np.int64 if abs(weights).sum() < 1 << 63 else object)
        np.add.at(tensor, tuple(exponents[:, outer:].T), weights.astype(tensor.dtype))
        for axis in range(tensor.ndim):
            tensor = _along(tensor, axis, 1)
        yield tensor


def halves(tensor: Tensor, axis: int) -> tuple[Tensor, Tensor]:
    """The coefficients on the lower and on the upper half of an axis, up to a positive factor."""
    return _along(tensor, axis, 2), np.flip(_along(np.flip(tensor, axis), axis, 2), axis)
