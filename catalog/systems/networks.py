"""The system of a network: it works when the first terminal reaches all the others."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from catalog.errors import InputError, LimitError
from catalog.systems.gates import Logic, vote
from catalog.systems.names import check_size
from catalog.systems.structure import Structure
from catalog.systems.truth_tables import bits

MAX_NETWORK_NODES = 2_000
MAX_LINKS = 100_000
MAX_DETOURS = 300_000  # pairs of links that are joined while the nodes are taken out


class Link(NamedTuple):
    tail: int
    head: int
    directed: bool
    component: str  # empty for a link that never fails


def check_network_size(nodes: int, links: int) -> None:
    if nodes > MAX_NETWORK_NODES or links > MAX_LINKS:
        raise LimitError(
            f"a network can have up to {MAX_NETWORK_NODES:,} nodes and {MAX_LINKS:,} links"
        )


def _sweeps(neighbours: Sequence[int], start: int) -> Iterator[list[int]]:
    """Ways through the nodes that `start` is joined to: breadth first, and two greedy ones."""
    for greedy, direction in ((False, 1), (True, 1), (True, -1)):
        sweep, waiting, seen = [], [start], 1 << start
        while waiting:
            found = [(neighbours[v] & ~seen).bit_count() * greedy for v in waiting[::direction]]
            node = waiting[::direction][found.index(min(found))]
            waiting.remove(node)
            sweep.append(node)
            waiting += bits(neighbours[node] & ~seen)
            seen |= neighbours[node]
        yield sweep


def _cost(sweep: Sequence[int], neighbours: Sequence[int]) -> int:
    """A guess at the diagram's size, from how many unlike nodes have links to those ahead."""
    cost, done, frontier = 0, 0, set[int]()
    for node in sweep:
        done |= 1 << node
        frontier = {ahead & ~done for ahead in (*frontier, neighbours[node])} - {0}
        reached = 0
        for ahead in frontier:
            reached |= ahead
        cost += 3 ** min(len(frontier), reached.bit_count())
    return cost


def _connected(
    sweep: Sequence[int], links: Sequence[Link], nodes: Mapping[int, str], terminals: Sequence[int]
) -> Logic:
    """Take the nodes out from the far end, and join their neighbours by the detours they gave."""
    onward: dict[int, dict[int, Logic]] = defaultdict(dict)
    tails: dict[int, set[int]] = defaultdict(set)
    known: dict[tuple[bool, frozenset[Logic]], Logic] = {}

    def gate(series: bool, *inputs: Logic) -> Logic:
        # The two directions of a detour then share their gates, which halves the work.
        made = vote(len(inputs) if series else 1, inputs)
        return known.setdefault((series, frozenset(inputs)), made)

    def join(tail: int, head: int, way: Logic) -> None:
        if head not in (tail, terminals[0]):
            onward[tail][head] = gate(False, way, onward[tail].get(head, False))
            tails[head].add(tail)

    for tail, head, directed, component in links:
        join(tail, head, component or True)
        if not directed:
            join(head, tail, component or True)
    needs, detours, wanted = [], 0, set(terminals)
    # With only terminals left, all are reached when the others are and one leads to this one.
    for node in sorted(sweep[:0:-1], key=wanted.__contains__):
        ways_in = {tail: onward[tail].pop(node) for tail in sorted(tails.pop(node, ()))}
        if node in wanted:
            needs.append(vote(1, list(ways_in.values())))
        if (detours := detours + len(ways_in) * len(onward[node])) > MAX_DETOURS:
            raise LimitError(f"the network is too dense: it has over {MAX_DETOURS:,} detours")
        for head, way_out in onward.pop(node).items():
            tails[head].remove(node)
            for tail, way_in in ways_in.items():
                join(tail, head, gate(True, way_in, nodes.get(node, True), way_out))
    return vote(len(wanted) - 1, needs)


def network_system(
    size: int, links: Sequence[Link], nodes: Mapping[int, str], terminals: Sequence[int]
) -> Structure:
    """The system of a network on the nodes 0 to size − 1. `nodes` names those that can fail."""
    components = {*nodes.values(), *(link.component for link in links if link.component)}
    if components:
        check_size(len(components))
    neighbours = [0] * size
    for tail, head, _, _ in links:
        neighbours[tail] |= 1 << head
        neighbours[head] |= 1 << tail
    sweep = min(_sweeps(neighbours, terminals[0]), key=lambda each: _cost(each, neighbours))
    formula = _connected(sweep, links, nodes, terminals)
    if formula is False:
        raise InputError("the network never works: its links do not join the terminals")
    if formula is True:
        raise InputError(
            "the network never fails: the terminals are joined by links that cannot fail. "
            "If links do fail, give --failing links"
        )
    place = {node: i for i, node in enumerate(sweep)}
    steps = [((place[node], size), name) for node, name in nodes.items() if node in place]
    for tail, head, _, component in links:
        if component and tail in place:
            early, late = sorted((tail, head), key=place.__getitem__)
            if neighbours[late].bit_count() > 2 * neighbours[early].bit_count():
                early, late = late, early  # the links into a hub must not all wait for it
            steps.append(((place[late], place[early]), component))
    order = list(dict.fromkeys(name for _, name in sorted(steps)))
    return Structure.from_formula(formula, components, order)
