"""The tables of format 1. db/schema.sql is written from them; docs/database.md explains them."""

from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Float,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
)
from sqlalchemy.dialects import sqlite
from sqlalchemy.schema import CreateIndex, CreateTable

metadata = MetaData()


def _column(name: str, kind: Any, *more: Any, key: bool = False, null: bool = False) -> Column[Any]:
    return Column(name, kind, *more, primary_key=key, nullable=null)


def _texts(*names: str) -> list[Column[Any]]:
    return [_column(name, Text) for name in names]


def _integers(*names: str) -> list[Column[Any]]:
    return [_column(name, Integer) for name in names]


def _label() -> Column[Any]:
    return _column("label", Text, ForeignKey("systems.label"), key=True)


def _diagram() -> list[Column[Any]]:
    return [
        _column("n", Integer, key=True),
        _column("model", Text, key=True),
        _column("stochastic_order", Text, key=True),
    ]


meta = Table("meta", metadata, _column("name", Text, key=True), _column("value", Text))

classes = Table(
    "classes",
    metadata,
    _column("id", Integer, key=True),
    _column("n", Integer),
    *_texts("path_counts", "signature", "minimal_signature", "maximal_signature", "mean"),
    _column("mean_approx", Float),
    _column("ifr", Boolean),
    _column("systems", Integer),
    *_texts("key", "formula"),
)

systems = Table(
    "systems",
    metadata,
    _column("id", Integer, key=True),
    *_texts("label", "key"),
    _column("n", Integer),
    _column("name", Text, null=True),
    *_texts("formula", "min_paths", "min_cuts"),
    *_integers("min_path_count", "min_cut_count"),
    _column("dual", Text, ForeignKey("systems.label")),
    _column("automorphisms", Integer),
    *_texts("graph_signature"),
    *(_column(name, Boolean) for name in ("self_dual", "series_parallel", "threshold")),
    # From here on, copies from the system's class: most questions then need no join.
    *_texts("path_counts", "signature", "minimal_signature", "maximal_signature", "mean"),
    _column("mean_approx", Float),
    _column("ifr", Boolean),
    Index("systems_by_label", "label", unique=True),
    Index("systems_by_key", "key", unique=True),
)

signatures = Table(
    "signatures",
    metadata,
    _label(),
    _column("n", Integer, key=True),
    _column("signature", Text),
    _column("class", Integer, ForeignKey("classes.id")),
    Index("signatures_by_class", "class"),
    sqlite_with_rowid=False,
)

components = Table(
    "components",
    metadata,
    _label(),
    _column("component", Text, key=True),
    *_texts("birnbaum", "barlow_proschan"),
    sqlite_with_rowid=False,
)

distortions = Table(
    "distortions",
    metadata,
    _column("id", Integer, key=True),
    *_texts("terms", "mean"),
    _column("mean_approx", Float),
)

repairs = Table(
    "repairs",
    metadata,
    _label(),
    _column("policy", Text, key=True),
    _column("distortion", Integer, ForeignKey("distortions.id")),
    sqlite_with_rowid=False,
)

diagrams = Table(
    "diagrams",
    metadata,
    *_diagram(),
    *_integers("nodes", "edges", "pairs"),
    sqlite_with_rowid=False,
)

covers = Table(
    "covers",
    metadata,
    *_diagram(),
    _column("lower", Integer, ForeignKey("classes.id"), key=True),
    _column("upper", Integer, ForeignKey("classes.id"), key=True),
    sqlite_with_rowid=False,
)


def as_sql() -> str:
    """The content of db/schema.sql."""
    statements: list[Any] = []
    for table in metadata.tables.values():
        indexes = sorted(table.indexes, key=lambda index: str(index.name))
        statements += [CreateTable(table), *map(CreateIndex, indexes)]
    texts = (str(statement.compile(dialect=sqlite.dialect())) for statement in statements)
    lines = ("\n".join(line.rstrip() for line in t.splitlines() if line.strip()) for t in texts)
    head = "-- Written by: python -m catalog.store.schema > db/schema.sql\n"
    return head + "".join(f"\n{text.expandtabs(2)};\n" for text in lines)


if __name__ == "__main__":
    print(as_sql(), end="")
