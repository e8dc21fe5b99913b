"""Systems that have common names."""

import re
from functools import cache

from catalog.errors import InputError
from catalog.systems.gates import Formula, all_of, any_of, at_least, dual_formula
from catalog.systems.names import numbered
from catalog.systems.structure import Structure

FORMS = {
    "series": "series:5",
    "parallel": "parallel:5",
    "consecutive": "consecutive:2:6:F",
    "bridge": "bridge",
}

_SIZE = "([0-9]{1,9})"
_BRIDGE_PATHS = ((1, 4), (2, 5), (1, 3, 5), (2, 3, 4))


def k_out_of_n(k: int, n: int, reading: str = "g") -> Formula:
    """Works when k work (reading g), or fails when k fail (reading f)."""
    good = at_least(k, _components(k, n))
    return good if reading == "g" else dual_formula(good)


def consecutive(k: int, n: int, reading: str) -> Formula:
    """Works when k neighbours in a line work (g), or fails when k neighbours fail (f)."""
    line = _components(k, n)
    good = any_of([all_of(line[i : i + k]) for i in range(n - k + 1)])
    return good if reading == "g" else dual_formula(good)


def _components(k: int, n: int) -> tuple[str, ...]:
    components = numbered(n)
    if not 1 <= k <= n:
        raise InputError(f"{k} out of {n}: k must be from 1 to {n}")
    return components


def _reading(text: str, k: str, n: str, letter: str | None, row: str = "") -> str:
    if letter:
        return letter
    raise InputError(
        f"{text!r} is used both ways in the literature. Write {text}:G if the system works when "
        f"at least {k} of the {n} components{row} work, or {text}:F if it fails when at least {k}"
        f"{row} fail"
    )


def parse_family(text: str) -> Formula | None:
    """The formula of a family name, or None if the text does not start like one."""
    word = re.sub(r"\s*:\s*", ":", text.lower())
    if word == "bridge":
        return any_of([all_of([f"X{i}" for i in path]) for path in _BRIDGE_PATHS])
    if match := re.fullmatch(f"(series|parallel):{_SIZE}", word):
        return (all_of if match[1] == "series" else any_of)(numbered(int(match[2])))
    if match := re.fullmatch(f"{_SIZE}[- ]out[- ]of[- ]{_SIZE}(?::([fg]))?", word):
        k, n, letter = match.groups()
        return k_out_of_n(int(k), int(n), _reading(text, k, n, letter))
    if match := re.fullmatch(f"consecutive:{_SIZE}:{_SIZE}(?::([fg]))?", word):
        k, n, letter = match.groups()
        return consecutive(int(k), int(n), _reading(text, k, n, letter, " in a row"))
    if (family := word.partition(":")[0]) in FORMS:
        raise InputError(f"cannot read {text!r}: this family is written like {FORMS[family]}")
    if re.match(r"\w+-out-of-", word):
        raise InputError(f"cannot read {text!r}: write it like 2-out-of-4:G or 2-out-of-4:F")
    return None


@cache
def common_names(n: int) -> dict[int, str]:
    """The name of each named system on n components, by canonical truth table."""
    if n == 1:
        return {}
    middle = range(2, n)
    texts = [
        f"series:{n}",
        f"parallel:{n}",
        *(f"{k}-out-of-{n}:G" for k in middle),
        *(f"consecutive:{k}:{n}:{reading}" for k in middle for reading in "FG"),
        "bridge",
    ]
    named = ((Structure.from_formula(parse_family(text) or ""), text) for text in reversed(texts))
    return {system.canonical_form().table: text for system, text in named if system.n == n}
