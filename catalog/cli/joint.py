import click

from catalog.api.joint import joint
from catalog.cli.options import output_options
from catalog.cli.systems import Reader, ReadingCommand, reads_systems
from catalog.lifetimes.joint import BASES
from catalog.render.document import Result


@click.command(cls=ReadingCommand)
@click.argument("a")
@click.argument("b")
@click.option("-n", type=int, metavar="N", help="Build both systems on N components.")
@click.option(
    "--function",
    type=click.Choice(["distribution", "reliability"], case_sensitive=False),
    default="distribution",
    help="The joint function that the matrices give. Default: distribution.",
)
@click.option(
    "--basis",
    type=click.Choice(BASES, case_sensitive=False),
    default="order",
    help="Order statistics (the default), series systems or parallel systems.",
)
@click.option(
    "--at", multiple=True, metavar="T1,T2", help="Values at these times. Can be repeated."
)
@click.option("--lifetimes", metavar="L", help="That of every component. Default: exp:1.")
@click.option("--against", nargs=2, metavar="C D", help="Compare with this pair by orthants.")
@output_options
@reads_systems
def command(
    a: str,
    b: str,
    n: int | None,
    function: str,
    basis: str,
    at: tuple[str, ...],
    lifetimes: str | None,
    against: tuple[str, str] | None,
    read: Reader,
) -> Result:
    """The joint signature of two systems that share IID components.

    Components of one name are one component. JSON holds the matrices of both functions in all
    three bases.

    \b
    Examples:
      catalog joint 'min(X1,X2)' 'max(X2,X3)'
      catalog joint series:3 2-out-of-3:G --function reliability --basis series
      catalog joint 'a & b' 'b | c' --lifetimes weibull:2:10 --at 5,8
      catalog joint 'min(X1,X2)' X1 --against X1 'max(X1,X2)'
    """
    return joint(
        read(a),
        read(b),
        n,
        function=function,
        basis=basis,
        lifetimes=lifetimes,
        at=at,
        against=[read(system) for system in against] if against else None,
    )
