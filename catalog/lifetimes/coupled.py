"""A system of dependent components: Q̄ for any marginals, and q̄ for a common one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, arb_series

from catalog.errors import InputError, LimitError
from catalog.exact.analytic import series
from catalog.exact.polynomial import U
from catalog.exact.ratio import Ratio
from catalog.exact.rationals import Rational, nearest_float, to_ball, to_fmpq, to_fraction
from catalog.lifetimes.copulas import BALLS, Arithmetic, Copula
from catalog.systems.counts import Counted
from catalog.systems.numbers import exact_number, one_each
from catalog.systems.structure import Structure
from catalog.systems.truth_tables import bits

MAX_TERMS = 4095  # so that every system of 12 components passes

Terms = tuple[tuple[int, int], ...]  # the mask of a set of components, and its coefficient


def series_terms(system: Structure) -> Terms:
    """The system as a signed sum of series systems: its nonzero Möbius coefficients."""

    def join(i: int, low: dict[int, int], high: dict[int, int]) -> dict[int, int]:
        gains = ((mask, high.get(mask, 0) - low.get(mask, 0)) for mask in high | low)
        terms = low | {mask | 1 << i: gain for mask, gain in gains if gain}
        if len(terms) > MAX_TERMS:
            raise LimitError(
                f"under a copula a system can be a signed sum of up to {MAX_TERMS:,} series "
                f"systems, as all with 12 components are, and {system.name} needs more"
            )
        return terms

    return tuple(sorted(system.diagram.fold({}, {0: 1}, join)[-1].items()))


def _reliability(value: Any) -> Fraction:
    if not 0 <= (u := exact_number(value, "the reliability")) <= 1:
        raise InputError(f"a reliability lies in [0, 1], and {value} does not")
    return u


def point_value(copula: Copula, value: Callable[[Callable[..., Any]], Any]) -> Fraction | float:
    """`value(number)`, where `number` takes a rational into an arithmetic that suits the copula.

    The result is exact for a rational copula, and else right to the last digit of a float.
    """
    if copula.rational:
        return to_fraction(to_fmpq(0) + value(to_fmpq))

    def ball() -> arb:
        return (arb_series([0]) + value(lambda x: arb_series([to_ball(x)], prec=1)))[0]

    with series(53, 1):
        number = nearest_float(ball)
    return number if number == number else 0.0  # balls cannot settle on Clayton's edge of zeros


@dataclass(frozen=True)
class Coupled:
    """Q̄(u) = Σ m_P K(u on P, 1 elsewhere), so that F̄_T(t) = Q̄(F̄₁(t), …, F̄ₙ(t)).

    >>> from catalog import System
    >>> Coupled.of(System.parse("parallel:2"), Copula.parse("clayton:1"))(["1/2", "1/3"])
    Fraction(7, 12)
    """

    terms: Terms
    copula: Copula

    @classmethod
    def of(cls, system: Structure, copula: Copula) -> Coupled:
        copula = copula.on(system.n)
        return cls(series_terms(system), copula)

    def at(self, u: Sequence[Any], arithmetic: Arithmetic = BALLS) -> Any:
        """The value at symbols, or at series about a point inside the cube."""
        margin = self.copula.margins(u, arithmetic)
        return sum(margin(bits(mask)) * m for mask, m in self.terms)

    def at_point(self, u: Sequence[Fraction], number: Callable[[Fraction], Any]) -> Any:
        """The value anywhere in the closed cube, for use with `point_value`."""
        inner = [i for i, x in enumerate(u) if 0 < x < 1]
        margin = self.copula.margins([number(u[i]) for i in inner])
        failed = sum(1 << i for i, x in enumerate(u) if not x)
        merged: Counter[tuple[int, ...]] = Counter()
        for mask, m in self.terms:
            if not mask & failed:
                merged[tuple(k for k, i in enumerate(inner) if mask >> i & 1)] += m
        return sum(margin(places) * m if places else m for places, m in merged.items() if m)

    def __call__(self, u: Iterable[Any]) -> Fraction | float:
        """The system's reliability when its components have these."""
        point = one_each(map(_reliability, u), self.copula.n, "reliabilities")
        return point_value(self.copula, lambda number: self.at_point(point, number))

    def diagonal(self) -> Diagonal:
        sizes = range(1, self.copula.n + 1)
        weights = (sum(m for mask, m in self.terms if mask.bit_count() == k) for k in sizes)
        return Diagonal(tuple(weights), self.copula)


@dataclass(frozen=True)
class Diagonal:
    """q̄(u) = Σ aₖ K(u k times, 1, …, 1), for the minimal signature a of order `copula.n`.

    >>> from catalog import System
    >>> Diagonal.of(System.parse("series:2"), Copula.parse("clayton:1"))("1/2")
    Fraction(1, 3)
    """

    weights: tuple[Rational, ...]
    copula: Copula

    @classmethod
    def of(cls, system: Counted, copula: Copula, n: int | None = None) -> Diagonal:
        """The system among n components that the copula joins: by default, its own."""
        copula = copula.on(n or system.n)
        return cls(system.minimal_signature() + (0,) * (copula.n - system.n), copula)

    def sizes(self) -> list[tuple[int, Fraction]]:
        """Each k with its aₖ, where that is not zero."""
        return [(k, Fraction(a)) for k, a in enumerate(self.weights, start=1) if a]

    def at(self, u: Any, arithmetic: Arithmetic = BALLS) -> Any:
        """The value at a symbol, or at a series about a point inside (0, 1)."""
        margin = self.copula.margins([u], arithmetic)
        return sum(margin([0] * k) * arithmetic.number(a) for k, a in self.sizes())

    def at_point(self, u: Fraction, number: Callable[[Fraction], Any]) -> Any:
        """The value anywhere in [0, 1], for use with `point_value`."""
        return self.at(number(u)) if 0 < u < 1 else number(u)

    def __call__(self, u: Any) -> Fraction | float:
        """The system's reliability when each component has reliability u."""
        point = _reliability(u)
        return point_value(self.copula, lambda number: self.at_point(point, number))

    def ratio(self) -> Ratio:
        """The function itself, if the copula is rational."""
        function: Ratio = self.at(Ratio(U))
        return function

    def uncoupled(self) -> Any:
        """The polynomial that q̄ would be for independent components."""
        return sum(to_fmpq(a) * U**k for k, a in self.sizes())
