"""Exact counts of states from a decision diagram, and the limits on that work."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from math import prod

from flint import fmpq_poly

from catalog.errors import LimitError
from catalog.systems.diagram import Diagram

MAX_HELD_BITS = 4 * 10**9  # of counts in memory at one time
MAX_ADDED_BITS = 4 * 10**11  # of counts in all, which takes about a minute
MAX_CRITICAL_WORK = 4 * 10**9  # nodes times n², for the polynomials of all components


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


def _check_work(diagram: Diagram, shifts: Sequence[int], what: str) -> None:
    if len(diagram.nodes) * len(shifts) * sum(shifts) <= MAX_HELD_BITS:
        return
    sizes = accumulate(shifts[i] for i in diagram.order)
    held = [width * size for width, size in zip(_widths(diagram), sizes)]
    if 2 * max(held) > MAX_HELD_BITS or sum(held) > MAX_ADDED_BITS:
        raise LimitError(
            f"{what} is past the limit on exact counting: the decision diagram has "
            f"{len(diagram.nodes):,} nodes for {len(shifts):,} components"
        )


def working_states(diagram: Diagram, kinds: Sequence[int], what: str) -> list[int]:
    """How many states work, by the number of working components of each kind 0, 1, ….

    The last kind's number runs fastest. `what` names the caller's need in a refusal.
    """
    ranges = [kinds.count(kind) + 1 for kind in range(max(kinds) + 1)]
    # All the counts of a node lie side by side in one integer, so that a step is a shift.
    width = len(kinds) // 8 + 1
    shifts = [8 * width * prod(ranges[kind + 1 :]) for kind in kinds]
    _check_work(diagram, shifts, what)
    reaching = {len(diagram.nodes) + 1: 1}
    for component in diagram.order:
        below: dict[int, int] = defaultdict(int)
        for number, counts in reaching.items():
            tested, low, high = diagram.nodes[number - 2]
            if number == 1 or tested != component:
                low = high = number
            if low:
                below[low] += counts
            below[high] += counts << shifts[component]
        reaching = below
    packed = reaching[1].to_bytes(width * prod(ranges), "little")
    return [int.from_bytes(packed[i : i + width], "little") for i in range(0, len(packed), width)]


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
