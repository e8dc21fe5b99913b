"""Where to look for a counterexample in the open unit cube, and how to write it down."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

from catalog.exact.rationals import simplest_near

Point = tuple[Fraction, ...]

# Coarse to fine, so that the first witness found is also easy to read.
_GRIDS = (
    "1/2",
    "1/10 1/2 9/10",
    "1/1000 1/30 1/5 2/5 3/5 4/5 29/30 999/1000",
    "1/1000000 1/1000 1/30 1/4 1/2 3/4 29/30 999/1000 999999/1000000",
)


@cache
def probes(n: int, each: int) -> tuple[Point, ...]:
    """Points of several grids: all of a grid, or a fixed sample of `each` if it has more."""
    points: list[Point] = []
    for text in _GRIDS:
        grid = [Fraction(word) for word in text.split()]
        if len(grid) ** n <= each:
            points += product(grid, repeat=n)
        else:
            random = Random(n)
            points += (tuple(random.choices(grid, k=n)) for _ in range(each))
    return tuple(dict.fromkeys(points))


def simplified(point: Point, works: Callable[[Point], bool]) -> Point:
    """A point that works as `point` does, with small denominators."""

    def moved(i: int, start: Point) -> Point:
        def at(x: Fraction) -> Point:
            return (*start[:i], x, *start[i + 1 :])

        half = Fraction(1, 2)
        return at(half if works(at(half)) else simplest_near(start[i], lambda x: works(at(x))))

    for i in range(len(point)):
        point = moved(i, point)
    return point
