"""Read the stored repair distortions."""

import json
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

from catalog.exact.logpoly import LogPoly
from catalog.store.diagrams import need_stored
from catalog.store.location import reading, trusting


def stored_repairs(path: Path, n: int) -> dict[str, dict[str, LogPoly]]:
    """For each system with at most n components, by label: each policy's distortion."""
    need_stored(path, n)
    functions: dict[str, LogPoly] = {}
    found: defaultdict[str, dict[str, LogPoly]] = defaultdict(dict)
    with reading(path) as connection, trusting(path):
        for label, policy, terms in connection.execute(
            "SELECT label, policy, terms FROM systems JOIN repairs USING (label) "
            "JOIN distortions ON distortions.id = distortion WHERE n <= ? "
            "ORDER BY systems.id, policy != 'first', policy",
            (n,),
        ):
            if terms not in functions:
                listed = ((k, j, Fraction(c)) for k, j, c in json.loads(terms))
                functions[terms] = LogPoly.from_terms(listed)
            found[label][policy] = functions[terms]
    return dict(found)
