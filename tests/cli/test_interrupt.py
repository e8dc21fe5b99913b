import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")

# `sum` over a range stands for native code: it never lets a handler written in Python run.
PROGRAM = """
import os, signal, sys
import catalog.cli.main
from catalog.__main__ import start
from catalog.render.files import write_file

def pieces():
    yield b"half"
    signal.raise_signal(signal.SIGINT)

def native():
    write_file("whole", "text")
    print(flush=True)
    sum(range(10**15))

catalog.cli.main.cli.command("native")(native)
catalog.cli.main.cli.command("writing")(lambda: write_file("half", pieces()))
catalog.cli.main.cli.get_command = lambda _, name: catalog.cli.main.cli.commands[name]
start()
"""


def started(command, folder):
    return subprocess.Popen(
        [sys.executable, "-c", PROGRAM, command],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_ctrl_c_does_not_wait_for_native_code(tmp_path):
    with started("native", tmp_path) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")
        finally:
            process.kill()


def test_ctrl_c_leaves_no_scratch_file(tmp_path):
    with started("writing", tmp_path) as process:
        assert (process.communicate()[1], process.returncode) == (b"Interrupted.\n", 130)
    assert not list(tmp_path.iterdir())
