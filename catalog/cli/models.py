"""The options that say what the components are like."""

import click

from catalog.orders.criteria import ORDERS
from catalog.orders.models import MODELS, WITH_COPULA

ORDER = click.Choice(list(ORDERS), case_sensitive=False)

model_option = click.option(
    "--model",
    type=click.Choice([*MODELS, *WITH_COPULA.values()], case_sensitive=False),
    default="iid",
    metavar="MODEL",
    help="iid (the default), exchangeable, independent, ordered or graph. "
    "With a copula: id, unlike or ordered.",
)

COPULAS = "A survival copula: independence, fgm:θ, clayton:θ, gumbel:θ, frank:θ or amh:θ."

copula_option = click.option("--copula", metavar="C", help=COPULAS)
