import hashlib
import json
import shutil
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from filelock import FileLock

from catalog import InputError, StorageError, enumerate_systems, read_shards, write_shards

SHARD = "0/100"  # three files
FILES = ["manifest.json", "part-0000.npy", "part-0001.npy", "part-0002.npy"]


def contents(folder):
    return {p.name: hashlib.sha256(p.read_bytes()).digest() for p in folder.glob("[!.]*")}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    write_shards(7, folder, shard=SHARD)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def folder(tmp_path):
    yield tmp_path / "shards"
    shutil.rmtree(tmp_path)


def test_the_files_are_the_arrays_and_the_manifest_describes_them(whole):
    manifest = json.loads((whole / "manifest.json").read_text())
    assert sorted(contents(whole)) == FILES
    assert manifest["complete"]
    assert manifest["systems"] == sum(entry["systems"] for entry in manifest["files"])
    arrays = zip(manifest["files"], enumerate_systems(7, shard=SHARD, jobs=1), read_shards(whole))
    for entry, generated, read in arrays:
        path = whole / entry["name"]
        assert hashlib.sha256(path.read_bytes()).hexdigest() == entry["sha256"]
        assert path.stat().st_size == 128 + 16 * entry["systems"]
        assert np.array_equal(np.load(path), generated)
        assert np.array_equal(read, generated)


def test_format_1_keeps_its_bytes(whole):
    """Folders are resumed, and shards combined, across releases."""
    assert contents(whole)["manifest.json"].hex()[:16] == "158fa59cf22b1c6c"


def test_damaged_and_missing_files_are_found_and_redone(whole, folder):
    shutil.copytree(whole, folder)
    with (folder / FILES[1]).open("r+b") as file:
        file.seek(1000)
        file.write(b"damage")
    (folder / FILES[3]).unlink()
    (folder / "notes.txt").write_text("mine")
    with pytest.raises(StorageError, match=r"part-0000\.npy is missing or damaged"):
        list(read_shards(folder))
    result = write_shards(7, folder, shard=SHARD)
    assert (result.reused, result.redone) == (1, (FILES[1], FILES[3]))
    assert contents(folder) == contents(whole) | {"notes.txt": hashlib.sha256(b"mine").digest()}


def test_a_killed_run_resumes(whole, folder):
    script = (
        "import os, sys, catalog\n"
        f"catalog.write_shards(7, sys.argv[1], shard={SHARD!r}, "
        "progress=lambda done, total: done == 1 and os._exit(9))"
    )
    assert subprocess.run([sys.executable, "-c", script, folder]).returncode == 9
    with pytest.raises(StorageError, match="only 1 of its 3 parts"):
        read_shards(folder)
    assert write_shards(7, folder, shard=SHARD).reused == 1
    assert contents(folder) == contents(whole)


def test_a_small_disk_is_refused_before_anything_is_made(folder, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=7_800_000_000))
    with pytest.raises(StorageError, match=r"need about [89],\d\d\d\.\d MB .* only 7,800\.0 MB"):
        write_shards(7, folder)
    assert not folder.exists()


def test_another_enumerations_folder_is_refused(folder):
    write_shards(3, folder, signature="0,1,0")
    before = contents(folder)
    with pytest.raises(InputError, match="shards of n = 3, signature 0,1,0, not of n = 3:"):
        write_shards(3, folder)
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["manifest.json", "part-0000.npy"])
def test_a_users_file_is_never_replaced(folder, name):
    folder.mkdir()
    (folder / name).write_text("mine")
    with pytest.raises(InputError, match="choose another folder"):
        write_shards(3, folder)
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [(name, "mine")]


@pytest.mark.parametrize(
    ("old", "new", "error", "message"),
    [
        ('"format_version": 1', '"format_version": 2', InputError, "format version 2"),
        ('"files"', '"', StorageError, "damaged"),
        ('"part": 0', '"part": 5', StorageError, "damaged"),
        ('"parts": 1', '"parts": "1"', StorageError, "damaged"),
        ('"n": 3', '"n": 30', StorageError, "damaged"),
    ],
)
def test_a_bad_manifest_is_named(folder, old, new, error, message):
    write_shards(3, folder)
    path = folder / "manifest.json"
    path.write_text(path.read_text().replace(old, new))
    for call in (lambda: read_shards(folder), lambda: write_shards(3, folder)):
        with pytest.raises(error, match=message):
            call()


def test_two_runs_cannot_share_a_folder(folder):
    folder.mkdir()
    with FileLock(folder / ".catalog-shards.lock"), pytest.raises(StorageError, match="another"):
        write_shards(3, folder)


def test_a_folder_can_hold_no_system(folder):
    assert write_shards(3, folder, signature="1/2,1/2,0").systems == 0
    assert list(read_shards(folder)) == []


def test_a_folder_without_a_manifest_is_not_read(tmp_path):
    with pytest.raises(InputError, match="not a folder of shards"):
        read_shards(tmp_path)
