"""A folder that we write into, and in which we replace only what we wrote ourselves."""

import json
import logging
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from catalog.errors import InputError, StorageError
from catalog.render.files import write_file

MANIFEST = ".catalog-report.json"

log = logging.getLogger("catalog")


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _written_before(folder: Path) -> dict[str, str]:
    if not (path := folder / MANIFEST).exists():
        return {}
    try:
        return dict(json.loads(path.read_bytes())["sha256"])
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{path} is not a report's list of files: delete it") from None


@contextmanager
def report_folder(folder: Path) -> Iterator[Callable[[str, bytes], bool]]:
    """Gives a function that writes a file, or returns False if it is somebody else's or edited."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()  # find out now, not after a minute's work
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise StorageError(f"cannot write into the folder {folder}: {cause}") from error
    ours = _written_before(folder)

    def write(name: str, content: bytes) -> bool:
        path = folder / name
        old = _digest(path.read_bytes()) if path.is_file() and not path.is_symlink() else None
        if old != _digest(content):
            if (path.exists() or path.is_symlink()) and (old is None or old != ours.get(name)):
                log.warning("Left %s as it is: it was edited, or is not from a report.", path)
                return False
            write_file(path, content)
        ours[name] = _digest(content)
        return True

    try:
        yield write
    finally:
        if ours:
            listing = json.dumps({"sha256": ours}, indent=1, sort_keys=True)
            write_file(folder / MANIFEST, listing + "\n")
