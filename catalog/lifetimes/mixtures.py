"""Reliability functions that are signed mixtures of exponentials."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from catalog.errors import InputError
from catalog.exact.rationals import Rational, nearest_float, to_ball
from catalog.render.values import Math, as_latex, as_text, signed_sum


@dataclass(frozen=True)
class Mixture:
    """The function t ↦ Σ weight · exp(−rate · t). Weights sum to 1, and can be negative.

    >>> parallel = Mixture.of([(1, 1), (1, 1), (-1, 2)])
    >>> print(parallel)
    2 exp(−t) − exp(−2t)
    >>> round(parallel(1), 6)
    0.600424
    """

    terms: tuple[tuple[Fraction, Fraction], ...]  # (weight, rate), by rising rate

    @classmethod
    def of(cls, terms: Iterable[tuple[Rational, Rational]]) -> "Mixture":
        weights: dict[Fraction, Fraction] = defaultdict(Fraction)
        for weight, rate in terms:
            weights[Fraction(rate)] += weight
        return cls(tuple((weights[rate], rate) for rate in sorted(weights) if weights[rate]))

    def __call__(self, t: Any) -> Any:
        """The value at a time, or an array of them, to full precision however much cancels."""
        if isinstance(t, Iterable):
            import numpy as np

            return np.vectorize(self, otypes=[float])(t)
        if not t >= 0:
            raise InputError(f"a time must be 0 or more, and {t} is not")
        if t == float("inf"):
            return 0.0
        time = Fraction(t)
        return nearest_float(
            lambda: sum(to_ball(w) * to_ball(-rate * time).exp() for w, rate in self.terms)
        )

    def math(self, variable: str = "t") -> Math:
        def exponential(rate: Fraction) -> Math:
            top = "" if rate.numerator == 1 else as_text(rate.numerator)
            below = "" if rate.denominator == 1 else f"/{as_text(rate.denominator)}"
            power = f"{top}{variable}{below}"
            return Math(f" exp(−{power})", f"e^{{-{power}}}")

        total = signed_sum((weight, exponential(rate)) for weight, rate in self.terms)
        return Math(" ".join(total.text.split()), total.latex)

    def __str__(self) -> str:
        return self.math().text

    def to_json(self) -> Any:
        return [{"weight": weight, "rate": rate} for weight, rate in self.terms]

    def _repr_latex_(self) -> str:
        return as_latex(self.math())
