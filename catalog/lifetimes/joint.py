"""The joint law of two systems built on the same IID components."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Any

from flint import fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from catalog.exact.polynomial import U, from_bernstein
from catalog.exact.rationals import to_fraction
from catalog.systems.truth_tables import bits, columns, dual_table

BASES = ("order", "series", "parallel")

Grid = tuple[tuple[Fraction, ...], ...]

_FIELD = 32  # bits for each packed count, which stays below 3¹⁶


def _nested(inner: int, outer: int, n: int) -> list[list[int]]:
    """[i][j]: the pairs of a state of size i in `inner` within one of size j in `outer`."""
    packed = [0] * (1 << n)
    for state in bits(inner):
        packed[state] = 1 << _FIELD * state.bit_count()
    for _ in range(n):  # each pass sums over one component and rotates the masks
        without, with_it = packed[::2], packed[1::2]
        packed = without + [a + b for a, b in zip(without, with_it)]
    totals = [0] * (n + 1)
    for state in bits(outer):
        totals[state.bit_count()] += packed[state]
    return [[total >> _FIELD * i & (1 << _FIELD) - 1 for total in totals] for i in range(n + 1)]


@dataclass(frozen=True)
class Law:
    """A joint probability as two polynomials in the components' chances x at t₁ and y at t₂.

    They are chances of having failed for the distribution, and of working for the reliability.
    """

    early: fmpq_mpoly  # for t₁ ≤ t₂
    late: fmpq_mpoly
    n: int
    reliability: bool

    def _basis(self, name: str) -> list[fmpq_poly]:
        """1, and then the distribution or reliability function of each system of the basis."""
        n, places = self.n, range(1, self.n + 1)
        if name == "order":
            needed = (n + 1 - i if self.reliability else i for i in places)
            rest = [from_bernstein([comb(n, k) * (k >= m) for k in range(n + 1)]) for m in needed]
        elif (name == "series") == self.reliability:
            rest = [U**i for i in places]
        else:
            rest = [1 - (1 - U) ** i for i in places]
        return [U**0, *rest]

    def matrices(self, basis: str) -> tuple[Grid, Grid]:
        """`early` and `late`, each without the row or column that is always zero."""
        places = range(self.n + 1)
        change = fmpq_mat([[poly[k] for k in places] for poly in self._basis(basis)]).inv()
        grids = []
        for poly, first_needed in (self.early, not self.reliability), (self.late, self.reliability):
            powers = fmpq_mat([[poly[i, j] for j in places] for i in places])
            rows = (change.transpose() * powers * change).tolist()
            rows = rows[1:] if first_needed else [row[1:] for row in rows]
            grids.append(tuple(tuple(map(to_fraction, row)) for row in rows))
        return grids[0], grids[1]


def law(first: int, second: int, n: int, reliability: bool) -> Law:
    """The joint distribution or reliability function of the systems with these truth tables."""
    if not reliability:  # a system has failed where its dual works on the failed components
        first, second = dual_table(first, n), dual_table(second, n)
    x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()

    def chance(inner: int, outer: int, less: Any, more: Any) -> fmpq_mpoly:
        counts = _nested(inner, outer, n)
        pairs = ((i, j) for j in range(n + 1) for i in range(j + 1))
        return sum(
            counts[i][j] * less**i * (more - less) ** (j - i) * (1 - more) ** (n - j)
            for i, j in pairs
        )

    rising, falling = chance(first, second, x, y), chance(second, first, y, x)
    return Law(*((falling, rising) if reliability else (rising, falling)), n, reliability)


def tie_chance(first: int, second: int, n: int) -> Fraction:
    """The chance that one failure stops both systems."""
    total = Fraction(0)
    for i, column in enumerate(columns(n)):
        critical = column & first & second & ~((first | second) << (1 << i))
        sizes = [state.bit_count() for state in bits(critical)]
        total += sum(Fraction(sizes.count(k), k * comb(n, k)) for k in set(sizes))
    return total
