"""How a command reads its SYSTEM arguments."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

from catalog.api.system import Subject, parse
from catalog.cli.options import db_option


@dataclass(frozen=True)
class Reader:
    """Reads a SYSTEM with the command's --db and its options for files."""

    db: Path | None
    options: dict[str, Any]

    def __call__(self, text: str) -> Subject:
        return parse(text, db=self.db, **self.options)


def reads_systems(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading systems to a command, and pass it a `Reader` as `read`."""

    @wraps(function)
    def run(db: Path | None, **arguments: Any) -> Any:
        return function(read=Reader(db, {}), **arguments)

    return db_option(run)
