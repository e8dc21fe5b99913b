import os
import random
import re
import subprocess
import sys
from contextlib import suppress

import pytest

from catalog import InputError, LimitError, parse

EXAMPLES = ["cooling.xml", "cooling.dft", "cooling.txt", "cooling-cuts.csv", "routers.csv"]
EXAMPLES += ["routers-matrix.csv", "routers.dot", "supply.csv", "supply.graphml"]


def options_for(name):
    return {"terminals": "plant,town"} if name.startswith("supply") else {}


@pytest.mark.parametrize(
    "text",
    [
        "bridge",
        "cuts:\n{1},\n{2,3}",
        "max(a,\n    b)",
        "a\n& b",
        "a |\nb",
        "3:a8",
        "series:2@first",
    ],
)
def test_a_text_file_holds_any_notation(read, text):
    assert read("a.txt", f"# A design\n\n{text}\n") == parse(text)


def test_labels_and_signatures_in_a_file(read, db):
    assert read("a.txt", "3.4") == parse("3.4")
    assert read("a.txt", "signature:1/2,\n1/2") == parse("signature:1/2,1/2")


def test_a_mistake_in_a_text_file_names_its_line(read):
    assert "line 3, column 5" in read.error("a.txt", "# A design\nmin(a,\n  b c)\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [("a\n" * 1_000_001, "1,000,000 lines"), ("a," * 20_000, "16,384 columns")],
    ids=["lines", "columns"],
)
def test_huge_tables_are_refused(read, content, message):
    assert message in read.error("a.csv", content)


def test_a_file_cannot_name_another(read):
    assert "files are not read here" in read.error("a.txt", "a.txt")


def test_any_file_name_and_a_repair_after_it(read):
    path = read.save("plan (v2) @ site.TXT", "parallel:2")
    assert parse(str(path)).name == path.name
    assert parse(f"{path}@first").mean() == parse("parallel:2@first").mean()


def test_files_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match=r"missing\.csv: there is no such file"):
        parse("missing.csv")
    with pytest.raises(InputError, match="a folder"):
        parse(tmp_path)
    with pytest.raises(InputError, match="not read here"):
        parse(tmp_path, files=False)
    with pytest.raises(InputError, match="unknown option 'terminal'"):
        parse("bridge", terminal="s")
    with (tmp_path / "a.txt").open("wb") as file:
        file.truncate(20_000_001)
    with pytest.raises(LimitError, match="20 MB"):
        parse(tmp_path / "a.txt")


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_format_as_people_save_it(read, examples, name):
    text, options = (examples / name).read_text(), options_for(name)
    text = re.sub("(pump|nor|cab)", r"\1é", text)
    clean = read(name, text, **options)
    assert "é" in "".join(clean.components)
    windows = "\n" + text.replace("\n", " \r\n\r\n")
    for code in ("utf-8-sig", "utf-16", "cp1252"):
        assert read(name.upper(), windows.encode(code), **options) == clean


@pytest.mark.parametrize("name", [*EXAMPLES, "a.xlsx"])
def test_a_damaged_file_gives_a_system_or_a_message(read, examples, name):
    """FUZZ_ROUNDS makes a longer run of it."""
    rounds = int(os.environ.get("FUZZ_ROUNDS", "150"))
    path = read.save(name, {"A": [["MCS"], ["a", 1]]}) if name == "a.xlsx" else examples / name
    pieces = re.findall(rb"\w+|\W", path.read_bytes())
    extra = [bytes([byte]) for byte in b"\"'<>{}[](),;=&|#/*\\ \t\n\0\xff-.019"]
    extra += ["²".encode(), "\u2028".encode(), b"1e999", b"9" * 5000, b"all", b"not"]
    rng = random.Random(name)
    for _ in range(rounds // (5 if name == "a.xlsx" else 1)):
        damaged = list(pieces)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(damaged) + 1)
            new = rng.choices(rng.choice([pieces, extra]), k=rng.randint(0, 2))
            damaged[at : at + rng.choice([0, 1, 1, 2, 30])] = new
        sets = rng.choice([None, None, "cuts"])
        saved = rng.choice([name, name, "a.txt"])
        with suppress(InputError):
            system = read(saved, b"".join(damaged), sets=sets, **options_for(name))
            assert sum(system.signature()) == 1


def test_the_options_reach_every_file_of_a_command(cli, read):
    first = read.save("a.csv", "from,to\nx,y\ny,z\n")
    second = read.save("b.dot", "graph { x -- y -- z -- x }")
    answer = cli.json("compare", first, second, "--terminals", "x,z", "--failing", "links")
    assert answer["orders"]["st"]["relation"] == "below"


def test_a_typed_system_imports_no_reader_and_nothing_heavy():
    code = "import sys, catalog; catalog.parse('bridge').signature(); print(*sys.modules)"
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "networkx", "catalog.formats.files"} & set(output.stdout.split())
