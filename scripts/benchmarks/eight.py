"""The diagrams of the 100,707 signatures of order 8."""

from seven import ORDERS, check_diagrams, exactly, summary


def measure(bench):
    for order in ORDERS:
        run, (_, edges, _) = summary(bench, 8, order)
        bench.limits(f"hasse -n 8 --order {order}", run, 300 if order == "st" else 900, 6000)
        if order == "st":
            # By way of a file: this process's own peak memory would count in every later run's.
            bench.catalog("hasse", "-n", "8", "-o", "st8.csv")
            with (bench.folder / "st8.csv").open() as lines:
                exactly(bench, "rows of the ST edge list", sum(1 for _ in lines) - 1, edges)
    check_diagrams(bench, 8)
