import click

from catalog.api.description import MAX_SETS, show
from catalog.cli.models import copula_option
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, reads_systems
from catalog.render.document import Result


@click.command()
@click.argument("system")
@click.option("-n", type=int, metavar="N", help="Add irrelevant components until there are N.")
@click.option("--types", metavar="T,...", help="A type for each component: the survival signature.")
@click.option(
    "--max-sets",
    type=int,
    default=MAX_SETS,
    metavar="K",
    help=f"List the minimal paths and cuts if there are at most K. Default: {MAX_SETS}.",
)
@copula_option
@output_options
@reads_systems
def command(
    system: str, n: int | None, types: str | None, max_sets: int, copula: str | None, read: Reader
) -> Result:
    """Describe a system: its label, minimal sets, signatures and structural importance.

    \b
    Examples:
      catalog show bridge
      catalog show 'min(X1,max(X2,X3))' -n 4
      catalog show 'pump & (a | b)' --types valve,valve,pump
      catalog show 3.2 --copula clayton:1
    """
    return show(read(system), n, types=types, copula=copula, max_sets=max_sets, db=read.db)
