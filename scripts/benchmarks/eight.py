"""The diagrams of the 100,707 signatures of order 8."""

from seven import ORDERS, check_diagrams, summary


def measure(bench):
    for order in ORDERS:
        run, _ = summary(bench, 8, order)
        bench.limits(f"hasse -n 8 --order {order}", run, 300 if order == "st" else 900, 6000)
    check_diagrams(bench, 8)
