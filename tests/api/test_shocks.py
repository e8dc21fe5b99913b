import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb, exp, inf

import numpy as np
import pytest

from catalog import InputError, LimitError, System
from catalog.api.shock_ranking import rank_under_shocks
from catalog.api.shocks import shocks

EXAMPLE = "max(X1,min(X2,X3))", "13/12,1/12,1/4", 1, [1, 2, 3]


def subsets(n):
    return [s for k in range(1, n + 1) for s in combinations(range(1, n + 1), k)]


def simulate(system, set_rates, r, cycles=40_000):
    """Cycles of policy r, straight from the first arrival of each shock."""
    clocks = np.random.default_rng(r).standard_exponential((len(set_rates), cycles))
    clocks /= np.array([[float(rate)] for rate in set_rates.values()])
    hit = [[i in members for members in set_rates] for i in range(1, system.n + 1)]
    lives = np.array([clocks[rows].min(axis=0) for rows in hit])
    paths = [[system.components.index(name) for name in path] for path in system.min_paths()]
    failure = np.max([lives[path].min(axis=0) for path in paths], axis=0)
    end = np.minimum(failure, np.sort(lives, axis=0)[r - 1])
    return end, end == failure, (lives <= end).sum(axis=0), failure


def test_published_failure_orders():
    orders = shocks(*EXAMPLE).orders
    assert Counter(str(order.probability) for order in orders) == {
        "1/15": 1,
        "13/360": 3,
        "1/45": 3,
        "91/720": 6,
    }
    assert {str(order): order.probability for order in orders}["X2 < X1 = X3"] == Fraction(13, 360)


@pytest.mark.parametrize(("n", "count"), [(1, 1), (4, 75), (5, 541)])
def test_orders_are_all_the_weak_orders(n, count):
    orders = shocks(f"series:{n}", range(1, n + 1)).orders
    assert (len(orders), sum(order.probability for order in orders)) == (count, 1)


@pytest.mark.parametrize("exchangeable", [True, False])
def test_simulation_agrees(exchangeable):
    system, costs, by_size = System.parse("bridge"), np.array([2, 3, 5, 6, 7]), [20, 2, 1, 1, 3]
    draw = random.Random(1)
    rates = {s: by_size[len(s) - 1] if exchangeable else draw.randint(1, 9) for s in subsets(5)}
    answer = shocks(system, by_size if exchangeable else rates, 10, costs.tolist())
    for policy in answer.policies:
        length, failed, down, life = simulate(system, rates, policy.r)
        spent = 10 * failed + costs[down - 1]
        assert 1 - failed.mean() == pytest.approx(policy.p_repair, abs=0.01)
        assert length.sum() / failed.sum() == pytest.approx(policy.mttf, rel=0.04)
        assert spent.sum() / failed.sum() == pytest.approx(policy.cost, rel=0.04)
        assert spent.sum() / length.sum() == pytest.approx(policy.cost_rate, rel=0.02)
        for ends, law in (failed, policy.failure_signature), (~failed, policy.repair_signature):
            assert (law is None) == (not ends.any())
            if law:
                seen = np.bincount(down[ends], minlength=6)[1:] / ends.sum()
                assert seen == pytest.approx(np.array(law, float), abs=0.02)
    assert (life > 0.02).mean() == pytest.approx(answer.reliability(0.02), abs=0.01)


@pytest.mark.parametrize("name", ["bridge", "parallel:4", "consecutive:2:6:F", "series:1"])
@pytest.mark.parametrize("exact", [True, False])
def test_sizes_and_sets_agree(name, exact):
    n = System.parse(name).n
    rates, costs = [Fraction(k % 3, k + 1) for k in range(1, n + 1)], range(2, n + 2)
    by_size = shocks(name, rates, 7, costs, exact=exact)
    by_set = shocks(name, {s: rates[len(s) - 1] for s in subsets(n)}, 7, costs, exact=exact)
    assert by_size.exact == by_set.exact == exact
    assert (by_size.reliability, by_size.orders) == (by_set.reliability, by_set.orders)
    assert by_size.policies == by_set.policies
    mean = sum(weight / rate for weight, rate in by_size.reliability.terms)
    assert by_size.policies[-1].mttf == (mean if exact else pytest.approx(mean, rel=1e-14))


def test_psi_gives_the_same_model():
    assert shocks(EXAMPLE[0], None, *EXAMPLE[2:], psi="3/2,8/3,15/4") == shocks(*EXAMPLE)


def test_a_hundred_components_need_no_truth_table():
    system = System.parse("consecutive:3:100:F")
    independent = shocks(system, [1] + [0] * 99, 1, [1] * 100)
    assert independent.policies[-1].failure_signature == system.signature()
    frailty = shocks(system, psi=[Fraction(k, k + 1) for k in range(1, 101)])
    assert frailty.exact
    assert frailty.rates[9] == Fraction(1, 101 * comb(100, 10))
    assert frailty.policies[-1].mttf == sum(w / rate for w, rate in frailty.reliability.terms)


def test_twelve_components_with_rates_of_their_own():
    rates = {(i,): i for i in range(1, 13)} | {(1, 2, 3): "1/2", tuple(range(1, 13)): "0.01"}
    answer = shocks("4-out-of-12:G", rates)
    assert answer.exact
    assert answer.policies[-1].mttf == sum(w / rate for w, rate in answer.reliability.terms)


def test_enormous_answers_become_numerical_and_say_so():
    answer = shocks("parallel:200", [1] * 200)
    assert not answer.exact
    assert "numerical" in str(answer)
    mean = sum(weight / rate for weight, rate in answer.reliability.terms)
    assert answer.policies[-1].mttf == pytest.approx(float(mean), rel=1e-14, abs=0)
    with pytest.raises(LimitError, match="simpler rates"):
        shocks("parallel:400", [1] * 400, exact=True)


def test_a_policy_can_prevent_every_failure():
    policy = shocks("parallel:2", [1, 0], 100, [3, 4]).policies[0]
    assert (policy.p_repair, policy.mttf, policy.cost, policy.cost_rate) == (1, inf, inf, 6)
    assert policy.failure_signature is None


def test_mixed_and_padded_systems_cost_as_their_signatures_do():
    mixed = shocks("signature:2/3,1/3,0", *EXAMPLE[1:])
    assert mixed.policies == shocks("series:2", *EXAMPLE[1:], n=3).policies


def test_the_mixture_survives_cancellation():
    reliability = shocks("parallel:100", [1] + [0] * 99).reliability
    times = [0, 0.1, 5, inf]
    assert reliability(times) == pytest.approx([1 - (1 - exp(-t)) ** 100 for t in times], rel=1e-13)


def test_typed_sets_take_quoted_names():
    typed = shocks('"a, {b}" | c', '{"a, {b}"}=1; { c }: 2, {c,"a, {b}"} = 1/2')
    assert typed == shocks('"a, {b}" | c', {"a, {b}": 1, "c": 2, ("a, {b}", "c"): 0.5})


def test_a_component_that_no_shock_hits():
    assert shocks("a & b", {"a": 2}).policies[-1].mttf == Fraction(1, 2)
    with pytest.raises(InputError, match="no shock hits b, so the system never fails"):
        shocks("a | b", {"a": 2})


def test_results_pickle(db):
    for answer in shocks(*EXAMPLE), rank_under_shocks(3, *EXAMPLE[1:], db=db):
        copy = pickle.loads(pickle.dumps(answer))
        assert (copy, hash(copy)) == (answer, hash(answer))


@pytest.mark.parametrize(("smaller", "count"), [(False, 20), (True, 28)])
def test_the_ranking_agrees_with_each_system(db, smaller, count):
    model = "1,1/10,0,1/50", 20, [1, 2, 3, 4]
    ranking = rank_under_shocks(4, *model, smaller=smaller, db=db).ranking
    rates = [each.cost_rate for each in ranking]
    assert rates == sorted(rates)
    assert sum(len(each.systems) for each in ranking) == count
    for each in ranking:
        assert each.rank == 1 + rates.index(each.cost_rate)
        for label in each.systems:
            own = shocks(label, *model, n=4)
            assert (own.best, min(p.cost_rate for p in own.policies)) == (each.best, each.cost_rate)
