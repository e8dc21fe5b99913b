import json
import pickle
import signal
import subprocess
import sys

import numpy as np
import pytest

from catalog import InputError, count_systems, enumerate_systems, signature_census, write_shards
from catalog.census.keys import key_lines

THREE = ["3:80", "3:a8", "3:e8", "3:ea", "3:fe"]
BRIDGE = "0,1/5,3/5,1/5,0"


def test_keys_come_in_label_order(cli, db):
    keys = cli("enumerate", "-n", 4).split()
    assert [cli.json("show", key)["label"] for key in keys] == [f"4.{k}" for k in range(1, 21)]
    assert cli("enumerate", "-n", 1) == "1:2\n"


def test_keys_on_seven_components_can_be_shown(cli):
    signature = "0,0,1/35,33/35,1/35,0,0"
    keys = cli("enumerate", "-n", 7, "--signature", signature).split()
    assert len(keys) == 3  # a path of three and a cut of three share one or two components, or all
    for key in keys:
        shown = cli.json("show", key)
        assert (shown["signature"], shown["irrelevant"]) == (signature.split(","), [])


def test_keys_are_the_arrays_in_hexadecimal():
    (tables,) = enumerate_systems(7, shard="7/4000")
    assert len(tables) > 20_000
    expected = "".join(f"7:{high << 64 | low:x}\n" for low, high in tables.tolist())
    assert b"".join(key_lines(7, tables)).decode() == expected


def test_keys_in_each_format(cli, tmp_path):
    assert cli.json("enumerate", "-n", 3) == THREE
    assert len(set(cli.json("enumerate", "-n", 6))) == 16_143
    assert cli.json("enumerate", "-n", 3, "--signature", "1/2,1/2,0") == []
    assert "| 3:a8 |" in cli("enumerate", "-n", 3, "--format", "markdown")
    assert cli("enumerate", "-n", 3, "-o", tmp_path / "keys.csv") == ""
    assert (tmp_path / "keys.csv").read_text().split() == ["key", *THREE]


def test_counts(cli):
    assert cli("enumerate", "-n", 6, "--count", "--jobs", 1) == "16143\n"
    assert cli.json("enumerate", "-n", 5, "--count", "--labelled") == 6894
    assert cli.json("enumerate", "-n", 5, "--count", "--signature", f"signature:{BRIDGE}") == 7


def test_the_census(cli):
    assert cli.json("enumerate", "-n", 5, "--census", "--signature", BRIDGE) == [
        {"path_counts": [0, 0, 2, 8, 5, 1], "signature": BRIDGE.split(","), "systems": 7}
    ]
    assert "Signatures: 520. Systems: 16,143." in cli("enumerate", "-n", 6, "--census")


def test_a_folder(cli, tmp_path):
    folder = tmp_path / "deep" / "six"
    assert cli.json("enumerate", "-n", 6, "-o", folder)["systems"] == 16_143
    assert np.load(folder / "part-0000.npy").shape == (16_143, 2)
    assert json.loads((folder / "manifest.json").read_text())["complete"]
    assert "is a folder" in cli.error("enumerate", "-n", 6, "--count", "-o", folder)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-n 8", "1.39 × 10^18"),
        ("-n 0", "from 1, not 0"),
        ("-n 4 --count --census", "choose one"),
        ("-n 4 --labelled", "goes with --count"),
        ("-n 4 --shard 4/4", "no shard 4/4"),
        ("-n 4 --shard half", "cannot read the shard 'half'"),
        ("-n 3 --signature 1/2,1/2", "has 3 entries, not 2"),
        ("-n 3 --signature 1/2,1/2,1/2", "sums to 3/2"),
        ("-n 3 --signature 1,x,0", "entry 2"),
        ("-n 7 --format latex", "use csv"),
    ],
)
def test_mistakes(cli, arguments, message):
    assert message in cli.error("enumerate", *arguments.split())


def test_the_iterator_refuses_before_it_is_read():
    with pytest.raises(InputError, match="whole number"):
        enumerate_systems(2.5)
    assert count_systems(np.int64(4)) == 20


def test_results_pickle(tmp_path):
    for result in (signature_census(3), write_shards(3, tmp_path)):
        assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    ("stop", "outcome"), [("close", (0, "")), ("Ctrl-C", (-signal.SIGINT, ""))]
)
def test_a_long_listing_ends_quietly(stop, outcome):
    with subprocess.Popen(
        [sys.executable, "-m", "catalog", "enumerate", "-n", "7"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline().startswith("7:")
        if stop == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.wait(), process.stderr.read().strip()) == outcome
