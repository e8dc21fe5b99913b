"""The Hasse diagram of many signature classes of one order at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.census.workers import Progress, Scheduler, run_tasks
from catalog.errors import InputError, LimitError
from catalog.orders.batch_kernels import find_covers, screen
from catalog.orders.batch_scores import Integers, linear_extension, rankings, vectors

MAX_ORDER = 8
ORDERS = ("st", "hr", "rhr", "lr")
MODELS = ("iid", "exchangeable")

_BLOCK = 1024


@dataclass(frozen=True, eq=False)
class Covers:
    """The covers as sorted rows [lower, upper], and the number of strictly ordered pairs."""

    edges: NDArray[np.int32]
    pairs: int

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Covers):
            return NotImplemented
        return self.pairs == other.pairs and np.array_equal(self.edges, other.edges)


class _Problem(NamedTuple):
    """A diagram to build. It is small and hashable, so that a worker can rank its nodes once."""

    n: int
    counts: bytes
    order: str
    model: str


def class_covers(
    counts: Sequence[tuple[int, ...]],
    order: str,
    model: str,
    *,
    jobs: int | None = None,
    scheduler: Scheduler | None = None,
    progress: Progress | None = None,
) -> Covers:
    """Order distinct path-count vectors of one order n <= 8. Edges are indices into `counts`.

    >>> covers = class_covers([(0, 2, 1), (0, 0, 1), (0, 1, 1)], "lr", "iid")
    >>> covers.edges.tolist(), covers.pairs
    ([[1, 2], [2, 0]], 3)
    """
    if order not in ORDERS:
        raise InputError(f"The order must be one of {', '.join(ORDERS)}, not {order!r}.")
    if model not in MODELS:
        raise InputError(f"The model must be one of {', '.join(MODELS)}, not {model!r}.")
    if len(counts) == 0:
        return Covers(np.empty((0, 2), np.int32), 0)
    matrix = _checked(counts)
    extension = linear_extension(matrix)
    matrix = matrix[extension]
    size, words = len(matrix), -(-len(matrix) // 64)

    # Row i has no bits before its own block, so only a triangle of the matrix is stored.
    skipped = np.arange(size) // _BLOCK * (_BLOCK // 64)
    ends = np.cumsum(words - skipped)
    offsets = ends - words
    bits = np.empty(ends[-1], np.int64)

    problem = _Problem(matrix.shape[1] - 1, matrix.astype(np.uint8).tobytes(), order, model)
    tasks = [(problem, start) for start in reversed(range(0, size, _BLOCK))]
    coefficients = vectors(matrix, order)
    granted = np.full(size, -1, np.int64)
    found = np.empty((2 * size + (1 << 16), 2), np.int64)
    keys, pairs, node = [], 0, size - 1
    for start, rows in run_tasks(_screened, tasks, jobs, scheduler, progress):
        bits[ends[node] - rows.size : ends[node]] = rows.ravel()
        while node >= start:
            node, covers, ordered, upper = find_covers(
                coefficients,
                order != "st",
                model == "iid",
                bits,
                offsets,
                node,
                start,
                granted,
                found,
            )
            keys.append(extension[found[:covers, 0]] << 32 | extension[found[:covers, 1]])
            pairs += ordered
            if upper < 0:
                continue
            if _holds_exactly(matrix[node].tolist(), matrix[upper].tolist(), order):
                granted[upper] = node
            else:
                bits[offsets[node] + upper // 64] ^= np.int64(1) << upper % 64
    return Covers(_sorted_edges(keys), pairs)


def _checked(counts: Sequence[tuple[int, ...]]) -> Integers:
    n = len(counts[0]) - 1
    if any(len(vector) != n + 1 for vector in counts):
        raise InputError("The path counts must all be of one order, but their lengths differ.")
    if n > MAX_ORDER:
        raise LimitError(f"Classes are ordered in bulk up to order {MAX_ORDER}, but n is {n}.")
    if n < 1:
        raise InputError("Path counts (A_0, ..., A_n) need at least two entries.")
    matrix = np.array(counts)
    if matrix.dtype.kind not in "iu":
        raise InputError("Path counts must be whole numbers, at most C(n, k) of size k.")
    matrix = matrix.astype(np.int64)
    wrong = (matrix[:, 0] != 0) | (matrix[:, n] != 1)
    for coefficients in (matrix, vectors(matrix, "rhr"), vectors(matrix, "lr")):
        wrong |= (coefficients < 0).any(axis=1)
    if wrong.any():
        raise InputError(f"No system has the path counts {tuple(counts[int(wrong.argmax())])}.")
    if len(set(map(tuple, counts))) < len(counts):
        raise InputError("The path counts must be distinct, but one vector is given twice.")
    return matrix


@lru_cache(maxsize=1)
def _rankings(problem: _Problem) -> NDArray[np.int32]:
    matrix = np.frombuffer(problem.counts, np.uint8).reshape(-1, problem.n + 1)
    return rankings(matrix.astype(np.int64), problem.order, problem.model)


def _screened(task: tuple[_Problem, int]) -> tuple[int, Integers]:
    """Test one block of nodes against all later ones, and return the bits of those not refuted."""
    problem, start = task
    lists = _rankings(problem)
    later = lists.shape[1] - start
    rows = np.full((min(_BLOCK, later), -(-later // 64)), -1, np.int64)
    screen(lists, start, rows)
    return start, rows


def _holds_exactly(lower: Sequence[int], upper: Sequence[int], order: str) -> bool:
    # Few diagrams get here, and the others need not load flint.
    from catalog.exact.polynomial import from_bernstein, sign
    from catalog.orders.criteria import criterion

    return bool(sign(criterion(order, from_bernstein(lower), from_bernstein(upper))).holds)


def _sorted_edges(keys: list[Integers]) -> NDArray[np.int32]:
    joined = np.concatenate(keys)
    joined.sort()
    edges = np.empty((len(joined), 2), np.int32)
    edges[:, 0], edges[:, 1] = joined >> 32, joined & 0xFFFFFFFF
    edges.setflags(write=False)
    return edges
