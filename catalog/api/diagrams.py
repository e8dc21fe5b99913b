"""Hasse diagrams of the whole catalog, or of any systems named."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.api.class_diagrams import class_diagram, class_node
from catalog.api.models import prepare
from catalog.api.system import Given, Subject, System, parse
from catalog.errors import InputError
from catalog.lifetimes.distortion import Distortion
from catalog.orders.hasse import Hasse, Node, diagram
from catalog.orders.models import chosen_orders, model_name
from catalog.store.location import Location

if TYPE_CHECKING:
    from catalog.census.workers import Scheduler


def _node(system: Subject) -> Node:
    signature = None if isinstance(system, Distortion) else system.signature()
    small = isinstance(system, System) and system.n <= 12
    formula = system.formula_math if isinstance(system, System) and small else None
    return Node(system.name, (system.name,), signature, formula)


def _named_diagram(
    systems: Sequence[Subject], centre: Subject | None, n: int | None, order: str, model: str
) -> tuple[Hasse, str | None]:
    """The diagram, and the name by which it knows the centre."""
    everything = [*systems, centre] if centre is not None else systems
    decider, items = prepare(everything, model, n)
    named = list(zip(items, map(_node, everything)))
    if centre is not None and items[-1] in items[:-1]:
        centre = systems[items.index(named.pop()[0])]
    return diagram(decider, order, named), None if centre is None else centre.name


def hasse(
    systems: Iterable[Given] | Given = (),
    *,
    n: int | None = None,
    order: str = "st",
    model: str = "iid",
    around: Given | None = None,
    depth: int = 1,
    db: Location = None,
    jobs: int | None = None,
    scheduler: "Scheduler | None" = None,
    progress: Callable[[int, int], None] | None = None,
) -> Hasse:
    """The diagram of the systems named, or else of all systems with at most n components.

    `around` keeps only the nodes within `depth` covers above or below a system.

    >>> hasse(n=4, order="lr")
    <Hasse lr, iid: 24 nodes, 41 edges>
    >>> hasse(["parallel:2", "parallel:2@first", "parallel:3"]).edges
    (('parallel:2', 'parallel:3'), ('parallel:3', 'parallel:2@first'))
    """
    (order,) = chosen_orders(order, model)
    given = [systems] if isinstance(systems, str | Path | Subject) else list(systems)
    if depth < 0:
        raise InputError(f"the depth cannot be negative: {depth}")
    if given:
        centre = None if around is None else parse(around, n, db=db)
        subjects = [parse(system, n, db=db) for system in given]
        whole, name = _named_diagram(subjects, centre, n, order, model)
    elif n is None:
        raise InputError("a diagram needs some systems, or n for all with up to n components")
    else:
        centre = None if around is None else parse(around, db=db)
        whole = class_diagram(n, order, model_name(model), db, jobs, scheduler, progress)
        name = None if centre is None else class_node(whole, centre, n)
    return whole if name is None else whole.around(name, depth)
