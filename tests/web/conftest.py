import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest


@contextmanager
def _serving(*options):
    command = [sys.executable, "-m", "catalog", "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[-1]
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                client.server = process
                yield client
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def serving():
    """Runs `catalog serve` with some options, and gives a client whose `server` is the process."""
    return _serving


@pytest.fixture(scope="session")
def client(db):
    with _serving("--db", db, "--jobs", 1, "--time-limit", 100) as found:
        yield found


@pytest.fixture(scope="session")
def chromium():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the explorer's browser tests need chromium on PATH")
    return {"executable_path": path, "chromium_sandbox": os.geteuid() != 0}
