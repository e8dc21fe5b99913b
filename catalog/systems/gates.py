"""Systems as circuits of voting gates, and their translation into decision diagrams."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, TypeVar

from catalog.render.values import Math
from catalog.systems.diagram import MAX_NODES, Diagram, Node, too_many_nodes, unfold
from catalog.systems.names import name_math

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction, BDDManager

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Gate:
    """Works when at least `k` of its inputs work. Gates can be shared, and compare by identity."""

    k: int
    inputs: tuple[Formula, ...]

    @property
    def kind(self) -> str:
        return "min" if self.k == len(self.inputs) else "max" if self.k == 1 else "kofn"


Formula = Gate | str  # a string is a component's name


def at_least(k: int, inputs: Sequence[Formula]) -> Formula:
    return inputs[0] if k == len(inputs) == 1 else Gate(k, tuple(inputs))


def all_of(inputs: Sequence[Formula]) -> Formula:
    return at_least(len(inputs), inputs)


def any_of(inputs: Sequence[Formula]) -> Formula:
    return at_least(1, inputs)


def postorder(formula: Formula) -> list[Formula]:
    """Each distinct gate and name, depth first and inputs first. Any depth is safe."""
    done: dict[Formula, None] = {}
    stack = [(formula, False)]
    while stack:
        item, opened = stack.pop()
        if opened or isinstance(item, str):
            done[item] = None
        elif item not in done:
            stack += [(item, True), *((child, False) for child in reversed(item.inputs))]
    return list(done)


def fold(formula: Formula, leaf: Callable[[str], T], gate: Callable[[Gate, list[T]], T]) -> T:
    values: dict[Formula, T] = {}
    for item in postorder(formula):
        if isinstance(item, str):
            values[item] = leaf(item)
        else:
            values[item] = gate(item, [values[child] for child in item.inputs])
    return values[formula]


def names_in(formula: Formula) -> list[str]:
    return [item for item in postorder(formula) if isinstance(item, str)]


def length(formula: Formula) -> int:
    """How many names the formula has when written out."""
    return fold(formula, lambda _: 1, lambda _, lengths: sum(lengths))


def dual_formula(formula: Formula) -> Formula:
    def dual(gate: Gate, inputs: list[Formula]) -> Formula:
        return Gate(len(inputs) + 1 - gate.k, tuple(inputs))

    return fold(formula, str, dual)


def formula_math(formula: Formula) -> Math:
    """The formula in the notation that the parser reads, and in LaTeX."""

    def write(gate: Gate, inputs: list[Math]) -> Math:
        text = ",".join(x.text for x in inputs)
        latex = ",".join(x.latex for x in inputs)
        if gate.kind == "kofn":
            return Math(f"kofn({gate.k},{text})", rf"\mathrm{{kofn}}({gate.k},{latex})")
        return Math(f"{gate.kind}({text})", rf"\{gate.kind}({latex})")

    return fold(formula, name_math, write)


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


def to_diagram(formula: Formula, components: Sequence[str]) -> Diagram:
    """The diagram with its variables in depth-first order, which keeps fault trees small."""
    index = {name: i for i, name in enumerate(components)}
    used = [index[name] for name in names_in(formula)]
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
