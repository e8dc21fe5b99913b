import click

from catalog.api.shock_ranking import rank_under_shocks
from catalog.api.shocks import TABLES, shocks
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.errors import InputError
from catalog.render.document import Result


@click.command(cls=ReadingCommand)
@click.argument("system", required=False)
@click.option(
    "--rates",
    metavar="λ1,...",
    help="The rate at which each set of 1, 2, … components is hit, or {SET}=RATE,… by set.",
)
@click.option("--psi", metavar="Ψ1,...", help="A Lévy frailty model, in place of --rates.")
@click.option("--system-cost", metavar="C", help="The cost of a system failure, on top of renewal.")
@click.option("--costs", metavar="c1,...", help="The cost of renewing 1, 2, … components.")
@click.option("-n", type=int, metavar="N", help="The number of components.")
@click.option(
    "--table",
    type=click.Choice(TABLES),
    metavar="NAME",
    help=f"Write only this table, in full: {', '.join(TABLES)}.",
)
@click.option(
    "--exact/--numerical",
    default=None,
    help="Insist on fractions, or on decimals. Default: fractions, unless they are enormous.",
)
@click.option("--rank", is_flag=True, help="Rank the catalog's systems with N components.")
@click.option("--smaller", is_flag=True, help="With --rank: add those with fewer components.")
@click.option("--limit", type=int, metavar="K", help="With --rank: list the first K signatures.")
@output_options
@reads_systems
def command(
    system: str | None,
    rates: str | None,
    psi: str | None,
    system_cost: str | None,
    costs: str | None,
    n: int | None,
    table: str | None,
    exact: bool | None,
    rank: bool,
    smaller: bool,
    limit: int | None,
    read: Reader,
) -> Result:
    """Cost each renewal policy when shocks can fail several components at once.

    Policy r renews everything when r or more components are down, or when the system fails. The
    answer also has the reliability without repair and, up to 5 components, the failure orders.

    \b
    Examples:
      catalog shocks 'X1 | X2 & X3' --rates 13/12,1/12,1/4 --system-cost 1 --costs 1,2,3
      catalog shocks bridge --psi 1/2,2/3,3/4,4/5,5/6 --table orders
      catalog shocks 'a | b' --rates '{a}=1,{b}=2,{a,b}=1/2' --system-cost 9 --costs 1,2
      catalog shocks --rank -n 4 --rates 1,1/10,0,1/50 --system-cost 20 --costs 1,2,3,4
    """
    if rank:
        if system or table or exact is not None:
            raise InputError("--rank takes no SYSTEM, --table, --exact or --numerical")
        if n is None:
            raise InputError("--rank needs the number of components: add -n N")
        return rank_under_shocks(
            n, rates, system_cost, costs, psi=psi, smaller=smaller, limit=limit, db=read.db
        )
    if system is None:
        raise InputError("name a SYSTEM, or rank the catalog's with --rank -n N")
    if smaller or limit is not None:
        raise InputError("--smaller and --limit go with --rank")
    answer = shocks(read(system), rates, system_cost, costs, psi=psi, n=n, exact=exact)
    return answer.only(table) if table else answer
