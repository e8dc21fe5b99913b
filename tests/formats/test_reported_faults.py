"""Inputs of the kinds that other tools are reported to get wrong."""

from fractions import Fraction

import pytest

BRIDGE_NODES = "from,to\ns,1\ns,3\n1,2\n3,4\n1,5\n3,5\n5,2\n5,4\n2,t\n4,t\n"
TWIN_LINKS = "from,to,component\ns,m,feeder\nm,t,line_a\nm,t,line_b\n"
EXPORT = "ID,Prob,MCS\n1,1.0e-4,PUMP-A,PUMP-B\n2,5.0e-5,POWER\n3,1.0e-8,PUMP-A,VALVE-1,VALVE-2\n"


def test_a_component_in_several_branches_is_one_component(cli, db):
    shown = cli.json("show", "min(max(X1,X2), max(X1,X3))")
    assert (shown["signature"], shown["label"]) == (["0", "2/3", "1/3"], "3.4")


def test_sets_that_are_repeated_or_not_minimal(cli):
    assert cli.json("show", "cuts:{C},{A,B},{B,A},{A,C}")["min_cuts"] == [["C"], ["A", "B"]]


@pytest.mark.parametrize(
    ("system", "q", "unreliability"),
    [
        ("4-out-of-4:F", "1e-5", "1e-20"),
        ("2-out-of-3:F", "0.2", "0.104"),
        ("2-out-of-4:F", "1e-5", "5.9999200003e-10"),
    ],
)
def test_tiny_probabilities_and_voting_gates(cli, system, q, unreliability):
    assert Fraction(cli.json("evaluate", system, "--q", q)["unreliability"]) == Fraction(
        unreliability
    )


def test_infinite_importance(cli):
    assert (
        cli.json("evaluate", "max(X1, min(X2,X3))", "--q", "0.1")["importance"]["rrw"][0] == "inf"
    )


def test_nodes_that_fail(cli, read):
    cuts = cli.json("show", read.save("a.csv", BRIDGE_NODES))["min_cuts"]
    assert cuts == [["X1", "X3"], ["X2", "X4"], ["X1", "X4", "X5"], ["X2", "X3", "X5"]]


def test_links_in_parallel_with_their_place_in_the_catalog(cli, read, db):
    shown = cli.json("show", read.save("a.csv", TWIN_LINKS))
    assert (shown["signature"], shown["label"]) == (["1/3", "2/3", "0"], "3.2")
    assert shown["numbering"] == {"feeder": "X1", "line_a": "X2", "line_b": "X3"}


def test_a_ragged_export_with_other_columns(cli, read):
    cuts = cli.json("show", read.save("a.csv", EXPORT))["min_cuts"]
    assert cuts == [["POWER"], ["PUMP-A", "PUMP-B"], ["PUMP-A", "VALVE-1", "VALVE-2"]]
