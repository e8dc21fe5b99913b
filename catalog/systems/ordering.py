"""Orders of the variables to try, since the size of a decision diagram hangs on its order."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import sqrt

from catalog.errors import LimitError
from catalog.systems.building import to_diagram
from catalog.systems.diagram import Diagram, too_many_nodes
from catalog.systems.gates import Formula, Gate, all_of, any_of, fold, names_in

FEW = 20  # components, for which any order gives a small diagram
SMALL = 20_000  # nodes, for which a search for a better order is not worth its time

Attempt = tuple[Formula, Sequence[str]]  # a circuit, and its names in the order to use


def smallest(attempts: Iterable[Attempt], components: Sequence[str]) -> tuple[Formula, Diagram]:
    """The first attempt whose diagram is small, or the better of the first two that fit at all."""
    found: list[tuple[Formula, Diagram]] = []
    for formula, order in attempts:
        with suppress(LimitError):
            found.append((formula, to_diagram(formula, components, order)))
        if len(found) > 1 or (found and len(found[0][1].nodes) <= SMALL):
            break
    if not found:
        raise too_many_nodes()
    return min(found, key=lambda each: len(each[1].nodes))


def circuit_attempts(formula: Formula) -> Iterator[Attempt]:
    """Depth first: as written, then with the deepest input of each gate first, then last."""
    yield formula, names_in(formula)
    tried = [names_in(formula)]
    for deepest_first in (True, False):
        if (order := names_in(_sorted_by_depth(formula, deepest_first))) not in tried:
            tried.append(order)
            yield formula, order


def _sorted_by_depth(formula: Formula, reverse: bool) -> Formula:
    def leaf(name: str) -> tuple[int, Formula]:
        return 0, name

    def join(gate: Gate, inputs: list[tuple[int, Formula]]) -> tuple[int, Formula]:
        depths, parts = zip(*sorted(inputs, key=lambda each: each[0], reverse=reverse))
        return max(depths) + 1, Gate(gate.k, parts)

    return fold(formula, leaf, join)[1]


def _by_likeness(sets: Sequence[Sequence[str]], counts: Counter[str]) -> list[str]:
    """Each next component is the one whose presence in a set tells most about the latest ones.

    Parts in parallel come in the same cuts and parts in series never do: both end up together.
    """
    rows = {name: bytearray(len(sets) // 8 + 1) for name in counts}
    for place, members in enumerate(sets):
        for name in members:
            rows[name][place // 8] |= 1 << place % 8
    holding = {name: int.from_bytes(row, "little") for name, row in rows.items()}
    spread = {name: sqrt(count * (len(sets) - count)) or 1.0 for name, count in counts.items()}
    pull, order = dict.fromkeys(counts, 0.0), []
    while pull:
        last = max(pull, key=pull.__getitem__)
        order.append(last)
        del pull[last]
        for name in pull:
            both = (holding[name] & holding[last]).bit_count()
            covariance = len(sets) * both - counts[name] * counts[last]
            pull[name] = 0.3 * pull[name] + abs(covariance) / (spread[name] * spread[last])
    return order


def set_attempts(sets: Sequence[Sequence[str]]) -> Iterator[Attempt]:
    """Circuits that work when all of some set work."""
    counts = Counter(name for members in sets for name in members)
    if len(counts) <= FEW:
        yield any_of([all_of(members) for members in sets]), list(counts)
        return
    commonest_first = [name for name, _ in counts.most_common()]
    for order in (_by_likeness(sets, counts), commonest_first, list(counts)):
        place = {name: i for i, name in enumerate(order)}
        # Sets that start alike share their nodes when they are joined early.
        alike = sorted(sets, key=lambda members: sorted(map(place.__getitem__, members)))
        yield any_of([all_of(members) for members in alike]), order
