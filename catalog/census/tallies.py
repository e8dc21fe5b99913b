"""Kernels that sort a family of systems by path counts.

A system's path counts are packed in one word, A_k in byte k. None is above 35 for n <= 7.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from catalog.census.compiled import popcount, subroutine
from catalog.census.tables import LEVELS
from catalog.jit import kernel

# Twelve times the 5,459 signatures of order 7, so a table never fills and seldom collides.
SLOTS = 1 << 16

_LEVELS = np.array(LEVELS, np.uint64).view(np.int64)
_MIXER = 0x2545F4914F6CDD1D
_CHUNK = 1024


def pack(path_counts: Sequence[int]) -> int:
    return int.from_bytes(bytes(path_counts), "little")


def unpack(word: int, n: int) -> tuple[int, ...]:
    return tuple(word.to_bytes(n + 1, "little"))


@subroutine
def _packed_counts(table: int) -> int:
    word = 0
    for size in range(7):
        word |= popcount(table & _LEVELS[size]) << 8 * size
    return word


@kernel
def tally(high: int, lows: Any, table: Any) -> None:
    """Count the family into a hash table of SLOTS rows (packed path counts, systems)."""
    base = _packed_counts(high) << 8
    words = np.empty(_CHUNK, np.int64)
    for start in range(0, len(lows), _CHUNK):
        chunk = lows[start : start + _CHUNK]
        for k in range(len(chunk)):  # a loop of its own, so that it is vectorised
            words[k] = base + _packed_counts(chunk[k])
        for k in range(len(chunk)):
            slot = words[k] * _MIXER >> 48 & SLOTS - 1
            while table[slot, 0] != words[k] and table[slot, 0] != 0:
                slot = slot + 1 & SLOTS - 1
            table[slot, 0] = words[k]
            table[slot, 1] += 1


@kernel
def keep_matching(high: int, lows: Any, orbits: Any, wanted: int) -> int:
    """Move the systems with these packed path counts to the front, and return their number."""
    wanted -= _packed_counts(high) << 8
    kept = 0
    for k in range(len(lows)):
        if _packed_counts(lows[k]) == wanted:
            lows[kept], orbits[kept] = lows[k], orbits[k]
            kept += 1
    return kept
