import random
from itertools import product

import pytest

from catalog.systems.structure import Structure


class Sample:
    """A random system, with its truth by brute force."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        pool = [f"X{i}" for i in range(1, rng.randint(2, 7) + 1)]
        sizes = [rng.randint(1, min(4, len(pool))) for _ in range(rng.randint(1, 6))]
        self.paths = [rng.sample(pool, size) for size in sizes]
        self.system = Structure.from_paths(self.paths)
        names = self.system.components
        self.states = [
            frozenset(name for name, up in zip(names, ups) if up)
            for ups in product((0, 1), repeat=len(names))
        ]
        self.working = {s for s in self.states if any(s.issuperset(path) for path in self.paths)}


@pytest.fixture(scope="session")
def samples():
    return [Sample(seed) for seed in range(80)]
