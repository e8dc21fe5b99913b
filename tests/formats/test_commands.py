"""Users' files in the commands: large ones, and ones with odd names."""

import csv
import io
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from catalog import parse

ODD = ["=1+1", '<b>"x"</b>', r"\input{a} 5% $&", "a|b *c* [d](e)"]


@pytest.fixture
def bridges(read):
    """Twenty bridges in series, of five links each."""
    ends = [(f"{end}", f"{side}{i}") for i in range(20) for end in (i, i + 1) for side in "ab"]
    ends += [(f"a{i}", f"b{i}") for i in range(20)]
    rows = "".join(f"{a},{b},L{i}\n" for i, (a, b) in enumerate(ends))
    return read.save("bridges.csv", "from,to,link\n" + rows), "--terminals", "0,20"


@pytest.fixture
def odd(read):
    rows = io.StringIO()
    csv.writer(rows).writerows([["paths"], ODD[:2], [ODD[0], *ODD[2:]]])
    return read.save("=a_<b>&.csv", rows.getvalue())


def test_show_at_a_hundred_components(cli, bridges):
    shown = cli.json("show", *bridges, "--types", ",".join("ab" * 50))
    assert (shown["n"], shown["min_path_count"], shown["min_paths"]) == (100, 4**20, None)
    assert len(shown["min_cuts"]) == 80
    assert shown["signature"][1] == str(Fraction(40, 4950))
    assert len(shown["survival_signature"]) == 51 * 51
    assert shown["graph_signature"] is None
    assert "limited to 16 components" in shown["notes"][0]
    assert cli.json("show", *bridges, "--max-sets", 79)["min_cuts"] is None


def test_the_other_commands_at_a_hundred_components(cli, bridges):
    one = Fraction(cli.json("evaluate", "bridge", "--p", "0.9")["reliability"])
    assert Fraction(cli.json("evaluate", *bridges, "--p", "0.9")["reliability"]) == one**20
    assert cli.json("aging", *bridges)["preserves"] == cli.json("aging", "bridge")["preserves"]
    policies = cli.json("repair", *bridges, "--policy", "first", "--policy", "fixed:L0")["policies"]
    assert policies.keys() >= {"first", "fixed:L0"}
    for model in ("iid", "exchangeable"):
        answer = cli.json("compare", "series:100", *bridges, "--model", model)
        assert answer["orders"]["st"]["relation"] == "below"
        order = ["--order", "st", "--model", model]
        assert len(cli.json("hasse", "series:100", "parallel:100", *bridges, *order)["edges"]) == 2
    assert "truth table" in cli.error("repair", *bridges, "--policy", "critical")


def test_a_file_gives_evaluate_its_probabilities(cli, examples):
    works = Fraction("0.9999") * (1 - Fraction("0.0015")) * (1 - Fraction("0.001184"))
    assert Fraction(cli.json("evaluate", examples / "cooling.xml")["reliability"]) == works


@pytest.mark.parametrize(
    "command",
    [
        ["show", "--types", "=a,=a,<b>,<b>"],
        ["evaluate", "--q", "0.1"],
        ["evaluate", "--lifetimes", "exp:1"],
        ["repair"],
        ["aging"],
        ["compare", "bridge"],
        ["joint", "series:2"],
    ],
    ids=" ".join,
)
def test_odd_names_stay_text(cli, odd, command):
    def output(format):
        return cli(command[0], odd, *command[1:], "--format", format)

    cells = [cell for row in csv.reader(io.StringIO(output("csv"))) for cell in row]
    assert not any(cell.lstrip().startswith("=") for cell in cells)
    assert not any(raw in output("markdown") for raw in ("<b>", "*c*", "[d](e)", "a|b"))
    assert not any(raw in output("latex") for raw in ("<b>", r"\input", "5%", "$&", "a_<"))


def test_odd_names_come_back_as_they_are(cli, odd):
    shown = cli.json("show", odd)
    assert set(shown["components"]) == set(ODD)
    assert parse(shown["formula"]) == parse(odd)
    assert all(name in cli("show", odd) for name in ODD)
    drawn = set(ElementTree.fromstring(cli("show", odd, "--format", "svg")).itertext())
    assert drawn >= set(ODD)
    for format in ("svg", "graphml"):
        diagram = cli("hasse", odd, "bridge", "--order", "st", "--format", format)
        assert odd.name in "".join(ElementTree.fromstring(diagram).itertext())
    assert "a_<" not in cli("hasse", odd, "bridge", "--order", "st", "--format", "tikz")
