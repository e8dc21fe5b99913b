import click

from catalog.api.aging import aging
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, reads_systems
from catalog.render.document import Result


@click.command()
@click.argument("system")
@output_options
@reads_systems
def command(system: str, read: Reader) -> Result:
    """Tell which of the classes IFR, DFR, IFRA, DFRA, NBU and NWU a system preserves.

    A class is preserved if the system is in it whenever its components are. Each yes has a proof
    and each no a witness.

    \b
    Examples:
      catalog aging bridge
      catalog aging 3.4@critical
    """
    return aging(read(system))
