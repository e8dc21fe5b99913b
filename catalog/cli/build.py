from pathlib import Path

import click

from catalog.api.catalog import build
from catalog.cli.options import (
    db_option,
    jobs_option,
    output_options,
    progress_bar,
    scheduler_option,
)
from catalog.render.document import Result
from catalog.store.location import MAX_LABELLED


@click.command()
@click.option("-n", type=int, default=MAX_LABELLED, metavar="N", help="From 1 to 7. Default: 6.")
@jobs_option
@scheduler_option
@output_options
@db_option
def command(n: int, jobs: int | None, scheduler: str | None, db: Path | None) -> Result:
    """Build the catalog of every coherent system with up to N components.

    An older catalog stays whole until the new one is complete. -n 7 adds the signature classes of
    order 7 with their census and their covers.

    \b
    Examples:
      catalog build
      catalog build -n 7 --db seven.sqlite
    """
    with progress_bar("Building") as progress:
        return build(n, db=db, jobs=jobs, scheduler=scheduler, progress=progress).info()
