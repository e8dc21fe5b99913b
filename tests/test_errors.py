import shlex
import sys
from importlib import metadata

import pytest

from catalog.errors import MissingExtraError, needs_extra


def advice():
    with pytest.raises(MissingExtraError) as caught, needs_extra("web", "the explorer"):
        raise ModuleNotFoundError(name="uvicorn")
    return shlex.split(str(caught.value).partition("Run: ")[2])


@pytest.mark.parametrize(
    ("installer", "command"),
    [
        ("pip", [sys.executable, "-m", "pip", "install"]),
        ("uv", ["uv", "pip", "install", "--python", sys.executable]),
    ],
)
def test_a_missing_extra_is_added_as_the_package_was(monkeypatch, tmp_path, installer, command):
    (tmp_path / "INSTALLER").write_text(f"{installer}\n")
    monkeypatch.setattr(
        metadata, "distributions", lambda name: [metadata.Distribution.at(tmp_path)]
    )
    assert advice() == [*command, "coherent-catalog[web]"]


def test_a_copy_that_is_not_installed_is_not_looked_for_in_an_index(monkeypatch):
    monkeypatch.setattr(metadata, "distributions", lambda name: [])
    assert advice()[-1].endswith("[web]")
    assert advice()[-1] != "coherent-catalog[web]"
