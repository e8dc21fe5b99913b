"""The whole report."""


def measure(bench):
    bench.limits("report", bench.catalog("report"), 60)
    size = sum(path.stat().st_size for path in (bench.folder / "reports").iterdir())
    bench.report("its files", size / 1e6, "MB", at_most=5)
