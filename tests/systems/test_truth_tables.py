import random
from itertools import permutations

import pytest

from catalog.systems.notation import parse
from catalog.systems.truth_tables import bits, canonical_form, is_threshold


@pytest.mark.parametrize("ones", [0, 1, 64, 65, 4000])
def test_bits_of_sparse_and_of_dense_masks(ones):
    places = sorted(random.Random(ones).sample(range(5000), ones))
    assert bits(sum(1 << place for place in places)) == places


def renumbered(table, order):
    """The table in which component order[i] has place i."""
    return sum(1 << sum((x >> old & 1) << i for i, old in enumerate(order)) for x in bits(table))


@pytest.mark.parametrize(
    "formula", ["X3 & (X1 | X2)", "X4 | X1 & (X2 | X3)", "bridge", "X2 | X1&X3"]
)
def test_the_canonical_form_is_the_least_renumbering(formula):
    system = parse(formula)
    table, n = system.truth_table(), system.n
    tables = [renumbered(table, order) for order in permutations(range(n))]
    form = canonical_form(table, n)
    assert (form.table, form.automorphisms) == (min(tables), tables.count(table))
    assert renumbered(table, form.components) == form.table


def test_components_of_definite_rank_need_not_have_weights():
    """{1,2} and {3,4,5,6} work, but {1,3,4} and {2,5,6} fail."""
    table = sum(1 << x for x in range(64) if x & 3 == 3 or x.bit_count() >= 4)
    assert not is_threshold(table, 6)
