import csv
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from catalog import report
from catalog.reporting.report import ITEMS

COMMITTED = Path(__file__).parents[2] / "reports"

# The others hold a layout, which depends on the fonts and the library versions at hand.
TEXTS = (".md", ".csv", ".tex", ".dot")


@pytest.fixture(scope="module")
def fresh(db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    assert report(folder).kept == ()
    return folder


def rows(name):
    with (COMMITTED / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_committed_report_is_current(fresh):
    made = {path.name for path in fresh.iterdir()}
    assert {name.split(".")[0] for name in {p.name for p in COMMITTED.iterdir()} - made} == {
        "orders-8"
    }
    for path in fresh.iterdir():
        if path.suffix in TEXTS:
            assert path.read_bytes() == (COMMITTED / path.name).read_bytes(), "run scripts/run"
        assert (COMMITTED / path.name).stat().st_size
    assert sum(path.stat().st_size for path in COMMITTED.iterdir()) < 5_000_000


def test_the_index_links_every_file():
    links = set(re.findall(r"\]\((.+?)\)", (COMMITTED / "index.md").read_text(encoding="utf-8")))
    assert links == {path.name for path in COMMITTED.glob("[!.]*")} - {"index.md"}


def test_the_tables_are_the_published_ones(published, computed):
    def vector(text):
        return text.strip("()").split(", ")

    for row, known in zip(rows("systems-1-4"), published["systems_1_to_4"], strict=True):
        assert int(row["i"]) == known["number"]
        assert vector(row["order 4"]) == known["signature_order_4"]
        assert [*map(int, vector(row["minimal"]))] == known["minimal_signature"]
    assert [row["label"] for row in rows("aging")] == computed["labels_of_systems_1_to_4"]
    for row, known in zip(
        rows("three-components"), published["systems_on_3_components"], strict=True
    ):
        assert int(row["i (graph table)"]) == known["number_in_graph_table"]
        assert [*map(int, vector(row["graph signature"]))] == known["graph_signature"]
    for order in ("st", "hr"):
        digits = ["".join(row[str(j)] for j in range(1, 19)) for row in rows(f"relations-{order}")]
        assert digits == published[f"independent_{order}"]
    numbered = published["counts"]["labelled coherent (A006126), n=1..7"][:6]
    assert [int(row["numbered"]) for row in rows("census")] == numbered


def test_the_findings():
    text = (COMMITTED / "findings.md").read_text(encoding="utf-8")
    assert "489,996,795 coherent systems" in text
    assert "| LR | 16351 | 0 | 0 |" in text
    assert "that is system 18" in text
    assert "(3 − 2u)/(4 − 4u + u²)" in text


def test_the_commands_of_the_index_work(cli, db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for item in ITEMS.values():
        if item.on_request or item.name.startswith("hasse-5"):
            continue
        for command in item.commands[:1]:
            words = shlex.split(command)[1:]
            if words[0] == "plot":  # the points, which are quicker than the picture
                assert len(cli(*words[:-2], "--format", "csv").splitlines()) > 100
            elif "dot" in item.suffixes:
                assert cli(*words[:-2]) == (COMMITTED / f"{item.name}.dot").read_text()
            else:
                assert cli(*words)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_and_tikz_compile(fresh, tmp_path):
    names = sorted([*fresh.glob("*.tex"), *fresh.glob("*.tikz")])
    head = r"\documentclass{article}\usepackage{booktabs,longtable,tikz}\begin{document}"
    body = "".join(rf"\input{{{path}}}\newpage " for path in names)
    (tmp_path / "all.tex").write_text(head + body + r"\end{document}")
    done = subprocess.run(["pdflatex", "-halt-on-error", "all"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-800:]


def test_only_our_own_files_are_replaced(cli, db, tmp_path, monkeypatch, caplog):
    (tmp_path / "aging.csv").write_text("mine")
    (tmp_path / "notes.txt").write_text("mine too")
    assert cli.json("report", "--only", "aging", "-o", tmp_path)["kept"] == ["aging.csv"]
    assert "aging.csv" in caplog.text
    (tmp_path / "aging.tex").write_text("edited")
    monkeypatch.setattr("catalog.reporting.tables.SMALL_SYSTEMS", ("2.2",))  # as a new release may
    assert report(tmp_path, only="aging").files == ("aging.md",)
    assert (tmp_path / "aging.md").read_text().count("\n|") == 3
    texts = [(tmp_path / name).read_text() for name in ("aging.csv", "notes.txt", "aging.tex")]
    assert texts == ["mine", "mine too", "edited"]


def test_pdf_on_request(db, tmp_path):
    assert report(tmp_path, only="alpha", pdf=True).files == ("alpha.svg", "alpha.pdf")


def test_refusals(cli, tmp_path):
    assert "aging" in cli.error("report", "--only", "ageing", "-o", tmp_path / "new")
    assert not list(tmp_path.iterdir())
    (tmp_path / "file").touch()
    for folder in ("file", "file/below"):
        assert "cannot write into" in cli.error("report", "-o", tmp_path / folder, status=1)
