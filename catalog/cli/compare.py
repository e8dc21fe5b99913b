import click

from catalog.api.comparing import compare
from catalog.cli.models import COPULAS, ORDER, model_option
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.render.document import Result


@click.command(cls=ReadingCommand)
@click.argument("a")
@click.argument("b")
@click.option("--order", type=ORDER, multiple=True, help="Can be repeated. Default: all.")
@model_option
@click.option("-n", type=int, metavar="N", help="Build both systems on N components.")
@click.option("--copula", multiple=True, metavar="C", help=f"{COPULAS} Twice: one for each system.")
@output_options
@reads_systems
def command(
    a: str,
    b: str,
    order: tuple[str, ...],
    model: str,
    n: int | None,
    copula: tuple[str, ...],
    read: Reader,
) -> Result:
    """Prove which of two systems is better, whatever the distribution of the components.

    Each yes comes with a proof and each no with a witness: a component reliability u, or one
    for each component, at which the order's criterion is negative.

    \b
    Examples:
      catalog compare bridge 2-out-of-3:G
      catalog compare 3.4@first 3.4@critical --order lr
      catalog compare 4.9 4.14 --order hr --model exchangeable
      catalog compare 'min(X1,X3)' 'min(X1,X2)' --model ordered
      catalog compare series:2 series:2 --copula independence --copula clayton:1
    """
    return compare(read(a), read(b), order, model, n, copula)
