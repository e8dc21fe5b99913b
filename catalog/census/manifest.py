"""The record of what a folder of shard files holds."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from catalog.census.selection import Selection
from catalog.errors import InputError, StorageError

NAME = "manifest.json"
FORMAT = "coherent-catalog shards"
FORMAT_VERSION = 1


class Entry(NamedTuple):
    """One finished file."""

    part: int
    systems: int
    sha256: str


@dataclass(frozen=True)
class Manifest:
    """What was asked for, how many parts that makes, and those that are finished, in order."""

    selection: Selection
    parts: int
    entries: tuple[Entry, ...] = ()

    @property
    def complete(self) -> bool:
        return len(self.entries) == self.parts

    @property
    def systems(self) -> int:
        return sum(entry.systems for entry in self.entries)

    def to_text(self) -> str:
        signature = self.selection.signature
        content = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "n": self.selection.n,
            "shard": self.selection.shard,
            "signature": signature and [str(share) for share in signature],
            "parts": self.parts,
            "complete": self.complete,
            "systems": self.systems,
            "files": [{"name": file_name(e.part), **e._asdict()} for e in self.entries],
        }
        return json.dumps(content, indent=1) + "\n"


def file_name(part: int) -> str:
    return f"part-{part:04d}.npy"


def read_manifest(folder: Path) -> Manifest | None:
    """Return the folder's manifest, or None if it has no file of that name."""
    path = folder / NAME
    if not path.exists():
        return None
    try:
        text = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}") from error
    if FORMAT.encode() not in text:
        raise InputError(f"{path} is not a manifest of shards: choose another folder")
    try:
        content = json.loads(text)
        version = content["format_version"]
        manifest = _parsed(content) if version == FORMAT_VERSION else None
    except (ValueError, LookupError, TypeError, ArithmeticError) as error:
        raise StorageError(f"{path} is damaged: enumerate again into an empty folder") from error
    if manifest is None:
        raise InputError(
            f"{path} has format version {version}, but this program knows only {FORMAT_VERSION}"
        )
    return manifest


def _parsed(content: Any) -> Manifest:
    shares = content["signature"]
    if shares and not all(re.fullmatch(r"[0-9]+(/[0-9]+)?", share) for share in shares):
        raise ValueError("a signature that is not in fractions")
    index, count = content["shard"]
    signature = tuple(map(Fraction, shares)) if shares else None
    selection = Selection(content["n"], (index, count), signature)
    entries = sorted(Entry(f["part"], f["systems"], f["sha256"]) for f in content["files"])
    numbers = [content["parts"], *(number for e in entries for number in (e.part, e.systems))]
    if not all(type(number) is int and number >= 0 for number in numbers):
        raise ValueError("a count that is not a whole number")
    if len({e.part for e in entries if e.part < content["parts"]}) < len(entries):
        raise ValueError("a part that is repeated or out of range")
    return Manifest(selection, content["parts"], tuple(entries))
