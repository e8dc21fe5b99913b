"""One order on many nodes as a matrix of bits, and the pair tests that make it exact."""

import threading
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.census.workers import Pool
from catalog.orders.batch_kernels import HOLDS, clear_pairs, find_covers, heights, screen
from catalog.orders.batch_scores import Integers, rankings, vectors

Pairs = NDArray[np.int32]

_BLOCK = 1024


class Problem(NamedTuple):
    """All that a worker needs to build the same relation, which is far too large to send."""

    run: str  # tells one run from another, since a relation changes as its run goes on
    n: int
    counts: bytes  # the path counts, along a linear extension
    order: str
    model: str


class Relation(NamedTuple):
    """Every ordered pair has its bit set, and so do some others until they are refuted."""

    problem: Problem
    counts: Integers
    vectors: Integers
    bits: Integers
    offsets: Integers


class Findings(NamedTuple):
    """For some lower nodes: their covers, their wrong bits, and their number of ordered pairs."""

    covers: Pairs
    refuted: Pairs
    pairs: int


def screened(problem: Problem, threads: Pool | None = None) -> Relation:
    """Return the pairs that no ranking refutes."""
    counts = np.frombuffer(problem.counts, np.uint8).reshape(-1, problem.n + 1).astype(np.int64)
    size, words = len(counts), -(-len(counts) // 64)
    # No row has bits before its own block, so only a triangle of the matrix is stored.
    widths = words - np.arange(size) // _BLOCK * (_BLOCK // 64)
    ends = np.cumsum(widths)
    bits = np.empty(ends[-1], np.int64)
    blocks = [
        (start, bits[ends[start] - widths[start] : ends[start : start + _BLOCK][-1]])
        for start in range(0, size, _BLOCK)
    ]
    fill = partial(_fill, rankings(counts, problem.order, problem.model))
    fill(blocks.pop())  # compiles here, where Ctrl-C can reach
    list(threads.map(fill, blocks) if threads else map(fill, blocks))
    return Relation(problem, counts, vectors(counts, problem.order), bits, ends - words)


def _fill(lists: NDArray[np.int32], block: tuple[int, Integers]) -> None:
    start, bits = block
    bits.fill(-1)
    screen(lists, start, bits.reshape(min(_BLOCK, lists.shape[1] - start), -1))


def waves(relation: Relation) -> list[Integers]:
    """Split the nodes so that all those above a node are in earlier waves."""
    height = heights(relation.bits, relation.offsets)
    return np.split(np.argsort(height, kind="stable"), np.cumsum(np.bincount(height))[:-1])


def refute(relation: Relation, pairs: Pairs) -> None:
    """Clear the bits of pairs that are not ordered after all."""
    clear_pairs(relation.bits, relation.offsets, np.array(pairs))


def examine(relation: Relation, nodes: Integers) -> Findings:
    """Decide all pairs with a lower node in `nodes`, which are of one wave. Nothing is changed."""
    order, size = relation.problem.order, len(relation.offsets)
    known = (relation.vectors, order != "st", relation.problem.model == "iid")
    settled = np.full(size, -2, np.int32)
    room = np.empty((4 * size, 3), np.int32)
    pieces, pairs = [], 0
    while True:
        finished, tests, ordered, upper = find_covers(
            *known, relation.bits, relation.offsets, nodes, settled, room
        )
        pieces.append(room[:tests].copy())
        pairs += ordered
        nodes = nodes[finished:]
        if len(nodes) == 0:
            break
        if upper >= 0:
            lower_counts, upper_counts = relation.counts[[nodes[0], upper]].tolist()
            settled[upper] = 2 * nodes[0] + _holds_exactly(lower_counts, upper_counts, order)
    tested = np.concatenate(pieces)
    holds = tested[:, 2] == HOLDS
    return Findings(tested[holds, :2], tested[~holds, :2], pairs)


def _holds_exactly(lower: Sequence[int], upper: Sequence[int], order: str) -> bool:
    # Only curves that touch, or nearly do, get here. Other diagrams need not load flint.
    from catalog.exact.polynomial import from_bernstein, sign
    from catalog.orders.criteria import criterion

    return bool(sign(criterion(order, from_bernstein(lower), from_bernstein(upper))).holds)


# A worker's copies of the latest relations, by run, with the number of refutations applied to each.
_copies: dict[str, tuple[Relation, int]] = {}
_copies_lock = threading.Lock()
_MOST_COPIES = 2


def examine_elsewhere(task: tuple[Problem, Pairs, Integers]) -> Findings:
    """`examine` on a worker. The task has every refutation so far, so any worker can take it."""
    problem, refuted, nodes = task
    with _copies_lock:
        if problem.run not in _copies:
            if len(_copies) == _MOST_COPIES:
                del _copies[next(iter(_copies))]
            _copies[problem.run] = screened(problem), 0
        relation, applied = _copies[problem.run]
        refute(relation, refuted[applied:])
        _copies[problem.run] = relation, len(refuted)
    return examine(relation, np.array(nodes))
