"""The schema and the example queries in db/, each against the Python interface."""

import json
import random
import sqlite3
from collections import Counter
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from catalog import Catalog, System, compare, hasse, repair
from catalog.store import schema
from catalog.store.cells import fractions

FOLDER = Path(__file__).parents[2] / "db"


@pytest.fixture(scope="module")
def sql(db):
    with closing(sqlite3.connect(f"{db.as_uri()}?mode=ro", uri=True)) as connection:
        yield lambda *query: connection.execute(*query).fetchall()


def labels(rows):
    return tuple(row[0] for row in rows)


def census(rows, catalog):
    assert [row[:2] for row in rows] == [(n, catalog.count(n=n)) for n in range(1, 7)]
    assert rows[5][5] == catalog.count(n=6, threshold=True)


def bridge_signature(rows, catalog):
    assert labels(rows) == catalog.query(equivalent_to="bridge", n=5).labels


def better_than_bridge(rows, catalog):
    assert (
        labels(rows) == catalog.query(n=5, series_parallel=True, above="bridge", order="hr").labels
    )


def equivalent_to_smaller(rows, catalog):
    assert all(compare(a, b, "st").relation == "equal" for a, b in rows)
    assert {a for a, b in rows if b == "3.3"} == {*catalog.query(n=5, equivalent_to="3.3").labels}


def iid_only_covers(rows, _):
    iid, exchangeable = (hasse(n=4, order="lr", model=m) for m in ("iid", "exchangeable"))
    edges = set(iid.edges) - set(exchangeable.edges)
    expected = {tuple(iid.node(end).signature for end in edge) for edge in edges}
    assert {tuple(map(fractions, row)) for row in rows} == expected


def repairs_by_mean(rows, _):
    assert (rows[0][0], Fraction(rows[0][1])) == ("fixed:X1", repair("3.4").means["fixed:X1"])


def equal_importance(rows, catalog):
    equal = (each for each in catalog.query(n=5) if len(set(each.barlow_proschan())) == 1)
    assert labels(rows) == tuple(each.label for each in equal)


def commonest_signatures(rows, catalog):
    counts = Counter(row["signature"] for row in catalog.query(n=6).rows)
    assert [row[1] for row in rows] == [count for _, count in counts.most_common(5)]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("queries/*.sql")), ids=lambda path: path.stem)
def test_example_query(sql, path):
    rows = sql(path.read_text())
    assert rows
    globals()[path.stem.replace("-", "_")](rows, Catalog.open())


def test_the_schema_file_is_current():
    assert (FOLDER / "schema.sql").read_text() == schema.as_sql()


def test_references_are_whole(sql):
    assert sql("PRAGMA foreign_key_check") == []


def test_stored_repairs_and_signatures_agree_with_the_plain_formulas(sql):
    everything = labels(sql("SELECT label FROM systems ORDER BY id"))
    for label in (*everything[:28], *random.Random(0).sample(everything, 60)):
        system = System.parse(label)
        joined = "repairs JOIN distortions ON distortions.id = distortion"
        rows = sql(f"SELECT policy, terms, mean FROM {joined} WHERE label = ?", [label])
        assert len(rows) == system.n + 2
        for policy, terms, mean in rows:
            expected = system.repair(policy)
            assert tuple((k, j, Fraction(c)) for k, j, c in json.loads(terms)) == expected.terms
            assert Fraction(mean) == expected.mean()
        stored = sql("SELECT n, signature FROM signatures WHERE label = ?", [label])
        orders = range(system.n, 7)
        assert [(n, fractions(s)) for n, s in stored] == [(n, system.signature(n)) for n in orders]
