import pickle
from fractions import Fraction
from itertools import permutations
from math import gamma, inf

import numpy as np
import pytest
from scipy import stats

from catalog.api.sequences import sequence


def test_the_signature_sums_the_sequences():
    rates, totals = [1, 2, "1/3", 4, 7], [0] * 5
    for failures in permutations(range(1, 6)):
        answer = sequence(rates, "bridge", failures=failures)
        totals[answer.fatal_failure - 1] += answer.probability
    assert tuple(totals) == answer.signature
    assert sum(totals) == 1


def test_the_first_failures_alone():
    first = sequence([1, 2, 3, 4], "parallel:4", failures="X3,X1")
    whole = [sequence([1, 2, 3, 4], failures=[3, 1, *rest]) for rest in ((2, 4), (4, 2))]
    assert first.probability == sum(each.probability for each in whole)
    assert (first.means, first.fatal_failure) == (whole[0].means[:2], None)


def test_like_components_have_the_structural_signature_at_any_size():
    assert sequence([2] * 30, "2-out-of-30:F").signature[1] == 1


@pytest.mark.parametrize(
    ("baseline", "law"),
    [
        ("exp:2", stats.expon(scale=0.5)),
        ("weibull:2:3", stats.weibull_min(2, scale=3)),
        ("gamma:3:1", stats.gamma(3)),
        ("lognormal:0:0.3", stats.lognorm(0.3)),
        (stats.uniform(1, 2), stats.uniform(1, 2)),
    ],
)
def test_simulation_agrees(baseline, law):
    rates = np.array([3, 2, 1.5])
    hazards = np.random.default_rng(0).standard_exponential((150_000, 3)) / rates
    ordered = law.isf(np.exp(-hazards[(np.diff(hazards) > 0).all(axis=1)]))
    answer, t = sequence(rates, baseline=baseline), law.median()
    assert len(ordered) / len(hazards) == pytest.approx(answer.probability, abs=0.005)
    assert ordered.mean(axis=0) == pytest.approx(np.array(answer.means, float), rel=0.02)
    assert ordered.var(axis=0) == pytest.approx(np.array(answer.variances, float), rel=0.05)
    assert (ordered > t).mean(axis=0) == pytest.approx(answer.reliability_at(t), abs=0.01)


@pytest.mark.parametrize("rates", [["1e-20", "1e-20", 1], [1] * 40, ["1e6", "1e-6"]])
def test_quadrature_matches_the_exact_moments(rates):
    exact, numerical = sequence(rates), sequence(rates, baseline=stats.expon())
    assert numerical.means == pytest.approx([*map(float, exact.means)], rel=1e-9)
    assert numerical.variances == pytest.approx([*map(float, exact.variances)], rel=1e-8)


@pytest.mark.parametrize(("shape", "rate"), [(0.2, 1e-4), (3, 1e5), (40, 1)])
def test_weibull_means(shape, rate):
    mean = 1000 * rate ** (-1 / shape) * gamma(1 + 1 / shape)
    assert sequence([rate], baseline=f"weibull:{shape}:1000").means[0] == pytest.approx(mean)


def test_far_tails():
    # With shape 2, H(t) = t − ln(1 + t), long after scipy's reliability has underflowed.
    chance = sequence(["1e-4"], baseline="gamma:2:1").reliability_at(5000)[0]
    assert chance == pytest.approx(np.exp(-(5000 - np.log(5001)) / 1e4), rel=1e-12)
    assert sequence([1.5], baseline=stats.lomax(1)).means[0] == pytest.approx(2)
    assert sequence([1.5], baseline=stats.lomax(1)).variances == (inf,)


def test_it_pickles():
    answer = sequence([1, 2, 3], "2-out-of-3:G", at=[1])
    assert pickle.loads(pickle.dumps(answer)) == answer
    assert answer.reliabilities[1].terms == ((6, 5), (Fraction(-5), 6))
