"""Common shocks, and estimation from failure records."""

import sys

from harness import Bench

# In a process of its own: a child's peak memory starts from that of its parent.
WRITE_RECORDS = """
import csv, sys
from catalog.api.estimation import simulate_records
system, rates, size, path = sys.argv[1:]
with open(path, "w", newline="") as file:
    records = simulate_records(system, rates, int(size), seed=0, until=1)
    rows = ((time, cause or "censored") for time, cause in records)
    csv.writer(file).writerows([("time", "component"), *rows])
"""


def model(n: int) -> list[str]:
    """Shocks of every size, with denominators that do not cancel."""
    sizes = range(1, n + 1)
    rates, costs = ",".join(f"1/{k}" for k in sizes), ",".join(map(str, sizes))
    return ["--rates", rates, "--system-cost", "100", "--costs", costs, "--format", "json"]


def measure(bench: Bench) -> None:
    run = bench.catalog("shocks", "consecutive:3:50:F", *model(50), "--exact", repeat=3)
    bench.limits("exchangeable shocks, 50 components", run, 2)
    run = bench.catalog("shocks", "consecutive:3:100:F", *model(100), "--exact")
    bench.report("exchangeable shocks, 100 components", run.seconds, "s")
    run = bench.catalog("shocks", "--rank", "-n", "6", *model(6), repeat=3)
    bench.limits("shocks --rank -n 6", run, 5)
    for system, rates in ("2-out-of-3:G", "1,2,3"), ("bridge", "1,2,3,4,5"):
        runs = []
        for size in 100_000, 1_000_000:
            bench.run(sys.executable, "-c", WRITE_RECORDS, system, rates, str(size), "records.csv")
            runs.append(bench.catalog("estimate", system, "records.csv", repeat=2))
        bench.limits(f"estimate {system}, 100,000 records", runs[0], 5)
        bench.report(f"estimate {system}, a million records", runs[1].seconds, "s")
        bench.report("  against 100,000", runs[1].seconds / runs[0].seconds, "times", at_most=10)
        bench.report("  memory", runs[1].megabytes, "MB")
