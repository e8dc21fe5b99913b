import click

from catalog.api.parrondo import parrondo
from catalog.cli.models import copula_option
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.render.document import Result


@click.command(cls=ReadingCommand)
@click.argument("system")
@copula_option
@click.option("--lifetimes", metavar="L,...", help="That of each stock, such as exp:1,weibull:2:3.")
@click.option("--at", metavar="T,...", help="Give each strategy's reliability at these times.")
@click.option("-n", type=int, metavar="N", help="Build the system on N components.")
@output_options
@reads_systems
def command(
    system: str,
    copula: str | None,
    lifetimes: str | None,
    at: str | None,
    n: int | None,
    read: Reader,
) -> Result:
    """Tell whether pooling the stock of components helps (Parrondo's paradox).

    Each component has a stock of its own. The fixed strategy takes each from its stock, the pooled
    one draws each from a random stock, and the one-type strategy draws one stock for all. A
    witness u lists the reliabilities of the stocks.

    \b
    Examples:
      catalog parrondo series:2
      catalog parrondo bridge --copula clayton:1
      catalog parrondo series:2 --lifetimes exp:1,exp:3 --at 0.5,1
    """
    return parrondo(read(system), copula, lifetimes, at, n)
