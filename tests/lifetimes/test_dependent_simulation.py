"""Seeded simulations, with samplers that share no code with the product."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from catalog import System, evaluate, joint, parrondo, repair_values

SIZE = 100_000
NOISE = 4.5 * 0.5 / SIZE**0.5  # standard deviations of a share, at worst
LIFETIMES = ["exp:1", "weibull:2:1.5", "gamma:2:0.5"]
LAWS = [stats.expon(), stats.weibull_min(2, scale=1.5), stats.gamma(2, scale=0.5)]
SYSTEM = System.parse("max(X1,min(X2,X3))")


def life(x):
    return np.maximum(x[:, 0], np.minimum(x[:, 1], x[:, 2]))


def sample(copula, random, size=SIZE):
    """Rows of three uniforms with this copula: by a frailty, or for FGM by rejection."""
    family, theta = copula.split(":")[0], float(copula.split(":")[1])
    e = random.exponential(size=(size, 3))
    if family == "fgm":
        u = random.random((3 * size, 3))
        return u[2 * random.random(3 * size) < 1 + theta * np.prod(1 - 2 * u, axis=1)][:size]
    if family == "clayton":
        return (1 + e / random.gamma(1 / theta, size=(size, 1))) ** (-1 / theta)
    if family == "gumbel":
        assert theta == 2  # where the stable frailty is Lévy's
        return np.exp(-np.sqrt(e * 2 * random.normal(size=(size, 1)) ** 2))
    if family == "frank":
        t = e / random.logseries(-np.expm1(-theta), size=(size, 1))
        return -np.log1p(np.expm1(-theta) * np.exp(-t)) / theta
    return (1 - theta) / (np.exp(e / random.geometric(1 - theta, size=(size, 1))) - theta)


def lifetimes(u):
    return np.column_stack([law.isf(column) for law, column in zip(LAWS, u.T)])


@pytest.mark.parametrize("copula", ["fgm:-1", "clayton:2", "gumbel:2", "frank:5", "amh:0.8"])
def test_evaluation_under_each_copula(copula):
    u = sample(copula, np.random.default_rng(1))
    x = lifetimes(u)
    t = life(x)
    found = evaluate(SYSTEM, lifetimes=LIFETIMES, at=[0.5, 1.5], copula=copula)
    assert found.mean == pytest.approx(t.mean(), abs=2 * NOISE)
    assert [m.reliability for m in found.at] == pytest.approx(
        [(t > 0.5).mean(), (t > 1.5).mean()], abs=NOISE
    )
    causes = (x == t[:, None]).mean(axis=0)
    assert found.importance["barlow_proschan"] == pytest.approx(causes, abs=NOISE)

    works = u < [0.4, 0.5, 0.7]
    failed = ~life(works)
    moment = evaluate(SYSTEM, p=[0.4, 0.5, 0.7], copula=copula)
    diagnostic = (~works[failed]).mean(axis=0)
    raw = [failed[~column].mean() / failed.mean() for column in works.T]
    assert float(moment.unreliability) == pytest.approx(failed.mean(), abs=NOISE)
    assert moment.importance["diagnostic"] == pytest.approx(list(diagnostic), abs=2 * NOISE)
    assert moment.importance["raw"] == pytest.approx(raw, rel=0.02)


def continued(theta, x, alive, random):
    """Lifetimes drawn again under Clayton's copula, given that just `alive` work at time x.

    Given the frailty the components are independent, so it is drawn first, by rejection.
    """
    spent = np.column_stack([law.sf(x) ** -theta - 1 for law in LAWS])
    frailty, waiting = np.zeros(len(x)), np.arange(len(x))
    while len(waiting):
        # A dead component's factor 1 − exp(−v s) is at most v s, and at most 1.
        s, dead = spent[waiting], ~alive[waiting]
        rate = 1 + (s * ~dead).sum(axis=1)
        linear = dead & (s < rate[:, None])
        v = random.gamma(1 / theta + linear.sum(axis=1), 1 / rate)
        odds = np.where(dead, -np.expm1(-v[:, None] * s), 1) / np.where(linear, v[:, None] * s, 1)
        kept = random.random(len(v)) < odds.prod(axis=1)
        frailty[waiting[kept]], waiting = v[kept], waiting[~kept]
    later = spent + random.exponential(size=spent.shape) / frailty[:, None]
    return np.where(alive, lifetimes((1 + later) ** (-1 / theta)), 0)


def test_dependent_repair():
    random = np.random.default_rng(2)
    x = lifetimes(sample("clayton:0.5", random))
    t, ranked = life(x), np.sort(x, axis=1)
    moments = {"first": ranked[:, 0], "failure:2": ranked[:, 1], "critical": t}
    found = repair_values(SYSTEM, moments, at=[1, 2], copula="clayton:0.5", lifetimes=LIFETIMES)
    for policy, when in moments.items():
        after = np.maximum(t * (t < when), life(continued(0.5, when, x >= when[:, None], random)))
        expected = [(after > 1).mean(), (after > 2).mean()]
        assert found.policies[policy] == pytest.approx(expected, abs=NOISE), policy


def test_joint_values_and_ties():
    x = np.random.default_rng(3).weibull(2, size=(SIZE, 3))
    a, b = life(x), np.sort(x, axis=1)[:, 1]
    pairs = list(product([0.5, 1.1], repeat=2))
    found = joint(SYSTEM, "2-out-of-3:G", lifetimes="weibull:2:1", at=pairs)
    assert float(found.p_tie) == pytest.approx((a == b).mean(), abs=NOISE)
    for value, (s, t) in zip(found.at, pairs, strict=True):
        assert value.distribution == pytest.approx(((a <= s) & (b <= t)).mean(), abs=NOISE)
        assert value.reliability == pytest.approx(((a > s) & (b > t)).mean(), abs=NOISE)


def test_the_three_strategies_of_stock():
    random = np.random.default_rng(4)
    stocks = np.stack([law.rvs((SIZE, 3), random_state=random) for law in LAWS])
    draws = {
        "fixed": np.arange(3)[None, :],
        "pooled": random.integers(3, size=(SIZE, 3)),
        "one_type": random.integers(3, size=(SIZE, 1)),
    }
    found = parrondo(SYSTEM, lifetimes=LIFETIMES, at=1)
    for name, stock in draws.items():
        t = life(stocks[stock, np.arange(SIZE)[:, None], np.arange(3)])
        assert getattr(found.at[0], name) == pytest.approx((t > 1).mean(), abs=NOISE)
        assert getattr(found.mean, name) == pytest.approx(t.mean(), abs=2 * NOISE)
