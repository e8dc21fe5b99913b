"""Compiled pair tests and the search for covers, in 64-bit integers only.

Nodes are numbered along a linear extension. Each has a row of bits for the nodes that may be above
it: word w of row i is bits[offsets[i] + w]. The screen fills the rows, and `find_covers` finds the
few bits that are wrong.
"""

from typing import Any

import numpy as np

from catalog.census.compiled import kernel, lowest_bit, popcount, subroutine

FAILS, HOLDS, UNDECIDED = 0, 1, 2

_DEPTH = 64
_PIECES = 256
# A Taylor shift of degree at most 14 multiplies by less than 2^13, so this cannot overflow.
_LARGEST = 1 << 49


@kernel
def screen(rankings: Any, start: int, rows: Any) -> None:
    """Clear, in the rows of nodes start, start + 1, ..., each node that some ranking puts lower.

    `start` is a multiple of 64, and is the node at the first bit of every row.
    """
    better = np.empty(rows.shape[1], np.int64)
    for ranking in range(len(rankings)):
        for word in range(len(better)):
            better[word] = 0
        for place in range(rankings.shape[1]):
            node = rankings[ranking, place] - start
            if node < 0:
                continue
            if node < len(rows):
                row = rows[node]
                for word in range(len(better)):
                    row[word] &= better[word]
            better[node >> 6] |= 1 << (node & 63)


@kernel
def heights(bits: Any, offsets: Any) -> Any:
    """The length of the longest chain above each node. Nodes of one height are not comparable."""
    words = (len(offsets) + 63) >> 6
    height = np.empty(len(offsets), np.int64)
    tallest = np.empty(words, np.int64)  # among the nodes done so far, from this word on
    highest = 0
    for node in range(len(offsets) - 1, -1, -1):
        best = 0
        for word in range(node >> 6, words):
            above = bits[offsets[node] + word]
            if above and tallest[word] < best:
                break
            while above:
                best = max(best, height[word << 6 | lowest_bit(above)] + 1)
                above &= above - 1
        height[node] = best
        highest = max(highest, best)
        tallest[node >> 6] = highest
    return height


@kernel
def clear_pairs(bits: Any, offsets: Any, pairs: Any) -> None:
    for k in range(len(pairs)):
        bits[offsets[pairs[k, 0]] + (pairs[k, 1] >> 6)] &= ~(1 << (pairs[k, 1] & 63))


@kernel
def find_covers(
    vectors: Any,
    ratio: bool,
    iid: bool,
    bits: Any,
    offsets: Any,
    nodes: Any,
    settled: Any,
    tested: Any,
) -> tuple[int, int, int, int]:
    """Test the pairs that transitivity leaves open for each of `nodes`, while `tested` has room.

    The rows of all nodes above them must be right. Each test adds a row (lower, upper, verdict) to
    `tested`, and those that hold are the covers. Return the numbers of nodes finished, of their
    tests and of their ordered pairs, and a node that could not be compared with the next one, or
    -1. The caller then sets settled[upper] = 2 * lower + verdict, and calls again.
    """
    words = (len(offsets) + 63) >> 6
    pending = np.empty(words, np.int64)
    stack = np.empty((_DEPTH, 2, 16), np.int64)
    finished = tests = pairs = 0
    while finished < len(nodes) and tests + len(offsets) <= len(tested):
        node = nodes[finished]
        head, end = node >> 6, words
        count, above = tests, 0
        for word in range(head, end):
            pending[np.uint64(word)] = bits[np.uint64(offsets[node] + word)]
            above += popcount(pending[np.uint64(word)])
        while head < end:
            if pending[head] == 0:
                head += 1
                continue
            upper = head << 6 | lowest_bit(pending[head])
            pending[head] &= pending[head] - 1
            verdict = settled[upper] & 1
            if settled[upper] >> 1 != node:
                verdict = _compare(vectors[node], vectors[upper], ratio, iid, stack)
            if verdict == UNDECIDED:
                return finished, tests, pairs, upper
            tested[count, 0], tested[count, 1], tested[count, 2] = node, upper, verdict
            count += 1
            if verdict == FAILS:
                above -= 1
                continue
            # Any node between the two would have come first and removed this one: it is a cover.
            row = offsets[upper]
            for word in range(head, end):
                pending[np.uint64(word)] &= ~bits[np.uint64(row + word)]
            while end > head and pending[end - 1] == 0:
                end -= 1
        finished, tests, pairs = finished + 1, count, pairs + above
    return finished, tests, pairs, -1


@subroutine
def _compare(lower: Any, upper: Any, ratio: bool, iid: bool, stack: Any) -> int:
    """Whether upper/lower falls (`ratio`) or upper - lower is never negative."""
    size = len(lower)
    criterion = stack[0, 0]
    plain = True
    if ratio:
        # The Wronskian's terms are the 2 x 2 minors, which the exchangeable model tests alone.
        degree = max(2 * size - 4, 0)
        for k in range(degree + 1):
            criterion[k] = 0
        for i in range(size):
            for j in range(i + 1, size):
                minor = upper[i] * lower[j] - upper[j] * lower[i]
                criterion[i + j - 1] += (j - i) * minor
                plain &= minor >= 0
    else:
        degree = size - 1
        for k in range(size):
            criterion[k] = upper[k] - lower[k]
            plain &= criterion[k] >= 0
    if plain:
        return HOLDS
    return _nonnegative(stack, degree) if iid else FAILS


@subroutine
def _nonnegative(stack: Any, degree: int) -> int:
    """The sign on x > 0 of the polynomial in stack[0, 0], by splitting at x = 1 again and again.

    A piece is a lower and an upper bound on each coefficient. The bounds are equal until the
    numbers must be scaled down, and every step only adds, so they stay bounds.
    """
    low = 0
    while degree > 0 and stack[0, 0, degree] == 0:
        degree -= 1
    while low < degree and stack[0, 0, low] == 0:
        low += 1
    degree -= low
    for k in range(degree + 1):
        stack[0, 0, k] = stack[0, 1, k] = stack[0, 0, k + low]
    top = 0
    for _ in range(_PIECES):
        if stack[top, 1, 0] < 0 or stack[top, 1, degree] < 0:
            return FAILS
        least = largest = 0
        for k in range(degree + 1):
            least = min(least, stack[top, 0, k])
            largest = max(largest, stack[top, 1, k])
        if least == 0:
            if top == 0:
                return HOLDS
            top -= 1
            continue
        if top + 1 == _DEPTH:
            break
        excess = 0
        while max(largest, -least) >> excess >= _LARGEST:
            excess += 1
        for k in range(degree + 1):
            stack[top + 1, 0, degree - k] = stack[top, 0, k] = stack[top, 0, k] >> excess
            stack[top + 1, 1, degree - k] = stack[top, 1, k] = -(-stack[top, 1, k] >> excess)
        # p(x + 1) is the part above 1, and the same of p reversed is the part below.
        for done in range(degree):
            a, b = stack[top, 0, degree], stack[top, 1, degree]
            c, d = stack[top + 1, 0, degree], stack[top + 1, 1, degree]
            for step in range(1, degree - done + 1):
                k = degree - step
                stack[top, 0, k] = a = a + stack[top, 0, k]
                stack[top, 1, k] = b = b + stack[top, 1, k]
                stack[top + 1, 0, k] = c = c + stack[top + 1, 0, k]
                stack[top + 1, 1, k] = d = d + stack[top + 1, 1, k]
        top += 1
    return UNDECIDED
