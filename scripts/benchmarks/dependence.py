"""Tables and diagrams for unlike and dependent components."""

import json

from harness import Bench

MODELS = {"independent": ("st", "hr", "rhr"), "ordered": ("st", "hr", "rhr"), "graph": ("st",)}


def measure(bench: Bench) -> None:
    for model, orders in MODELS.items():
        for order in orders:
            command, name = ("hasse", "--model", model, "--order", order), f"{model} {order}"
            if model != "ordered":  # which shares the table of independent
                table = bench.catalog(*command, "-n", "3", "--matrix", repeat=2)
                bench.limits(f"{name}, 18 x 18 table", table, 2)
            sizes = [(4, 15, 1024)] + [(5, 600, None)] * (model != "ordered" or order == "st")
            for n, seconds, megabytes in sizes:
                run = bench.catalog(*command, "-n", str(n), "--summary", "--format", "json")
                bench.limits(f"{name}, diagram for n = {n}", run, seconds, megabytes)
                undecided = json.loads(run.output)["undecided"]
                bench.report(f"{name}, undecided for n = {n}", undecided, at_most=0)
    for copula in ("clayton:1", "gumbel:2", "frank:5"):
        run = bench.catalog("hasse", "-n", "4", "--order", "lr", "--copula", copula, "--summary")
        bench.report(f"LR diagram for n = 4 under {copula}", run.seconds, "s")
    run = bench.catalog("repair", "3-out-of-6:G", "--copula", "gumbel:2", "--at", "0.1,1,10")
    bench.report("repair of 6 dependent components at 3 times", run.seconds, "s")
