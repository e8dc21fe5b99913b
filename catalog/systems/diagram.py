"""Reduced, ordered decision diagrams as plain immutable data, and the passes over them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from flint import fmpz_poly

from catalog.errors import LimitError

MAX_NODES = 1_000_000

Node = tuple[int, int, int]  # component, child if it has failed, child if it works
State = TypeVar("State", bound=Hashable)


def too_many_nodes() -> LimitError:
    return LimitError(
        f"the system is too complex: building its decision diagram is past the limit of "
        f"{MAX_NODES:,} nodes"
    )


def unfold(
    root: State,
    ends: tuple[State, State],
    split: Callable[[State], tuple[int, State, State]],
    reduce: bool = True,
) -> tuple[Node, ...]:
    """The nodes under `root`, given the two end states and how every other state splits.

    Equal functions with equal variable orders get equal tuples. The result is empty for a
    constant. `reduce=False` keeps nodes with equal children, as a diagram of sets needs.
    """
    number = {ends[0]: 0, ends[1]: 1}
    nodes: dict[Node, int] = {}
    stack = [] if root in number else [(root, split(root))]
    while stack:
        state, (component, low, high) = stack[-1]
        if low not in number:
            stack.append((low, split(low)))
        elif high not in number:
            stack.append((high, split(high)))
        else:
            stack.pop()
            node = (component, number[low], number[high])
            redundant = reduce and node[1] == node[2]
            number[state] = node[1] if redundant else nodes.setdefault(node, len(nodes) + 2)
            if len(number) > MAX_NODES:
                raise too_many_nodes()
    return tuple(nodes)


@dataclass(frozen=True)
class Diagram:
    """A function that is not constant. 0 is failure, 1 is success, and `nodes[i]` is number i + 2.

    Children come before their parents, so the root is last. `order` lists every component's
    index, from the root's level down.
    """

    order: tuple[int, ...]
    nodes: tuple[Node, ...]

    @classmethod
    def from_table(cls, table: int, n: int) -> Diagram:
        def state(bits: int, level: int) -> tuple[int, int]:
            return (bits & 1, 0) if bits in (0, (1 << (1 << level)) - 1) else (bits, level)

        def split(at: tuple[int, int]) -> tuple[int, tuple[int, int], tuple[int, int]]:
            bits, level = at[0], at[1] - 1
            high, low = divmod(bits, 1 << (1 << level))
            return level, state(low, level), state(high, level)

        return cls(tuple(reversed(range(n))), unfold((table, n), ((0, 0), (1, 0)), split))

    def fold(self, failed: Any, working: Any, join: Callable[[int, Any, Any], Any]) -> list[Any]:
        """A value for every node, from join(component, value if failed, value if working)."""
        values = [failed, working]
        for component, low, high in self.nodes:
            values.append(join(component, values[low], values[high]))
        return values

    def dual(self) -> Diagram:
        def split(number: int) -> Node:
            component, low, high = self.nodes[number - 2]
            return component, high, low

        return Diagram(self.order, unfold(len(self.nodes) + 1, (1, 0), split))

    def renumbered(self, places: Sequence[int], n: int) -> Diagram:
        """The function on n components in which component i has moved to places[i]."""
        order = [places[i] for i in self.order if places[i] >= 0]
        unused = sorted(set(range(n)) - set(order))
        nodes = tuple((places[i], low, high) for i, low, high in self.nodes)
        return Diagram((*order, *unused), nodes)

    def chances(self, p: Sequence[Any], q: Sequence[Any], outcome: int) -> list[Any]:
        """For every node, the chance of ending in success (outcome 1) or in failure (0).

        Component i works with chance p[i] and fails with chance q[i]. The entries can be numbers,
        arrays or polynomials. Nothing is subtracted.
        """
        return self.fold(1 - outcome, outcome, lambda i, low, high: q[i] * low + p[i] * high)

    def reliability(self, p: Sequence[Any], q: Sequence[Any]) -> Any:
        return self.chances(p, q, 1)[-1]

    def unreliability(self, p: Sequence[Any], q: Sequence[Any]) -> Any:
        """Pr(failure), computed on its own so that 1e-20 keeps its digits."""
        return self.chances(p, q, 0)[-1]

    def birnbaum(self, p: Sequence[Any], q: Sequence[Any]) -> list[Any]:
        """Each component's chance of being critical, which is the derivative of `reliability`."""
        fails = self.chances(p, q, 0)
        return self.weighted_gaps(p, q, lambda low, high: fails[low] - fails[high])

    def weighted_gaps(
        self, p: Sequence[Any], q: Sequence[Any], gap: Callable[[int, int], Any]
    ) -> list[Any]:
        """For each component, the sum over its nodes of Pr(reaching it) times gap(children)."""
        totals = [0 * x for x in p]
        reach: dict[int, Any] = {len(self.nodes) + 1: 1}
        for number in range(len(self.nodes) + 1, 1, -1):
            i, low, high = self.nodes[number - 2]
            chance = reach.pop(number)
            totals[i] = totals[i] + chance * gap(low, high)
            reach[low] = reach.get(low, 0) + chance * q[i]
            reach[high] = reach.get(high, 0) + chance * p[i]
        return totals

    def like_components(self) -> tuple[list[fmpz_poly], list[fmpz_poly]]:
        """The arguments p and q for components that all have reliability u."""
        u = fmpz_poly([0, 1])
        return [u] * len(self.order), [1 - u] * len(self.order)
