from math import exp

import pytest


def test_json(cli):
    answer = cli.json("sequence", "--rates", "1,2,3", "--at", "1", "--system", "X1&(X2|X3)")
    assert answer["probability"] == "1/15"
    assert answer["means"] == ["1/6", "11/30", "7/10"]
    assert answer["variances"] == ["1/36", "61/900", "161/900"]
    assert answer["signature"] == ["1/6", "5/6", "0"]
    assert answer["at"][0]["reliabilities"][1] == pytest.approx(6 * exp(-5) - 5 * exp(-6))


def test_text(cli):
    text = cli("sequence", "--rates", "1,2,3", "--system", "a|b|c", "--failures", "c")
    assert "c < the rest" in text
    assert "a|b|c survives" in text


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("1,-2", "entry 2 of the rates is negative"),
        ("0,0", "all the rates are zero"),
        ("1,0", "entry 2 of the rates is zero"),
        ("1,2 --system bridge", "each of its 5 components, and the list has 2"),
        ("1,2 --failures 1,X1", "X1 fails twice"),
        ("1,2 --failures X3", "unknown component 'X3'"),
        ("1,2 --baseline normal", "cannot read the lifetime"),
        ("1e-300,1e300 --baseline weibull:2:1", "from 1e-100 to 1e100"),
        ("1,2 --at -1", "a time must be"),
        ("1," * 300 + "1", "up to 200 failures"),
        ("1," * 16 + "2 --system parallel:17", "limited to 16 components"),
    ],
)
def test_mistakes(cli, words, message):
    assert message in cli.error("sequence", "--rates", *words.split())
