import logging
from typing import Any

import click

from catalog.api.catalog import Catalog
from catalog.cli.models import ORDER
from catalog.cli.options import Decorator, output_options, refuse_with, together
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.errors import InputError
from catalog.render.document import Result
from catalog.store.filters import FILTERS, SORTS, Filter
from catalog.store.location import MAX_STORED

log = logging.getLogger("catalog")


def _option(each: Filter) -> Decorator:
    if each.kind == "flag":
        both = f"{each.option}/--no-{each.option[2:]}"
        return click.option(both, each.name, default=None, help=each.help)
    if each.kind == "extreme":
        return click.option(each.option, each.name, is_flag=True, help=each.help)
    return click.option(each.option, each.name, metavar=each.kind.upper(), help=each.help)


@click.command(cls=ReadingCommand)
@together(*map(_option, FILTERS.values()))
@click.option("--order", type=ORDER, default="st", help="For better and worse. Default: st.")
@click.option("--model", default="iid", metavar="MODEL", help="iid (the default) or exchangeable.")
@click.option("--classes", is_flag=True, help="List the signatures of order N, not systems.")
@click.option("--columns", metavar="NAME,...", help="Keys of `show --format json`, or all.")
@click.option("--sort", metavar="KEY,...", help=f"{', '.join(SORTS)}; -KEY for falling order.")
@click.option("--limit", type=int, metavar="K", help="List at most K. Default: every match.")
@click.option("--offset", type=int, metavar="K", help="Skip the first K.")
@click.option("--count", is_flag=True, help="Print only the number of matches.")
@output_options
@reads_systems
def command(classes: bool, count: bool, read: Reader, **given: Any) -> Result | str:
    """List the systems of the catalog that pass all the filters.

    \b
    Examples:
      catalog query --signature 0,1/5,3/5,1/5,0
      catalog query -n 5 --series-parallel --above bridge --order hr
      catalog query -n 6 --paths ..3 --sort -mean --limit 5 --columns label,mean,formula
      catalog query -n 2..6 --self-dual --count
    """
    if count:
        refuse_with("with --count", "columns", "sort", "limit", "offset")
    catalog = Catalog.open(read.db)
    page = {key: given.pop(key) for key in ("columns", "sort", "limit", "offset")}
    page = {key: value for key, value in page.items() if value is not None}
    for name, each in FILTERS.items():
        if given[name] == "":  # as from an unset variable in a script, which must not match all
            raise InputError(f"{each.option} is empty: give a value, or leave it out")
        if each.kind == "system" and given[name] is not None:
            given[name] = read(given[name])
    if count:
        return f"{catalog.classes(**given, limit=0).total if classes else catalog.count(**given)}\n"
    if given["n"] == str(MAX_STORED) and catalog.n == MAX_STORED and not classes:
        log.warning("Systems with %d components are stored by signature class.", MAX_STORED)
        classes = True
    return catalog.classes(**given, **page) if classes else catalog.query(**given, **page)
