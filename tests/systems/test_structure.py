import pickle
from fractions import Fraction
from itertools import permutations, product
from math import comb, factorial, prod

import pytest

from catalog.errors import InputError, LimitError
from catalog.systems.notation import parse
from catalog.systems.structure import Structure


def fractions(texts):
    return tuple(map(Fraction, texts))


def test_published_signatures(published):
    for row in published["systems_1_to_4"]:
        system = parse(row["formula"])
        assert system.signature(4) == fractions(row["signature_order_4"])
        assert system.padded(4).signature() == system.signature(4)
        assert list(system.minimal_signature()) == row["minimal_signature"]
        assert list(system.maximal_signature()) == row["maximal_signature"]


def test_published_graph_signatures(published):
    for row in published["systems_on_3_components"]:
        assert list(parse(row["formula"]).padded(3).graph_signature()) == row["graph_signature"]


def test_bridge(computed):
    bridge, known = parse("bridge"), computed["bridge"]
    assert bridge == parse(known["formula"])
    assert bridge.signature() == fractions(known["signature"])
    assert bridge.birnbaum() == fractions(known["birnbaum"])
    assert bridge.barlow_proschan() == fractions(known["barlow_proschan"])
    assert bridge.canonical_form().automorphisms == 4
    assert not bridge.is_series_parallel()
    assert not bridge.is_threshold()


def test_counts_and_minimal_sets_agree_with_brute_force(samples):
    for sample in samples:
        system, working = sample.system, sample.working
        sizes = [len(state) for state in working]
        assert system.path_counts == tuple(sizes.count(k) for k in range(system.n + 1))
        paths = {s for s in working if not any(s - {x} in working for x in s)}
        failed = set(sample.states) - working
        everything = frozenset(system.components)
        cuts = {everything - s for s in failed if all(s | {x} in working for x in everything - s)}
        assert set(map(frozenset, system.min_paths())) == paths
        assert set(map(frozenset, system.min_cuts())) == cuts
        assert (system.path_family.count(), system.cut_family.count()) == (len(paths), len(cuts))
        assert set(system.irrelevant) == everything.difference(*paths)


def test_signature_and_importance_agree_with_every_order_of_failures(samples):
    for sample in (each for each in samples if each.system.n <= 5):
        names, n = sample.system.components, sample.system.n
        stops = []
        for order in permutations(names):
            k = next(k for k in range(n) if frozenset(order[k + 1 :]) not in sample.working)
            stops.append((k, order[k]))
        places, causes = zip(*stops)
        share = Fraction(1, factorial(n))
        assert sample.system.signature() == tuple(places.count(k) * share for k in range(n))
        assert sample.system.barlow_proschan() == tuple(causes.count(x) * share for x in names)
        critical = [sum(s - {x} not in sample.working for s in sample.working) for x in names]
        assert sample.system.birnbaum() == tuple(Fraction(c, 2 ** (n - 1)) for c in critical)


def test_survival_signature_agrees_with_brute_force(samples):
    for sample in samples:
        kind = {name: sample.random.choice("abc") for name in sample.system.components}
        types = list(kind.values())
        kinds = list(dict.fromkeys(types))
        alive = [tuple(sum(kind[x] == k for x in s) for k in kinds) for s in sample.working]
        sizes = [types.count(k) for k in kinds]
        assert sample.system.survival_signature(types) == {
            key: Fraction(alive.count(key), prod(map(comb, sizes, key)))
            for key in product(*(range(size + 1) for size in sizes))
        }


def test_duality(samples):
    for sample in samples:
        system, dual = sample.system, sample.system.dual()
        assert dual == Structure.from_cuts(sample.paths)
        assert dual.dual() == system
        assert dual.signature() == system.signature()[::-1]
        assert dual.min_cuts() == system.min_paths()
        assert dual.minimal_signature() == system.maximal_signature()
        assert dual.barlow_proschan() == system.barlow_proschan()
        assert system.is_self_dual() == (dual == system)


def test_renumbering_changes_only_the_names(samples):
    for sample in samples:
        system = sample.system
        new = dict(zip(system.components, sample.random.sample(system.components, system.n)))
        moved = Structure.from_paths([[new[x] for x in path] for path in sample.paths])
        assert moved.signature() == system.signature()
        assert moved.canonical_form().table == system.canonical_form().table
        assert moved.is_series_parallel() == system.is_series_parallel()
        importance = dict(zip(moved.components, moved.birnbaum()))
        assert tuple(importance[new[x]] for x in system.components) == system.birnbaum()


def test_formula_key_and_pickle_give_the_system_back(samples):
    for system in (sample.system for sample in samples):
        assert parse(system.formula).on(system.components) == system
        assert parse(system.key).truth_table() == system.truth_table()
        copy = pickle.loads(pickle.dumps(system))
        assert (copy, hash(copy)) == (system, hash(system))


def test_systems_with_one_signature_can_differ():
    assert parse("paths:{1,2},{3,4}") != parse("paths:{1,3},{2,4}")


def test_probabilities_follow_their_components():
    chances = {"a": Fraction(1, 2), "b": Fraction(1, 3), "c": Fraction(1, 4)}
    system = parse("paths:{a,c},{a,b,c}").with_probabilities(chances)
    assert system.core().failure_probabilities == (chances["a"], chances["c"])
    assert system.padded(4).failure_probabilities is None


def test_a_hundred_components():
    system = parse("50-out-of-100:G")
    assert system.signature() == tuple(int(i == 51) for i in range(1, 101))
    assert system.path_family.count() == comb(100, 50)
    assert set(system.barlow_proschan()) == {Fraction(1, 100)}
    survival = system.survival_signature(["a"] * 60 + ["b"] * 40)
    assert all(chance == (a + b >= 50) for (a, b), chance in survival.items())
    with pytest.raises(LimitError, match="limited to 16 components, and this system has 100"):
        system.graph_signature()
    with pytest.raises(LimitError, match="minimal cut sets are past the limit"):
        system.min_cuts(limit=10**40)


def test_many_sets_in_any_order_give_a_small_diagram(samples):
    cuts = [[f"a{i}", f"a{i + 1}", f"a{i + 2}"] for i in range(118)]
    samples[0].random.shuffle(cuts)
    system = Structure.from_cuts(cuts)
    assert len(system.diagram.nodes) < 5_000
    assert system.path_counts == parse("consecutive:3:120:F").path_counts


@pytest.mark.parametrize(
    ("paths", "message"),
    [
        ([], "at least one path set"),
        ([[1], []], "path set 2 is empty"),
        (["ab"], "must be a list of components"),
        (5, "must be a list of lists"),
        ([[0]], "a number from 1 up"),
        ([[1.5]], "a number from 1 up"),
        ([["a\nb"]], "control character"),
        ([["a" * 301]], "more than 300 characters"),
        ([range(1, 1002)], "past the limit of 1,000"),
    ],
)
def test_bad_sets(paths, message):
    with pytest.raises(InputError, match=message):
        Structure.from_paths(paths)
