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

_FEW_BOXES = 64  # before squares are tried
_MAX_NEGATIVE, _MAX_PAIRS = 40, 40  # coefficients, and squares for each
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


def _subdivide(whole: tensor.Tensor, refutes: Test, limit: int) -> Point | bool:
    """A counterexample, True for a proof, or False at the work limit."""
    boxes = deque([(whole, ((Fraction(0), Fraction(1)),) * whole.ndim)])
    work = 0
    for _ in range(limit):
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


def _by_squares(block: tensor.Tensor) -> bool:
    """Whether squares of binomials in the Bernstein basis take up all the negative coefficients.

    This settles zeros at which subdivision never ends, such as that of x² − xy + y².
    """
    negative, positive = np.argwhere(block < 0), np.argwhere(block > 0)
    if len(negative) > _MAX_NEGATIVE or int(abs(block).max()) >> 40:
        return False
    squares = []
    for middle in negative:
        mirrors = 2 * middle - positive
        inside = ((mirrors >= 0) & (mirrors < block.shape)).all(axis=1)
        ends = np.stack([positive[inside], mirrors[inside]], axis=1)
        ends = ends[block[tuple(ends[:, 1].T)] > 0]
        nearest = np.argsort(abs(ends[:, 0] - middle).sum(axis=1), kind="stable")[:_MAX_PAIRS]
        squares += [(low, middle, high) for low, high in ends[nearest]]
    if not squares:
        return False
    from catalog.exact.cone import dominates  # scipy is slow to import

    places = np.ravel_multi_index(tuple(np.moveaxis(np.array(squares), 2, 0)), block.shape)
    used = np.union1d(places, np.flatnonzero(block < 0))
    rows = np.zeros((2, len(squares), len(used)), dtype=np.int64)
    for each, weights in zip(rows, ((1, -2, 1), (1, -4, 4))):
        np.put_along_axis(each, np.searchsorted(used, places), weights, axis=1)
    return bool(dominates(block.ravel()[used].astype(np.int64), np.concatenate(rows)).holds)


def _negative_at(poly: fmpq_mpoly) -> Test:
    return lambda point: bool(poly(*map(to_fmpq, point)) < 0)


def _hard_case(poly: fmpq_mpoly) -> Claim:
    """For a polynomial that has passed the search."""
    rest = _doubtful_part(poly)
    if rest.is_constant() and rest.leading_coefficient() > 0:
        return proved("bernstein")
    outcome: Point | bool = False
    if tensor.size(rest) <= tensor.MAX_BLOCK:
        block = next(tensor.blocks(rest))
        outcome = _subdivide(block, _negative_at(poly), _FEW_BOXES)
        if not outcome and _by_squares(block):
            return proved("linear-program")
        outcome = outcome or _subdivide(block, _negative_at(poly), MAX_BOXES)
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
        if claim.method != "bernstein":
            result = claim
    return result
