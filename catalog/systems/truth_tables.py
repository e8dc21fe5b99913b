"""Truth tables as integers: bit x is φ(x), where component i works if x has bit i."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations_with_replacement

MAX_TABLE = 16  # components, for anything that needs the truth table
MAX_CANONICAL = 8  # components, for anything that tries all renumberings


def bits(mask: int) -> list[int]:
    """The places of the ones, rising."""
    if mask.bit_count() > 64:  # each step of the loop below copies the whole integer
        return [place for place, digit in enumerate(reversed(f"{mask:b}")) if digit == "1"]
    places = []
    while mask:
        lowest = mask & -mask
        places.append(lowest.bit_length() - 1)
        mask ^= lowest
    return places


@cache
def columns(n: int) -> tuple[int, ...]:
    """The truth tables of the n single components."""
    everything = (1 << (1 << n)) - 1
    return tuple(everything // ((1 << (1 << i)) + 1) << (1 << i) for i in range(n))


def dual_table(table: int, n: int) -> int:
    size = 1 << n
    return int(f"{table:0{size}b}"[::-1], 2) ^ ((1 << size) - 1)


def decrease(table: int, n: int) -> tuple[int, int] | None:
    """A working state and a component whose repair stops the system, if the table has one."""
    for i, column in enumerate(columns(n)):
        if broken := table & ~column & ~(table >> (1 << i)):
            return bits(broken)[0], i
    return None


def minimal_masks(table: int, n: int) -> list[int]:
    """The minimal path sets."""
    larger = 0
    for i, column in enumerate(columns(n)):
        larger |= table << (1 << i) & column
    return bits(table & ~larger)


def moebius(table: int, n: int) -> list[int]:
    """The coefficient of each product of components in φ, by its mask."""
    values = [int(bit) for bit in reversed(f"{table:0{1 << n}b}")]
    for _ in range(n):  # each pass takes differences in one component and rotates the masks
        failed, working = values[::2], values[1::2]
        values = failed + [b - a for a, b in zip(failed, working)]
    return values


@cache
def graph_order(n: int) -> tuple[int, ...]:
    """The masks as a graph signature lists them: by falling size, then by falling mask."""
    return tuple(sorted(range(1, 1 << n), key=lambda mask: (-mask.bit_count(), -mask)))


@cache
def neighbour_swaps(n: int) -> tuple[int, ...]:
    """Swaps of places i and i + 1 that pass through every permutation once (plain changes)."""
    if n < 2:
        return ()
    down, up = tuple(range(n - 2, -1, -1)), tuple(range(n - 1))
    swaps = down
    for step, inner in enumerate(neighbour_swaps(n - 1)):
        swaps += (inner, *down) if step % 2 else (inner + 1, *up)
    return swaps


def _renumberings(table: int, n: int) -> Iterator[tuple[int, list[int]]]:
    """Each renumbered table, and a list (reused) of the component that is in each place."""
    column = columns(n)
    moving = [column[i] & ~column[i + 1] for i in range(n - 1)]
    placed = list(range(n))
    yield table, placed
    for i in neighbour_swaps(n):
        change = (table ^ table >> (1 << i)) & moving[i]
        table ^= change | change << (1 << i)
        placed[i], placed[i + 1] = placed[i + 1], placed[i]
        yield table, placed


@dataclass(frozen=True)
class CanonicalForm:
    table: int
    components: tuple[int, ...]  # which of the original components is X1, X2, …
    automorphisms: int


@lru_cache(maxsize=4096)
def canonical_form(table: int, n: int) -> CanonicalForm:
    """The renumbering with the least truth table."""
    least, best = table, []
    for candidate, placed in _renumberings(table, n):
        if candidate < least:
            least, best = candidate, [tuple(placed)]
        elif candidate == least:
            best.append(tuple(placed))
    return CanonicalForm(least, min(best), len(best))


def is_threshold(table: int, n: int) -> bool:
    """Whether weights and a quota describe the system.

    They cannot if two working states add up to the same vector as two failed ones. Up to eight
    components nothing else stands in the way (Muroga, Tsuboi and Baugh, 1970).
    """
    column = columns(n)
    for i in range(n):  # most systems fail already by having two components of no definite rank
        for j in range(i):
            only_i = (table & column[i] & ~column[j]) >> (1 << i)
            only_j = (table & column[j] & ~column[i]) >> (1 << j)
            if only_i & ~only_j and only_j & ~only_i:
                return False
    failed = [(1 << n) - 1 ^ cut for cut in minimal_masks(dual_table(table, n), n)]
    working = minimal_masks(table, n)
    large = {(a | b, a & b) for a, b in combinations_with_replacement(failed, 2)}
    return not any(
        (a | b) & ~once == 0 and a & b & ~twice == 0
        for a, b in combinations_with_replacement(working, 2)
        for once, twice in large
    )
