"""Systems with up to 100 components, and the industrial fault trees of the Aralia set.

The trees are not part of this project. Name the folder that holds them in FAULT_TREES.
"""

import json
import os
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

from harness import Bench

# Events, minimal cut sets, and the chance of the top event at the files' probabilities.
TREES = {
    "chinese": (25, 392, 1.17058e-3),
    "baobab2": (32, 4_805, 7.13018e-4),
    "isp9605": (32, 5_630, 1.37171e-5),
    "das9202": (49, 27_778, 1.01154e-2),
    "baobab1": (61, 46_188, 1.01708e-4),
}
MEGABYTES = 500


def _edge_list(path: Path, links: list[tuple[str, str]], source: str, sink: str) -> str:
    names = {source: "s", sink: "t"}
    rows = [f"{names.get(a, a)},{names.get(b, b)},L{i}\n" for i, (a, b) in enumerate(links, 1)]
    path.write_text("from,to,component\n" + "".join(rows))
    return str(path)


def _bridges(folder: Path, count: int) -> str:
    links = []
    for i in range(count):
        links += product([f"j{i}", f"j{i + 1}"], [f"a{i}", f"b{i}"])
        links.append((f"a{i}", f"b{i}"))
    return _edge_list(folder / "bridges.csv", links, "j0", f"j{count}")


def _grid(folder: Path, side: int) -> str:
    links = []
    for i, j in product(range(side), range(side - 1)):
        links += [(f"n{i}_{j}", f"n{i}_{j + 1}"), (f"n{j}_{i}", f"n{j + 1}_{i}")]
    return _edge_list(folder / f"grid{side}.csv", links, "n0_0", f"n{side - 1}_{side - 1}")


def _show(bench: Bench, what: str, system: str, n: int) -> None:
    run = bench.catalog("show", system, "--format", "json", repeat=3)
    signature = json.loads(run.output)["signature"]
    assert (len(signature), sum(map(Fraction, signature))) == (n, 1), what
    bench.limits(f"show {what}", run, 1.5, MEGABYTES)


def _trees(bench: Bench, folder: Path) -> None:
    files = {name: str(folder.resolve() / f"{name}.xml") for name in TREES}
    wrong = 0
    for name, (events, cuts, top) in TREES.items():
        shown = json.loads(bench.catalog("show", files[name], "--format", "json").output)
        evaluated = json.loads(bench.catalog("evaluate", files[name], "--format", "json").output)
        chance = float(Fraction(evaluated["unreliability"]))
        wrong += (shown["n"], shown["min_cut_count"], float(f"{chance:.5e}")) != (events, cuts, top)
    bench.report("fault trees that differ from their published values", wrong, at_most=0)
    _show(bench, "baobab1", files["baobab1"], 61)
    runs = [bench.catalog("compare", *pair, repeat=2) for pair in combinations(files.values(), 2)]
    bench.report("compare two trees, slowest pair", max(r.seconds for r in runs), "s", at_most=2)
    memory = max(run.megabytes for run in runs)
    bench.report("compare two trees, memory", memory, "MB", at_most=MEGABYTES)
    bench.report("evaluate baobab1", bench.catalog("evaluate", files["baobab1"]).seconds, "s")
    bench.catalog("show", files["baobab1"], "--as", "cuts", "-o", "cuts.csv")
    bench.report("show baobab1 from its cut sets", bench.catalog("show", "cuts.csv").seconds, "s")


def measure(bench: Bench) -> None:
    _show(bench, "50-out-of-100:G", "50-out-of-100:G", 100)
    _show(bench, "a chain of 20 bridges", _bridges(bench.folder, 20), 100)
    _show(bench, "a 5 × 5 grid whose links fail", _grid(bench.folder, 5), 40)
    run = bench.catalog("show", _grid(bench.folder, 8))
    bench.report("show an 8 × 8 grid whose links fail", run.seconds, "s")
    if folder := os.environ.get("FAULT_TREES"):
        _trees(bench, Path(folder))
    else:
        print("  The fault trees are skipped: set FAULT_TREES to the folder that holds them.")
