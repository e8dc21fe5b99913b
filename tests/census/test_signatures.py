from itertools import product
from math import comb

import numpy as np
import pytest

from catalog import InputError, LimitError, System
from catalog.census.enumeration import class_census
from catalog.census.signatures import example_table, is_realizable, signature_classes
from catalog.systems.truth_tables import columns


@pytest.mark.parametrize("n", range(1, 9))
def test_the_number_of_signatures_is_the_published_one(n, published):
    expected = published["counts"]["signatures of order n (A007695 less 2), n=1..9"]
    assert len(set(signature_classes(n))) == expected[n - 1]


def test_the_bound_gives_exactly_the_signatures_of_the_enumerated_systems():
    found = set()
    for n in range(1, 7):
        padded = {tuple(np.convolve(counts, [1, 1]).tolist()) for counts in found}
        found = padded | set(class_census(n))
        assert set(signature_classes(n)) == found


def test_only_listed_vectors_are_realizable():
    vectors = product(*(range(-1, comb(4, k) + 2) for k in range(5)))
    assert sorted(filter(is_realizable, vectors)) == sorted(signature_classes(4))


def test_each_example_has_its_path_counts():
    for counts in signature_classes(6) + signature_classes(7)[::20] + signature_classes(8)[::999]:
        key = f"{len(counts) - 1}:{example_table(counts):x}"
        assert System.parse(key).path_counts == counts


@pytest.mark.parametrize("n", range(1, 8))
def test_every_class_with_a_coherent_system_has_a_coherent_example(n, computed):
    def coherent(table):
        return all((table >> (1 << i) ^ table) & ~works for i, works in enumerate(columns(n)))

    key = "distinct_signatures_among_coherent_systems_of_exactly_n_components, n=1..7"
    examples = map(example_table, signature_classes(n))
    assert sum(map(coherent, examples)) == computed[key][n - 1]


def test_refusals():
    with pytest.raises(InputError, match=r"no system has the path counts \(0, 1, 1, 1\)"):
        example_table((0, 1, 1, 1))
    with pytest.raises(InputError, match="at least one"):
        signature_classes(0)
    with pytest.raises(LimitError, match="up to order 9"):
        signature_classes(10)
