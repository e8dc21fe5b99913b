"""Compiled pair tests and the search for covers, in 64-bit integers only.

Nodes are numbered along a linear extension. Each has a row of bits for the nodes that may be above
it. The screen fills the rows, and `find_covers` clears the few bits that are wrong.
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
def find_covers(
    vectors: Any,
    ratio: bool,
    iid: bool,
    bits: Any,
    offsets: Any,
    node: int,
    last: int,
    granted: Any,
    edges: Any,
) -> tuple[int, int, int, int]:
    """Finish the rows from `node` down to `last`, writing their covers to `edges`.

    Word w of row i is bits[offsets[i] + w]. Return the next node to do, the numbers of covers and
    of ordered pairs found, and a node that could not be compared with the next one, or -1. The
    caller settles that pair by clearing its bit or setting granted[upper] = lower, and calls again.
    """
    words = (len(vectors) + 63) >> 6
    pending = np.empty(words, np.int64)
    places = np.empty(words, np.int64)
    stack = np.empty((_DEPTH, 2, 16), np.int64)
    found = pairs = 0
    while node >= last and found + len(vectors) <= len(edges):
        head = end = 0
        for word in range(node >> 6, words):
            pending[end] = bits[offsets[node] + word]
            places[end] = word
            end += pending[end] != 0
        covers = found
        while head < end:
            bit = lowest_bit(pending[head])
            pending[head] ^= 1 << bit
            upper = places[head] << 6 | bit
            verdict = HOLDS
            if granted[upper] != node:
                verdict = _compare(vectors[node], vectors[upper], ratio, iid, stack)
            if verdict == UNDECIDED:
                return node, found, pairs, upper
            if verdict == FAILS:
                bits[offsets[node] + places[head]] ^= 1 << bit
                head += pending[head] == 0
                continue
            # Nothing between the two is left, so this is a cover, and all above it is implied.
            edges[covers, 0] = node
            edges[covers, 1] = upper
            covers += 1
            above = offsets[upper]
            kept = 0
            for k in range(head, end):
                word = places[np.uint64(k)]
                left = pending[np.uint64(k)] & ~bits[np.uint64(above + word)]
                pending[np.uint64(kept)] = left
                places[np.uint64(kept)] = word
                kept += left != 0
            head, end = 0, kept
        for word in range(node >> 6, words):
            pairs += popcount(bits[np.uint64(offsets[node] + word)])
        found = covers
        node -= 1
    return node, found, pairs, -1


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
            for k in range(degree - 1, done - 1, -1):
                stack[top, 0, k] += stack[top, 0, k + 1]
                stack[top, 1, k] += stack[top, 1, k + 1]
                stack[top + 1, 0, k] += stack[top + 1, 0, k + 1]
                stack[top + 1, 1, k] += stack[top + 1, 1, k + 1]
        top += 1
    return UNDECIDED
