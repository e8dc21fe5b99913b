from pathlib import Path

import click

from catalog.api.diagrams import hasse
from catalog.cli.models import ORDER, model_option
from catalog.cli.options import (
    chosen_format,
    emit,
    format_options,
    jobs_option,
    progress_bar,
    scheduler_option,
)
from catalog.cli.systems import Reader, reads_systems
from catalog.errors import InputError, LimitError
from catalog.orders.hasse import DIAGRAM_FORMATS, LABELS
from catalog.render.graph import PICTURES
from catalog.render.writers import FORMATS
from catalog.store.location import MAX_LABELLED


@click.command()
@click.argument("systems", nargs=-1, metavar="[SYSTEM]...")
@click.option("-n", type=int, metavar="N", help="With no SYSTEM: all with up to N components.")
@click.option("--order", type=ORDER, default="st", help="Default: st.")
@model_option
@click.option("--around", metavar="SYSTEM", help="Only the nodes near this system.")
@click.option("--depth", type=int, default=1, metavar="D", help="Covers from it. Default: 1.")
@click.option("--labels", type=click.Choice(LABELS), default="auto", help="What a node shows.")
@click.option("--summary", is_flag=True, help="Only count the nodes, edges and ordered pairs.")
@click.option("--matrix", is_flag=True, help="A table of which system is below which.")
@jobs_option
@scheduler_option
@format_options(DIAGRAM_FORMATS)
@reads_systems
def command(
    systems: tuple[str, ...],
    n: int | None,
    order: str,
    model: str,
    around: str | None,
    depth: int,
    labels: str,
    summary: bool,
    matrix: bool,
    jobs: int | None,
    scheduler: str | None,
    format: str | None,
    output: Path | None,
    read: Reader,
) -> None:
    """Draw or export the Hasse diagram of an order.

    Equivalent systems share a node, and better systems stand higher. An edge is a cover: an
    ordered pair with nothing in between.

    \b
    Examples:
      catalog hasse -n 4 --order hr -o hr.svg
      catalog hasse -n 6 --order lr --summary
      catalog hasse -n 6 --around bridge --depth 2 -o near.pdf
      catalog hasse bridge 2-out-of-3:G 3.4@first --format table
    """
    if summary and matrix:
        raise InputError("choose one of --summary and --matrix")
    formats = FORMATS if summary or matrix else DIAGRAM_FORMATS
    format = chosen_format(format, output, formats)
    if format not in formats:
        raise InputError(f"a summary or matrix has no format {format}: use {', '.join(formats)}")
    if format in PICTURES and not systems and not around and (n or 0) > MAX_LABELLED:
        raise LimitError(  # before the minutes that computing it can take
            f"a picture for n = {n} would be too big to read: "
            "draw a part with --around SYSTEM, or export it all with --format dot"
        )
    subjects, centre = [read(text) for text in systems], read(around) if around else None
    with progress_bar("Ordering") as progress:
        diagram = hasse(
            subjects,
            n=n,
            order=order,
            model=model,
            around=centre,
            depth=depth,
            db=read.db,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if summary or matrix:
        emit(diagram.summary() if summary else diagram.matrix(), format, output)
    else:
        emit(diagram.stream(format, labels), format, output)
