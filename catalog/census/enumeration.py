"""Every coherent system on at most seven components, one of each class."""

from functools import cache

import numpy as np

from catalog.census.augmentation import augment
from catalog.census.lookup import LANE_GUARDS, Words, lookup, packed, weight
from catalog.census.tables import (
    WORKING,
    Tables,
    automorphism_counts,
    canonical_forms,
    check_word_size,
    in_label_order,
    swapped,
)
from catalog.census.workers import thread_count

__all__ = ["automorphism_counts", "canonical_tables"]


def canonical_tables(n: int, jobs: int | None = None) -> Tables:
    """Return the canonical forms of the coherent systems on n <= 6 components, in label order.

    >>> [hex(table) for table in canonical_tables(3)]
    ['0x80', '0xa8', '0xe8', '0xea', '0xfe']
    """
    check_word_size(n)
    thread_count(jobs)
    return in_label_order(canonical_forms(_systems(n), n), n)


@cache
def _systems(n: int) -> Tables:
    if n == 1:
        return np.array([0b10], np.uint64)
    tables = lookup(n)
    size = len(tables.below) + 8
    lows, orbits, work = (
        np.empty(size, np.int64),
        np.empty(size, np.uint8),
        np.empty((3, size), np.int64),
    )
    found = []
    for high, margins, allowance in parents(n).tolist():
        _, total = augment(n, high, margins, allowance, tables, lows, orbits, work)
        found.append(lows[:total] | np.int64(high) << (1 << n - 1))
    return np.concatenate(found).view(np.uint64)


@cache
def parents(n: int) -> Words:
    highs = np.array([1], np.uint64)
    for k in range(1, n):
        highs = np.concatenate([highs | highs << np.uint64(1 << k - 1), _systems(k)])
    leads = np.array([weight(highs & ~np.uint64(WORKING[i]), 1) for i in range(n - 1)])
    strongest = leads.argmin(axis=0)
    for i in range(n - 2):
        highs = np.where(strongest == i, swapped(highs, i, n - 2), highs)
    leads = [weight(highs & ~np.uint64(WORKING[i]), 1) for i in range(n - 1)]
    margins = (
        packed(leads[:-1] + [np.ones(len(highs), np.int64)] * (7 - n), len(highs)) + LANE_GUARDS
    )
    return np.column_stack([highs.view(np.int64), margins, leads[-1]])
