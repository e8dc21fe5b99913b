import pickle

import numpy as np
import pytest
from scipy import stats

from catalog import InputError
from catalog.api.densities import conditional_densities


@pytest.mark.parametrize(("a", "b"), [(1, 1), (1, 2), (5, 0.01)])
def test_centred_normals_give_skew_normals(a, b):
    given, t = conditional_densities(stats.norm(0, a), stats.norm(0, b)), np.linspace(-4, 4, 41)
    assert given.probability == pytest.approx(0.5, rel=1e-10)
    assert given.first(t) == pytest.approx(stats.skewnorm(-a / b, scale=a).pdf(t), rel=1e-9)
    assert given.second(t) == pytest.approx(stats.skewnorm(b / a, scale=b).pdf(t), rel=1e-9)


@pytest.mark.parametrize(
    ("x", "y", "chance"),
    [
        (stats.norm(30, 1), stats.norm(0, 1), stats.norm.sf(30 / 2**0.5)),
        (stats.Normal(mu=1), stats.Normal(), stats.norm.sf(1 / 2**0.5)),
        (stats.cauchy(0, 1), stats.cauchy(3, 2), 0.75),
        (stats.uniform(0, 1), stats.uniform(0.5, 1), 7 / 8),
        (stats.uniform(0, 1), stats.uniform(2, 1), 1),
        ("exp:1", "exp:1e9", 1 / (1 + 1e9)),
        ("gamma:0.2:1", "gamma:3:1", stats.beta(0.2, 3).cdf(0.5)),
    ],
)
def test_the_chance_of_the_condition(x, y, chance):
    assert conditional_densities(x, y).probability == pytest.approx(chance, rel=1e-8, abs=0)


def test_it_pickles():
    given = conditional_densities(stats.norm(), "exp:1")
    assert pickle.loads(pickle.dumps(given)).second(1) == given.second(1)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (stats.uniform(2, 1), "no chance"),
        (stats.poisson(1), "continuous scipy distribution"),
        (stats.gamma, "with its parameters"),
        (stats.norm(0, -1), "out of range"),
    ],
)
def test_mistakes(x, message):
    with pytest.raises(InputError, match=message):
        conditional_densities(x, stats.uniform())
