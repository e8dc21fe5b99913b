import random

import pytest

from catalog.systems.truth_tables import bits


@pytest.mark.parametrize("ones", [0, 1, 64, 65, 4000])
def test_bits_of_sparse_and_of_dense_masks(ones):
    places = sorted(random.Random(ones).sample(range(5000), ones))
    assert bits(sum(1 << place for place in places)) == places
