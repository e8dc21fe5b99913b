import pytest


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "log.csv").write_text("time,component\n1.5,X1\n0.5,X2\n3,X2\n")
    return path


def test_json(cli, file):
    answer = cli.json("estimate", "series:3", file, "--first-failure", "X1=1", "--band", "0.5")
    assert answer["rates"] == pytest.approx([0.2, 0.4, 0])
    assert answer["means"] == [pytest.approx(5), pytest.approx(2.5), "inf"]
    assert answer["intervals"][0][0] < 0.2 < answer["intervals"][0][1]
    second, third = answer["prediction"]["survivors"]
    assert (second["band"], third["band"]) == ([1, second["median"]], [1, "inf"])


def test_text_and_csv(cli, file):
    assert "Moments" in cli("estimate", "parallel:2", file)
    assert "not identifiable" in cli("estimate", "X1 & X2 & (X3 | X4)", file)
    lines = cli("estimate", "series:2", file, "--format", "csv").splitlines()
    assert (len(lines), lines[0][:32]) == (3, "component,failures,rate,rate_low")


def test_options_for_the_file(cli, tmp_path):
    (path := tmp_path / "log.csv").write_bytes("time;component\n1.000;насос\n".encode("cp1251"))
    answer = cli.json("estimate", "насос", path, "--encoding", "cp1251", "--decimal", ",")
    assert answer["means"] == pytest.approx([1000])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--level 95", "such as 0.95, not 95"),
        ("--first-failure X1", "like X1=0.4"),
        ("--first-failure X9=1", "unknown component 'X9'"),
        ("--first-failure X1=-1", "a time must be"),
        ("--band 0.9", "goes with --first-failure"),
        ("--baseline weibull:2", "cannot read the lifetime"),
        ("--baseline weibull:900:1", "row 4: the time 3 is too late"),
    ],
)
def test_mistakes(cli, file, words, message):
    assert message in cli.error("estimate", "series:2", file, *words.split())


def test_a_missing_file(cli, tmp_path):
    assert "no such file" in cli.error("estimate", "series:2", tmp_path / "none.csv")
