"""Minimal repair: one system, and the survey of the whole catalog."""


def measure(bench):
    bench.limits("repair bridge", bench.catalog("repair", "bridge", repeat=3), 1.5)
    bench.limits("repair --survey -n 6", bench.catalog("repair", "--survey", "-n", "6"), 180, 1024)
