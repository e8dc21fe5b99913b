"""The minimal path sets of a decision diagram, held so that they can be counted unlisted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from catalog.systems.building import Builder, manager_sizes, node_limit
from catalog.systems.diagram import Diagram, unfold


@dataclass(frozen=True)
class SetFamily:
    """A zero-suppressed diagram: each way to the end 1 is the set of its working components."""

    diagram: Diagram

    def count(self) -> int:
        return int(self.diagram.fold(0, 1, lambda _, without, having: without + having)[-1])

    def masks(self) -> Iterator[int]:
        nodes = self.diagram.nodes
        stack = [(len(nodes) + 1, 0)]
        while stack:
            number, mask = stack.pop()
            if number == 1:
                yield mask
            elif number:
                i, without, having = nodes[number - 2]
                stack += [(without, mask), (having, mask | 1 << i)]

    def unions(self) -> Iterator[Diagram | None]:
        """For each component, the function "all of some set that holds it", if a set does."""
        builder = Builder(self.diagram.order)
        false, x = builder.manager.false(), builder.variables

        def join(i: int, without: Any, having: Any) -> Any:
            return builder.checked(without | (x[i] & having))

        with node_limit():
            some_set = self.diagram.fold(false, builder.manager.true(), join)
            for wanted in range(len(self.diagram.order)):
                holding: dict[int, Any] = {}  # only the nodes under which a set holds it
                for number, (i, without, having) in enumerate(self.diagram.nodes, start=2):
                    if i == wanted:
                        holding[number] = x[i] & some_set[having]
                    elif having in holding:
                        holding[number] = join(i, holding.get(without, false), holding[having])
                    elif without in holding:
                        holding[number] = holding[without]
                yield builder.freeze(holding[len(some_set) - 1]) if holding else None


def minimal_sets(diagram: Diagram) -> SetFamily:
    """The minimal sets of working components under which an increasing function is 1."""
    from oxidd.zbdd import ZBDDManager  # slow to import

    manager = ZBDDManager(*manager_sizes(len(diagram.order)))
    levels = manager.add_vars(len(diagram.order))
    single = {i: manager.singleton(level) for i, level in zip(diagram.order, levels)}

    def join(i: int, without: Any, having: Any) -> Any:
        # The function increases, so a minimal set that could spare i is one of `without`.
        return single[i].make_node(without.imp_strict(having), without)

    def split(family: Any) -> tuple[int, Any, Any]:
        having, without = family.cofactors()
        return diagram.order[family.node_level()], without, having

    ends = manager.empty(), manager.base()
    with node_limit():
        root = diagram.fold(*ends, join)[-1]
    return SetFamily(Diagram(diagram.order, unfold(root, ends, split, reduce=False)))
