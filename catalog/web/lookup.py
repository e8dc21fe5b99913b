"""What `show` says of a label, read from its stored row: ten times as fast as working it out."""

import sqlite3
from pathlib import Path

from catalog.api.description import Description
from catalog.api.matches import SYSTEM_COLUMNS
from catalog.frozen import FrozenDict
from catalog.lifetimes.distortion import Distortion
from catalog.store.location import connect, damaged, trusting
from catalog.systems.counts import MixedSystem


class Lookup:
    """It keeps the catalog open, and must stay on one thread."""

    def __init__(self, path: Path) -> None:
        self.path, self.connection = path, connect(path)
        self.connection.row_factory = sqlite3.Row

    def close(self) -> None:
        self.connection.close()

    def describe(self, label: str) -> Description | None:
        """None if the text is not a stored label."""
        execute = self.connection.execute
        try:
            found = execute("SELECT * FROM systems WHERE label = ?", (label,)).fetchone()
            importance = execute(
                "SELECT birnbaum, barlow_proschan FROM components WHERE label = ? "
                "ORDER BY component",
                (label,),
            ).fetchall()
        except sqlite3.Error as error:
            raise damaged(self.path, error) from error
        if not found:
            return None
        row = FrozenDict(dict(found), importance=importance)
        with trusting(self.path):
            fields = {name: read(row) for name, read in SYSTEM_COLUMNS.items()}
            names = tuple(fields["components"])
            fields |= {
                "components": names,
                "irrelevant": (),
                "numbering": FrozenDict(zip(names, names)),
                "distortion": Distortion.of(MixedSystem(fields["path_counts"])),
            }
            return Description(system=label, **fields)
