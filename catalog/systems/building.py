"""From circuits to decision diagrams, with oxidd."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from catalog.errors import InputError
from catalog.systems.diagram import MAX_NODES, Diagram, Node, too_many_nodes, unfold
from catalog.systems.gates import Formula, fold, names_in

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction, BDDManager

MAX_WORK = 100 * MAX_NODES  # the sizes of all large diagrams on the way to the last one
_LARGE = MAX_NODES // 4  # nodes in the manager, from which work is counted
_STACK = 16 << 20  # bytes: the recursion is as deep as there are components
_SAMPLE = 17  # one diagram in so many is measured

NEGATED = "\0"  # no name holds a control character


class NotIncreasingError(InputError):
    """Its argument is a component whose repair can stop the system."""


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
    # Each manager's thread would reserve 1 GB, which aborts the process under `ulimit -v`.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(_STACK))
    return 4 * MAX_NODES, 1 << min(n + 8, 20), 1


class Builder:
    """An oxidd manager whose variables are component indices, in a given order."""

    def __init__(self, order: Sequence[int]) -> None:
        from oxidd.bdd import BDDManager  # slow to import, and a label or key does not need it

        self.order = tuple(order)
        self.manager: BDDManager = BDDManager(*manager_sizes(len(order)))
        levels = self.manager.add_vars(len(order))
        self.variables = {i: self.manager.var(level) for i, level in zip(order, levels)}
        self.crowded = MAX_NODES
        self.joins = self.work = self.steps = 0

    def checked(self, function: BDDFunction) -> BDDFunction:
        """Refuse as soon as too many nodes are in use: a manager that is nearly full crawls."""
        if self.manager.approx_num_inner_nodes() > self.crowded:
            self.manager.gc()
            if (in_use := self.manager.num_inner_nodes()) > MAX_NODES:
                raise too_many_nodes()
            self.crowded = max(MAX_NODES, in_use + MAX_NODES // 4)
        return function

    def joined(self, both: bool, f: BDDFunction, g: BDDFunction) -> BDDFunction:
        """And, or else or. Work is judged by sizes, not time, so that all machines agree."""
        function = self.checked(f & g if both else f | g)
        self.joins += 1
        if self.joins % _SAMPLE == 0 and self.manager.approx_num_inner_nodes() > _LARGE:
            self.work += _SAMPLE * function.node_count()
            if self.work > MAX_WORK:
                raise too_many_nodes()
        return function

    def vote(self, k: int, inputs: Sequence[BDDFunction]) -> BDDFunction:
        # Joining from the deepest variables up keeps each step small.
        inputs = sorted(inputs, key=lambda f: -(f.node_level() or 0))
        if k in (1, len(inputs)):
            while len(inputs) > 1:  # in pairs, so that few steps handle a large diagram
                pairs = zip(inputs[::2], inputs[1::2])
                inputs = [self.joined(k > 1, *pair) for pair in pairs] + inputs[len(inputs) & ~1 :]
            return inputs[0]
        self.steps += k * (len(inputs) + 1 - k)
        if self.steps > 2 * MAX_NODES:
            raise too_many_nodes()
        enough = [self.manager.true()] + [self.manager.false()] * k
        for seen, f in enumerate(inputs, start=1):
            for j in range(min(k, seen), max(0, k - 1 - len(inputs) + seen), -1):
                enough[j] = self.checked(f.ite(enough[j - 1], enough[j]))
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
    """The diagram, with its variables in `order` or else depth first, as suits fault trees.

    A name that starts with NEGATED stands for the component's failure. NotIncreasingError names a
    component whose repair can then stop the system.
    """
    index = {name: i for i, name in enumerate(components)}
    leaves = names_in(formula)
    used = dict.fromkeys(index[name.removeprefix(NEGATED)] for name in order or leaves)
    builder = Builder([*used, *sorted(set(index.values()) - set(used))])

    def leaf(name: str) -> BDDFunction:
        variable = builder.variables[index[name.removeprefix(NEGATED)]]
        return ~variable if name.startswith(NEGATED) else variable

    with node_limit():
        function = fold(formula, leaf, lambda gate, inputs: builder.vote(gate.k, inputs))
        if any(name.startswith(NEGATED) for name in leaves):
            for i in used:
                x = builder.variables[i]
                if ((function & ~x).exists(x) & ~(function & x).exists(x)).satisfiable():
                    raise NotIncreasingError(components[i])
    if function.node_level() is None:
        raise InputError(f"the system {'never' if function.valid() else 'always'} fails")
    return builder.freeze(function)


def same_function(first: Diagram, second: Diagram) -> bool:
    if first.order == second.order:
        return first.nodes == second.nodes
    builder = Builder(first.order)
    with node_limit():
        return builder.load(first) == builder.load(second)
