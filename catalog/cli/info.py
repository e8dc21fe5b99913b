from pathlib import Path

import click

from catalog.api.catalog import Catalog
from catalog.cli.options import db_option, output_options
from catalog.render.document import Result


@click.command()
@output_options
@db_option
def command(db: Path | None) -> Result:
    """Say where the catalog is, and what it holds for each number of components.

    \b
    Examples:
      catalog info
      catalog info --db seven.sqlite --format json
    """
    return Catalog.open(db).info()
