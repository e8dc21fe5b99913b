"""Reliability and hazard rate at given times. Balls keep their digits far into both tails."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf

from flint import arb

from catalog.exact.rationals import nearest_float, precision, to_ball
from catalog.lifetimes.distortion import Distortion
from catalog.lifetimes.distributions import Lifetime
from catalog.systems.diagram import Diagram


@dataclass(frozen=True)
class Moment:
    """The hazard is None where it is 0 times infinity, as it can be at t = 0."""

    t: float
    reliability: float
    unreliability: float
    hazard: float | None

    def to_json(self) -> dict[str, float | None]:
        return dict(vars(self))


def component_at(lifetime: Lifetime, t: Fraction) -> tuple[arb, arb, arb]:
    """The reliability, the chance of having failed, and the density."""
    if lifetime.rate:
        log_p = to_ball(-lifetime.rate * t)
        return log_p.exp(), -log_p.expm1(), log_p.exp() * to_ball(lifetime.rate)
    import numpy as np

    def exp(log: float) -> arb:
        return arb(0) if log == -inf else arb(log).exp()

    with np.errstate(all="ignore"):
        law, time = lifetime.scipy, float(t)
        log, failed, density = float(law.logsf(time)), float(law.cdf(time)), law.logpdf(time)
    if failed < 0.5:
        return 1 - arb(failed), arb(failed), exp(float(density))
    return exp(log), 1 - exp(log), exp(float(density))


def defined(value: float) -> float | None:
    return value if value == value else None


def moment(diagram: Diagram, lifetimes: Sequence[Lifetime], t: Fraction) -> Moment:
    with precision(192):
        known = {each: component_at(each, t) for each in set(lifetimes)}
        p, q, f = zip(*(known[each] for each in lifetimes))
        works, fails = diagram.chances(p, q, 1), diagram.chances(p, q, 0)
        # Subtract the small chances, whichever those are.
        small, sign = (works, 1) if works[-1] < 0.5 else (fails, -1)
        birnbaum = diagram.weighted_gaps(p, q, lambda low, high: sign * (small[high] - small[low]))
        density = sum((each * b for each, b in zip(f, birnbaum)), arb(0))
        hazard = defined(float(density / works[-1]))
        return Moment(float(t), float(works[-1]), float(fails[-1]), hazard)


def distorted_moment(distortion: Distortion, lifetime: Lifetime, t: Fraction) -> Moment:
    q, slope = distortion.function, distortion.function.derivative()

    def hazard() -> arb:
        u, _, density = component_at(lifetime, t)
        return slope.ball(u) * density / q.ball(u)

    def reliability() -> arb:
        u = component_at(lifetime, t)[0]
        return u if u == 0 else q.ball(u)

    works, failed = nearest_float(reliability), nearest_float(lambda: 1 - reliability())
    return Moment(float(t), works, failed, defined(nearest_float(hazard)))
