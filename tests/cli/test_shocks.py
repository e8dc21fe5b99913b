import pytest

COSTS = "--system-cost", 1, "--costs", "1,2,3"


def test_published_policies(cli, published):
    known = published["shocks"]
    answer = cli.json(
        "shocks",
        known["formula"],
        *("--rates", ",".join(known["rates"])),
        *("--system-cost", known["system_cost"]),
        *("--costs", ",".join(map(str, known["costs"]))),
    )
    assert answer["best"] == known["best"]
    for found, expected in zip(answer["policies"], known["policies"], strict=True):
        assert {key: found[key] for key in expected} == expected


def test_each_table_can_be_written_alone(cli):
    def lines(*more):
        return cli(
            "shocks", "bridge", "--rates", "1,1,1,1,1", "--format", "csv", *more
        ).splitlines()

    assert lines()[0] == "r,p_repair,mttf"
    assert len(lines("--table", "orders")) == 542
    assert lines("--table", "mixture") == ["weight,rate", "2,24", "2,28", "-5,30", "2,31"]
    assert lines("--table", "signatures")[0] == "r,repair_signature,failure_signature"


def test_policies_that_tie_are_named(cli):
    text = " ".join(cli("shocks", "series:3", "--rates", "1,0,0", *COSTS).split())
    assert "The cheapest is r = 1, at 6 per unit time. It ties with r = 2, 3." in text


def test_ranking(cli, db):
    words = "shocks", "--rank", "-n", 3, "--rates", "13/12,1/12,1/4", *COSTS
    second = cli.json(*words)["ranking"][1]
    assert (second["systems"], second["best"], second["cost_rate"]) == (["3.4"], 3, "138/31")
    assert "The cheapest 2 of 5 signatures" in cli(*words, "--limit", 2)
    assert len(cli(*words, "--smaller", "--format", "csv").splitlines()) == 9


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("series:3 --rates 1,-1,0", "entry 2 of the rates is negative"),
        ("series:3 --rates 0,0,0", "all the rates are zero"),
        ("series:3 --rates 1,1", "must have 3 entries, not 2"),
        ("series:3 --rates 1,x,1", "entry 2 of the rates"),
        ("series:3", "exactly one way"),
        ("series:2 --rates 1,1 --psi 1,2", "exactly one way"),
        ("series:3 --psi 1,3,4", "not a Laplace exponent"),
        ("series:2 --psi 0,0", "all the rates are zero"),
        ("series:2 --rates 1,1 --costs 1,2", "the system cost is missing"),
        ("series:2 --rates 1,1 --system-cost 1 --costs 1", "the costs must have 2 entries"),
        ("series:2 --rates 1,1 --system-cost -1 --costs 1,2", "the system cost is negative"),
        ("series:2 --rates {1}=1,{3}=1", "unknown component '3'"),
        ("series:2 --rates {1,2}=1,{2,1}=1", "{X1,X2} has two rates"),
        ("series:2 --rates {}=1", "is empty"),
        ("series:2 --rates {1}=-1", "the rate of {X1} is negative"),
        ("series:2 --rates {1}=0", "all the rates are zero"),
        ("series:2 --rates {1}=1,2", "cannot read the rates at '2'"),
        ("series:13 --rates {1}=1", "limited to 12 components"),
        ("signature:1,0 --rates {1}=1", "needs a system's structure"),
        ("series:2@first --rates 1,1", "without repair"),
        ("series:6 --rates 1,1,1,1,1,1 --table orders", "up to 5 components"),
        ("--rates 1", "name a SYSTEM"),
        ("--rank --rates 1", "add -n N"),
        ("--rank -n 9 --rates 1", "1 to 6 components"),
        ("--rank -n 2 --rates {1}=1", "needs rates by size"),
        ("bridge --rank -n 5", "--rank takes no SYSTEM"),
        ("bridge --limit 3", "go with --rank"),
    ],
)
def test_mistakes(cli, words, message):
    assert message in cli.error("shocks", *words.split())
