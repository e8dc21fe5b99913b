"""The sign of a rational polynomial on the open unit cube."""

from collections import deque
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from math import prod

import numpy as np
from flint import fmpq_mpoly
from numpy.typing import NDArray

from catalog.exact import tensor
from catalog.exact.claim import Claim, proved, refuted, undecided
from catalog.exact.cube import Point, probes, simplified
from catalog.exact.rationals import to_fmpq

MAX_COEFFICIENTS = 60_000_000  # for one polynomial; one of over 63 bits counts as 16
MAX_BOXES = 4_000

_PROBES = 4096  # from each grid
_BATCH = 1 << 17  # terms times points in one step of the search

Test = Callable[[Point], bool]


@cache
def _probe_logs(n: int) -> NDArray[np.float64]:
    return np.asarray(np.log(np.array(probes(n, _PROBES), dtype=float)))


def _search(poly: fmpq_mpoly, refutes: Test) -> Point | None:
    """Floats only suggest a point. Exact arithmetic accepts it."""
    exponents, whole = tensor.terms(poly)
    n = exponents.shape[1]
    coefficients = (whole / abs(whole).max()).astype(float)
    step = max(_BATCH // len(whole), 16)
    for start in range(0, min(len(_probe_logs(n)), 512 * step), step):
        monomials = np.exp(_probe_logs(n)[start : start + step] @ exponents.T)
        negative = monomials @ coefficients < -1e-14 * (monomials @ abs(coefficients))
        for i in np.flatnonzero(negative)[:3]:
            if refutes(point := probes(n, _PROBES)[start + i]):
                return point
    return None


def _one_sign(poly: fmpq_mpoly) -> int:
    """1 or -1 if all the Bernstein coefficients allow it and the work limit does, or else 0."""
    if tensor.size(poly) > MAX_COEFFICIENTS:
        return 0
    positive, negative, work = False, False, 0
    for block in tensor.blocks(poly):
        positive, negative = positive or block.max() > 0, negative or block.min() < 0
        work += tensor.cost(block)
        if (positive and negative) or work > MAX_COEFFICIENTS:
            return 0
    return 1 if positive else -1


def _doubtful_part(poly: fmpq_mpoly) -> fmpq_mpoly:
    """`poly` without its squares and its factors of plain sign, so with the same sign."""
    constant, factors = poly.factor()
    odd = (_one_sign(factor) or factor for factor, power in factors if power % 2)
    return prod(odd, start=poly.context().constant(constant))


def _inward(corner: Point, centre: Point, refutes: Test) -> Point | None:
    """An inner point near a corner where the polynomial's doubtful part is negative."""
    for halvings in range(0, 400, 3):
        # Unequal steps stay off the diagonals, where squared factors vanish.
        steps = (Fraction(1, (1 << halvings) + i) for i in range(len(corner)))
        if refutes(point := tuple(a + (b - a) * s for a, b, s in zip(corner, centre, steps))):
            return point
    return None


def _subdivide(whole: tensor.Tensor, refutes: Test) -> Point | bool:
    """A counterexample, True for a proof, or False at the work limit."""
    boxes = deque([(whole, ((Fraction(0), Fraction(1)),) * whole.ndim)])
    work = 0
    for _ in range(MAX_BOXES):
        block, box = boxes.popleft()
        if block.min() < 0:
            centre = tuple((low + high) / 2 for low, high in box)
            if refutes(centre):
                return centre
            worst = np.unravel_index(block.argmin(), block.shape)
            inner = [i for i, k in enumerate(worst) if 0 < k < block.shape[i] - 1]
            if not inner:  # the coefficient at a corner is the value there
                corner = tuple(ends[bool(k)] for ends, k in zip(box, worst))
                return _inward(corner, centre, refutes) or False
            axis = max(inner, key=lambda i: box[i][1] - box[i][0])
            parts = (box[axis][0], centre[axis]), (centre[axis], box[axis][1])
            for half, part in zip(tensor.halves(block, axis), parts):
                boxes.append((half, (*box[:axis], part, *box[axis + 1 :])))
                work += tensor.cost(half)
        if not boxes or work > MAX_COEFFICIENTS:
            break
    return not boxes


def _negative_at(poly: fmpq_mpoly) -> Test:
    return lambda point: bool(poly(*map(to_fmpq, point)) < 0)


def _hard_case(poly: fmpq_mpoly) -> Claim:
    """For a polynomial that has passed the search."""
    rest = _doubtful_part(poly)
    if rest.is_constant() and rest.leading_coefficient() > 0:
        return proved("bernstein")
    outcome: Point | bool = False
    if tensor.size(rest) <= tensor.MAX_BLOCK:
        outcome = _subdivide(next(tensor.blocks(rest)), _negative_at(poly))
    if isinstance(outcome, tuple):
        return refuted(u=simplified(outcome, _negative_at(poly)))
    if outcome:
        return proved("subdivision")
    return undecided(
        f"a search found no counterexample, and a proof is past the work limit of "
        f"{MAX_COEFFICIENTS:,} Bernstein coefficients or {MAX_BOXES:,} boxes"
    )


def sign(*polys: fmpq_mpoly) -> Claim:
    """Decide whether all `polys` are nonnegative on the cube.

    A witness has the point `u` and the `index` of a polynomial that is negative there.

    >>> from flint import fmpq_mpoly_ctx
    >>> x, y = fmpq_mpoly_ctx.get(("u", 2)).gens()
    >>> sign((x - y) ** 2, 1 - x * y).holds
    True
    >>> sign(x - y**2).witness
    {'u': (Fraction(1, 10), Fraction(1, 2)), 'index': 0}
    """
    left = {}
    for index, poly in enumerate(polys):
        if poly == 0 or (tensor.size(poly) <= tensor.MAX_BLOCK and _one_sign(poly) > 0):
            continue
        if point := _search(poly, _negative_at(poly)):
            return refuted(u=point, index=index)
        left[index] = poly
    return _together((index, _hard_case(poly)) for index, poly in left.items())


def _together(claims: Iterable[tuple[int, Claim]]) -> Claim:
    result = proved("bernstein")
    for index, claim in claims:
        if claim.witness:
            return refuted(u=claim.witness["u"], index=index)
        if claim.holds is None:
            return claim
        if claim.method == "subdivision":
            result = claim
    return result
