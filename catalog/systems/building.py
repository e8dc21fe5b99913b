"""From circuits to decision diagrams, with oxidd."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import TYPE_CHECKING

from catalog.systems.diagram import MAX_NODES, Diagram, Node, too_many_nodes, unfold
from catalog.systems.gates import Formula, fold, names_in

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction, BDDManager


@contextmanager
def node_limit() -> Iterator[None]:
    """Turn a full oxidd manager into a refusal."""
    from oxidd.util import DDMemoryError

    try:
        yield
    except DDMemoryError:
        raise too_many_nodes() from None


def manager_sizes(n: int) -> tuple[int, int, int]:
    """Nodes, cache entries and threads of an oxidd manager. Its cache is allocated at once."""
    return 4 * MAX_NODES, 1 << min(n + 8, 20), 1


class Builder:
    """An oxidd manager whose variables are component indices, in a given order."""

    def __init__(self, order: Sequence[int]) -> None:
        from oxidd.bdd import BDDManager  # slow to import, and a label or key does not need it

        self.order = tuple(order)
        self.manager: BDDManager = BDDManager(*manager_sizes(len(order)))
        levels = self.manager.add_vars(len(order))
        self.variables = {i: self.manager.var(level) for i, level in zip(order, levels)}

    def vote(self, k: int, inputs: Sequence[BDDFunction]) -> BDDFunction:
        # Joining from the deepest variables up keeps each step small.
        inputs = sorted(inputs, key=lambda f: -(f.node_level() or 0))
        if k == 1:
            return reduce(lambda f, g: f | g, inputs)
        enough = [self.manager.true()] + [self.manager.false()] * k
        for seen, f in enumerate(inputs, start=1):
            for j in range(min(k, seen), max(0, k - 1 - len(inputs) + seen), -1):
                enough[j] = f.ite(enough[j - 1], enough[j])
        return enough[k]

    def load(self, diagram: Diagram) -> BDDFunction:
        ends = self.manager.false(), self.manager.true()
        root: BDDFunction = diagram.fold(*ends, lambda i, lo, hi: self.variables[i].ite(hi, lo))[-1]
        return root

    def freeze(self, function: BDDFunction) -> Diagram:
        if function.node_count() > MAX_NODES:
            raise too_many_nodes()

        def split(f: BDDFunction) -> tuple[int, BDDFunction, BDDFunction]:
            level, children = f.node_level(), f.cofactors()
            assert level is not None
            assert children is not None
            return self.order[level], children[1], children[0]

        ends = self.manager.false(), self.manager.true()
        nodes: tuple[Node, ...] = unfold(function, ends, split)
        return Diagram(self.order, nodes)


def to_diagram(formula: Formula, components: Sequence[str], order: Sequence[str] = ()) -> Diagram:
    """The diagram with its variables in depth-first order, which keeps fault trees small."""
    index = {name: i for i, name in enumerate(components)}
    used = [index[name] for name in order or names_in(formula)]
    builder = Builder([*used, *sorted(set(index.values()) - set(used))])
    with node_limit():
        function = fold(
            formula,
            lambda name: builder.variables[index[name]],
            lambda gate, inputs: builder.vote(gate.k, inputs),
        )
    return builder.freeze(function)


def same_function(first: Diagram, second: Diagram) -> bool:
    if first.order == second.order:
        return first.nodes == second.nodes
    builder = Builder(first.order)
    with node_limit():
        return builder.load(first) == builder.load(second)
