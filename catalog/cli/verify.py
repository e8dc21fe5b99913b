from pathlib import Path

import click

from catalog.api.catalog import verify
from catalog.cli.options import (
    db_option,
    jobs_option,
    output_options,
    progress_bar,
    scheduler_option,
)
from catalog.render.document import Result


@click.command()
@jobs_option
@scheduler_option
@output_options
@db_option
def command(jobs: int | None, scheduler: str | None, db: Path | None) -> Result:
    """Check the catalog's file, and compare every stored value with a fresh computation.

    The exit status is 0 only if all is well. Otherwise the message names the damage and says how
    to mend it.

    \b
    Examples:
      catalog verify
      catalog verify --db seven.sqlite
    """
    with progress_bar("Verifying") as progress:
        return verify(db, jobs=jobs, scheduler=scheduler, progress=progress)
