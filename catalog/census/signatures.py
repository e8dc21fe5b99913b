"""The path counts that systems of one order can have, found without listing any system.

The failed states of a system form a simplicial complex, so their numbers by size obey the
Kruskal-Katona bound, and every vector that obeys it occurs.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import accumulate
from math import comb
from operator import or_

from catalog.errors import InputError, LimitError
from catalog.systems.truth_tables import bits, columns, minimal_masks

MAX_ORDER = 9


def signature_classes(n: int) -> list[tuple[int, ...]]:
    """Return the path counts (A_0, ..., A_n) of every signature of order n, by sum and then vector.

    Systems with irrelevant components are included, so the smaller systems are all here.

    >>> signature_classes(2)
    [(0, 0, 1), (0, 1, 1), (0, 2, 1)]
    >>> len(signature_classes(6))
    551
    """
    if n < 1:
        raise InputError(f"a system needs at least one component, but n is {n}")
    if n > MAX_ORDER:
        raise LimitError(f"signatures are listed up to order {MAX_ORDER}, but n is {n}")
    tails: list[tuple[int, ...]] = [(1,)]
    for size in range(n - 1, 0, -1):
        tails = [
            (count, *tail)
            for tail in tails
            for count in range(_most_path_sets(n, size, tail[0]) + 1)
        ]
    return sorted(((0, *tail) for tail in tails), key=lambda counts: (sum(counts), counts))


def is_realizable(path_counts: Sequence[int]) -> bool:
    """Tell whether some semi-coherent system has these path counts.

    >>> is_realizable((0, 0, 2, 1)), is_realizable((0, 1, 1, 1))
    (True, False)
    """
    n = len(path_counts) - 1
    if n < 1 or path_counts[0] != 0 or path_counts[n] != 1:
        return False
    return all(
        0 <= path_counts[size] <= _most_path_sets(n, size, path_counts[size + 1])
        for size in range(n - 1, 0, -1)
    )


def example_table(path_counts: Sequence[int]) -> int:
    """Return the truth table of a system with these path counts.

    Up to order 7 it is coherent if any such system is.

    >>> hex(example_table((0, 0, 2, 1)))
    '0xe0'
    """
    if not is_realizable(path_counts):
        raise InputError(f"no system has the path counts {tuple(path_counts)}")
    n = len(path_counts) - 1
    table = sum(_last_states(n, size)[count] for size, count in enumerate(path_counts))
    if _is_coherent(table, n):
        return table
    return next((other for other in _variants(table, n) if _is_coherent(other, n)), table)


@cache
def _last_states(n: int, size: int) -> list[int]:
    """Tables of the last 0, 1, 2, ... states of this size in colex order (by mask)."""
    states = (1 << x for x in reversed(range(1 << n)) if x.bit_count() == size)
    return list(accumulate(states, initial=0))


def _is_coherent(table: int, n: int) -> bool:
    return all(table & works != (table & ~works) << (1 << i) for i, works in enumerate(columns(n)))


def _variants(table: int, n: int) -> Iterator[int]:
    """The systems with the same path counts that have one minimal path set replaced by another."""
    series = [(1 << (1 << n)) - 1]  # by mask, the table of those components in series
    for works in columns(n):
        series += [fewer & works for fewer in series]
    paths = minimal_masks(table, n)
    for path in paths:
        rest = reduce(or_, (series[other] for other in paths if other != path), 0)
        for variant in (rest | added for added in series):
            if variant.bit_count() == table.bit_count() and _sizes(variant) == _sizes(table):
                yield variant


def _sizes(table: int) -> list[int]:
    return sorted(state.bit_count() for state in bits(table))


@cache
def _most_path_sets(n: int, size: int, larger: int) -> int:
    """The most path sets of this size when there are `larger` with one component more."""
    return comb(n, size) - _least_shadow(comb(n, size + 1) - larger, size + 1)


def _least_shadow(sets: int, size: int) -> int:
    """The fewest subsets with one element less that so many sets of one size can have."""
    shadow = 0
    while sets > 0:
        top = size
        while comb(top + 1, size) <= sets:
            top += 1
        sets -= comb(top, size)
        shadow += comb(top, size - 1)
        size -= 1
    return shadow
