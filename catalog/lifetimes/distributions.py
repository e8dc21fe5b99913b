"""The lifetime distributions of components."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import exp, inf, log
from typing import Any

from catalog.errors import InputError
from catalog.systems.numbers import as_list, exact_number, one_each

FAMILIES = {
    "exp": ("RATE",),
    "weibull": ("SHAPE", "SCALE"),
    "gamma": ("SHAPE", "SCALE"),
    "lognormal": ("MU", "SIGMA"),
}

_NEEDED = ("sf", "cdf", "pdf", "logsf", "ppf", "isf", "support")


@dataclass(frozen=True)
class Lifetime:
    """One of FAMILIES with exact parameters, or a caller's frozen scipy distribution."""

    family: str
    parameters: tuple[Fraction, ...] = ()
    given: Any = None

    def __str__(self) -> str:
        shown = (str(x) if len(str(x)) < 6 else f"{float(x):g}" for x in self.parameters)
        return ":".join((self.family, *shown))

    @property
    def rate(self) -> Fraction | None:
        """The rate, if the lifetime is exponential."""
        if self.family == "exp":
            return self.parameters[0]
        if self.family in ("weibull", "gamma") and self.given is None and self.parameters[0] == 1:
            return 1 / self.parameters[1]
        return None

    def reliability_and_density(self, t: Any) -> tuple[Any, Any]:
        """At an array of times. An exponential does without scipy and its import."""
        if self.rate is None:
            return self.scipy.sf(t), self.scipy.pdf(t)
        import numpy as np

        alive = np.exp(-float(self.rate) * t)
        return alive, float(self.rate) * alive

    def time_of(self, reliability: float) -> float:
        """The time at which the reliability has fallen to this."""
        if self.rate is None:
            return float(self.scipy.isf(reliability))
        return -log(reliability) / float(self.rate) if reliability else inf

    @cached_property
    def scipy(self) -> Any:
        """The frozen scipy distribution."""
        if self.given is not None:
            return self.given
        from scipy import stats  # slow to import, and exact answers do not need it

        first, last = float(self.parameters[0]), float(self.parameters[-1])
        if self.family == "exp":
            return stats.expon(scale=1 / first)
        if self.family == "lognormal":
            return stats.lognorm(last, scale=exp(first))
        return (stats.gamma if self.family == "gamma" else stats.weibull_min)(first, scale=last)


def as_lifetime(value: Any) -> Lifetime:
    """A lifetime from text such as weibull:2:1000, or from a frozen scipy distribution."""
    if isinstance(value, Lifetime):
        return value
    if isinstance(value, str):
        return _parse(value)
    if not all(hasattr(value, method) for method in _NEEDED):
        raise InputError(
            f"a lifetime is text such as 'exp:2' or a frozen continuous scipy distribution, "
            f"not {value!r}"
        )
    name = getattr(getattr(value, "dist", value), "name", "distribution")
    if not value.support()[0] >= 0:
        raise InputError(f"the lifetime {name} can be negative, or has parameters out of range")
    return Lifetime(f"scipy {name}", given=value)


def _parse(text: str) -> Lifetime:
    family, *values = (part.strip() for part in text.lower().split(":"))
    family = "exp" if family == "exponential" else family
    if len(FAMILIES.get(family, ())) != len(values) or not values:
        forms = ", ".join(":".join((name, *names)) for name, names in FAMILIES.items())
        raise InputError(f"cannot read the lifetime {text!r}: write one of {forms}")
    parameters = []
    for name, value in zip(FAMILIES[family], values):
        number = exact_number(value, f"the {name.lower()} of {text!r},")
        low, high = (-200, 200) if name == "MU" else (Fraction(1, 10**100), 10**100)
        if not low <= number <= high:
            needed = "positive" if number <= 0 < low else f"from {float(low):g} to {high:g}"
            raise InputError(f"the {name.lower()} of the lifetime {text!r} must be {needed}")
        parameters.append(number)
    return Lifetime(family, tuple(parameters))


def as_lifetimes(values: Any, n: int) -> tuple[Lifetime, ...]:
    """A lifetime for each of n components, from a list or from one that stands for all."""
    return one_each(map(as_lifetime, as_list(values)), n, "lifetimes")


def as_times(values: Iterable[Any] | str | float | None) -> tuple[Fraction, ...]:
    """The times at which an answer is wanted."""
    times = () if values is None else tuple(exact_number(t, "the time") for t in as_list(values))
    for t in times:
        if not 0 <= t <= 10**300:
            raise InputError(f"a time must be from 0 to 1e300, and {t} is not")
    return times
