import click

from catalog.api.sequences import sequence
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.render.document import Result


@click.command(cls=ReadingCommand)
@click.option("--rates", required=True, metavar="α1,...", help="One for each component.")
@click.option(
    "--failures",
    metavar="NAME,...",
    help="The first few components to fail, or all, in turn. Default: their own order.",
)
@click.option("--system", metavar="SYSTEM", help="Add the chance that each failure stops it.")
@click.option(
    "--baseline",
    default="exp:1",
    metavar="LIFETIME",
    help="The lifetime of a component of rate 1, such as weibull:2:1000. Default: exp:1.",
)
@click.option("--at", metavar="T,...", help="Add each failure's reliability at these times.")
@output_options
@reads_systems
def command(
    rates: str,
    failures: str | None,
    system: str | None,
    baseline: str,
    at: str | None,
    read: Reader,
) -> Result:
    """The chance that components fail in a given order, and the law of each failure if they do.

    Components are independent, and one of rate α has the baseline's reliability to the power α.

    \b
    Examples:
      catalog sequence --rates 1,2,3
      catalog sequence --rates 1,2,3,4,5 --system bridge --failures X5,X4
      catalog sequence --rates 1,2 --baseline weibull:2:1000 --at 500,1000
    """
    subject = None if system is None else read(system)
    return sequence(rates, subject, failures=failures, baseline=baseline, at=at)
