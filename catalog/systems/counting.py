"""Exact counts of states from a decision diagram, and the limits on that work."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate
from math import prod
from typing import Any

from flint import fmpq_poly, fmpz_mpoly_ctx

from catalog.errors import LimitError
from catalog.systems.diagram import Diagram

MAX_HELD_BITS = 4 * 10**9  # of counts in memory at one time
MAX_ADDED_BITS = 4 * 10**11  # of counts in all, which takes about a minute
MAX_CRITICAL_WORK = 4 * 10**9  # nodes times n², for the polynomials of all components
_TERM_BITS = 128  # that a term of a sparse polynomial takes, besides its count


def _widths(diagram: Diagram) -> list[int]:
    """For each level, how many nodes are waited for when a pass from the root comes to it."""
    n = len(diagram.order)
    level = {component: place for place, component in enumerate(diagram.order)}
    first = [n] * (len(diagram.nodes) + 1) + [0]
    for component, low, high in diagram.nodes:
        for child in low, high:
            first[child] = min(first[child], level[component] + 1)
    changes = [1] + [0] * n
    for number, (component, _, _) in enumerate(diagram.nodes, start=2):
        changes[first[number]] += 1
        changes[level[component] + 1] -= 1
    return list(accumulate(changes[:n]))


def _check_work(diagram: Diagram, bits: Sequence[int], what: str) -> None:
    """`bits` is the size of one node's counts at each level."""
    if len(diagram.nodes) * sum(bits) <= MAX_HELD_BITS:
        return
    held = [width * size for width, size in zip(_widths(diagram), bits)]
    if 2 * max(held) > MAX_HELD_BITS or sum(held) > MAX_ADDED_BITS:
        raise LimitError(
            f"{what} is past the limit on exact counting: the decision diagram has "
            f"{len(diagram.nodes):,} nodes for {len(bits):,} components"
        )


def _working_states(diagram: Diagram, one: Any, working: Callable[[Any, int], Any]) -> Any:
    """The sum over the working states of `one`, after `working` for each component that works.

    It goes down level by level, so only the counts of one level are in memory.
    """
    reaching = {len(diagram.nodes) + 1: one}
    for component in diagram.order:
        below: dict[int, Any] = defaultdict(int)
        for number, counts in reaching.items():
            tested, low, high = diagram.nodes[number - 2]
            if number == 1 or tested != component:
                low = high = number
            if low:
                below[low] += counts
            below[high] += working(counts, component)
        reaching = below
    return reaching[1]


def counts_by_size(diagram: Diagram) -> tuple[int, ...]:
    """How many states work with 0, 1, …, n working components."""
    n = len(diagram.order)
    # A node's counts lie side by side in one integer, so that one more component is a shift.
    width = n + 1
    _check_work(diagram, range(width, width * width, width), "the signature")
    packed = _working_states(diagram, 1, lambda counts, _: counts << width)
    return tuple(packed >> k * width & (1 << width) - 1 for k in range(n + 1))


def counts_by_kind(diagram: Diagram, kinds: Sequence[int]) -> dict[tuple[int, ...], int]:
    """How many states work, by the number of working components of each kind 0, 1, …."""
    ranges = [1] * (max(kinds) + 1)
    bits: list[int] = []
    for component in diagram.order:
        ranges[kinds[component]] += 1
        bits.append(prod(ranges) * (_TERM_BITS + len(bits)))
    _check_work(diagram, bits, "a survival signature with these types")
    ring = fmpz_mpoly_ctx.get(("x", len(ranges)))
    x = ring.gens()
    total = _working_states(diagram, ring.constant(1), lambda counts, i: counts * x[kinds[i]])
    return {tuple(map(int, alive)): int(count) for alive, count in total.terms()}


def critical_polynomials(diagram: Diagram) -> tuple[fmpq_poly, ...]:
    """Each component's chance of being critical when the others have reliability u."""
    nodes, n = len(diagram.nodes), len(diagram.order)
    if nodes * n**2 > MAX_CRITICAL_WORK:
        raise LimitError(
            f"Barlow-Proschan importance and fixed repairs take up to "
            f"{MAX_CRITICAL_WORK // n**2:,} diagram nodes at {n:,} components, "
            f"and this system has {nodes:,}"
        )
    return tuple(map(fmpq_poly, diagram.birnbaum(*diagram.like_components())))
