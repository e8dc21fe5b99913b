"""A short formula from the minimal path and cut sets."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache, reduce
from math import comb
from operator import or_

from catalog.systems.gates import Formula, Gate, at_least
from catalog.systems.truth_tables import bits

Sets = Collection[int]  # masks
Parts = Mapping[int, Formula]  # what stands in the place of each component


@lru_cache(maxsize=4096)
def set_key(mask: int) -> tuple[int, tuple[int, ...]]:
    """Sorts sets as people list them: by size, then by their members."""
    return mask.bit_count(), tuple(bits(mask))


def _groups(sets: Sets) -> list[int]:
    """The components, split so that no set spans two groups."""
    groups: list[int] = []
    for mask in sets:
        if len(groups) == 1 and groups[0] & mask:
            groups[0] |= mask
            continue
        apart = []
        for group in groups:
            if group & mask:
                mask |= group
            else:
                apart.append(group)
        groups = [*apart, mask]
    return sorted(groups, key=lambda group: (group.bit_count(), group & -group))


def _twins(sets: Sets, members: Sequence[int]) -> int:
    """Two or more components that are in the same sets, or 0."""
    for i in members:
        alone, twins = 1 << i, -1
        for mask in sets:
            twins &= mask if mask & alone else ~mask
            if twins == alone:
                break
        else:
            return twins
    return 0


def _joined(series: bool, inputs: Sequence[Formula]) -> Formula:
    kind = "min" if series else "max"
    flat: list[Formula] = []
    for item in inputs:
        flat += item.inputs if isinstance(item, Gate) and item.kind == kind else [item]
    return at_least(len(flat) if series else 1, flat)


@lru_cache(maxsize=1024)
def _term(series: bool, inputs: tuple[Formula, ...]) -> Formula:
    """One set as a gate. The small systems of a catalog have the same few sets over and over."""
    return _joined(series, inputs)


def _factor(paths: Sets, cuts: Sets, parts: Parts) -> Formula:
    members = bits(reduce(or_, paths))
    if len(members) == 1:
        return parts[members[0]]

    def within(sets: Sets, group: int) -> Sets:
        return {mask & group for mask in sets} - {0}

    for series, sets in ((False, paths), (True, cuts)):
        if len(groups := _groups(sets)) > 1:
            inputs = [_factor(within(paths, g), within(cuts, g), parts) for g in groups]
            return _joined(series, inputs)
    # Components in the same paths are in series, and in the same cuts in parallel: make them one.
    for series, sets in ((True, paths), (False, cuts)):
        if twins := _twins(sets, members):
            first, *others = bits(twins)
            gone = twins ^ 1 << first
            merged = {**parts, first: _joined(series, [parts[i] for i in (first, *others)])}
            shrunk = within(sets, ~gone)
            kept = [mask for mask in (cuts if series else paths) if not mask & gone]
            return _factor(shrunk, kept, merged) if series else _factor(kept, shrunk, merged)
    k, *other_sizes = {mask.bit_count() for mask in paths}
    if not other_sizes and len(paths) == comb(len(members), k):
        return Gate(k, tuple(parts[i] for i in members))
    by_cuts = sum(map(int.bit_count, cuts)) < sum(map(int.bit_count, paths))
    listed = sorted(map(set_key, cuts if by_cuts else paths))
    terms = [_term(not by_cuts, tuple(map(parts.__getitem__, s))) for _, s in listed]
    return _joined(by_cuts, terms)


def short_formula(paths: Sets, cuts: Sets, components: Sequence[str]) -> Formula:
    """Series, parallel and voting structure where there is some, and else the shorter list.

    A series-parallel system gets its one formula that names each component once.
    """
    return _factor(paths, cuts, dict(enumerate(components)))


def is_series_parallel(formula: Formula) -> bool:
    """Whether a formula from `short_formula` has only min and max, and each name once."""
    seen: set[Formula] = set()
    stack = [formula]
    while stack:
        item = stack.pop()
        if item in seen or (isinstance(item, Gate) and item.kind == "kofn"):
            return False
        seen.add(item)
        stack += item.inputs if isinstance(item, Gate) else ()
    return True
