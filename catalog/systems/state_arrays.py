"""Counts for many systems at once, from arrays with a row a system and a column a state."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


def states_of(tables: Sequence[int], n: int) -> Ints:
    """φ(x) for each truth table and each state x."""
    width = max(1, (1 << n) // 8)
    raw = np.frombuffer(b"".join(t.to_bytes(width, "little") for t in tables), np.uint8)
    unpacked = np.unpackbits(raw.reshape(-1, width), axis=1, count=1 << n, bitorder="little")
    return unpacked.astype(np.int64)


def _n(values: Ints) -> int:
    return int(values.shape[1]).bit_length() - 1


def _sizes(values: Ints) -> Ints:
    return np.bitwise_count(np.arange(values.shape[1])).astype(np.int64)


def _halves(values: Ints, i: int) -> tuple[Ints, Ints]:
    """Views of the states in which component i has failed, and in which it works."""
    split = values.reshape(len(values), -1, 2, 1 << i)
    return split[:, :, 0], split[:, :, 1]


def sums_by_size(values: Ints) -> Ints:
    """The sum over the states with 0, 1, …, n working components. For φ, the path counts."""
    sizes = _sizes(values)
    return np.stack([values[:, sizes == k].sum(axis=1) for k in range(_n(values) + 1)], axis=1)


def _subset_sums(values: Ints, sign: int) -> Ints:
    values = values.copy()
    for i in range(_n(values)):
        failed, working = _halves(values, i)
        working += sign * failed
    return values


def moebius(states: Ints) -> Ints:
    """The coefficient in φ of each product of components."""
    return _subset_sums(states, -1)


def critical_states(states: Ints, i: int) -> Ints:
    """1 where component i works and the system would fail without it."""
    critical = np.zeros_like(states)
    failed, working = _halves(states, i)
    _halves(critical, i)[1][...] = working - failed
    return critical


def critical_counts(states: Ints, i: int) -> Ints:
    """How many states with 1, …, n working components have component i working and critical."""
    return sums_by_size(critical_states(states, i))[:, 1:]


def critical_weights(states: Ints) -> Ints:
    """At [system, s, k]: the coefficient of u^k in the sum of c(S) q̄_S over sets S of size s.

    c(S) counts the components critical in S, and q̄_S is the distortion with only S left.
    """
    n, sizes = _n(states), _sizes(states)
    count = sum(critical_states(states, i) for i in range(n))
    # Up to 8 components no sum below passes 3^8, and short integers are much faster.
    products = moebius(states.astype(np.int16) if n <= 8 else states)
    by_power = (_subset_sums(products * (sizes == k), 1) for k in range(n + 1))
    return np.stack([sums_by_size(count * within) for within in by_power], axis=2)
