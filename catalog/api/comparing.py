"""Which of two systems is better."""

from collections.abc import Iterable

from catalog.api.models import prepare
from catalog.api.system import Given, parse
from catalog.frozen import FrozenDict
from catalog.orders.models import chosen_orders
from catalog.orders.verdict import Comparison


def compare(
    a: Given,
    b: Given,
    order: str | Iterable[str] | None = None,
    model: str = "iid",
    n: int | None = None,
) -> Comparison:
    """Prove or refute A ≤ B and B ≤ A, in the orders named or in all that the model has.

    `n` is the number of components that the two systems are built on.

    >>> compare("series:2", "2-out-of-3:G", order="hr").relation
    'below'
    >>> compare("bridge", "2-out-of-3:G")["st"].below.witness
    {'u': Fraction(3, 4)}
    """
    orders = chosen_orders(order, model)
    first, second = parse(a, n), parse(b, n)
    decider, items = prepare([first, second], model, n)
    verdicts = FrozenDict({order: decider.verdict(order, *items) for order in orders})
    notes = decider.notes if orders != ("st",) else ()
    return Comparison(first.name, second.name, decider.name, decider.assumption, verdicts, notes)
