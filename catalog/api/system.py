"""`System`, and the step from any text that names one to the thing named."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from catalog.errors import InputError
from catalog.lifetimes.distortion import Distortion
from catalog.lifetimes.policies import parse_policy
from catalog.lifetimes.repair import repaired
from catalog.store.labels import key_of, label_of
from catalog.store.location import Location
from catalog.systems import notation
from catalog.systems.counts import MixedSystem
from catalog.systems.structure import Structure

_LABEL = re.compile(r"[0-9]{1,9}\.[0-9]{1,9}")
_FILE_NAME = re.compile(
    r'[^"(){}&|]*([/\\][^\d\s].*|\.(txt|csv|tsv|xlsx?|xml|dft|dot|gv|graphml))', re.I
)
_LONGEST_TITLE = 120


@dataclass(frozen=True, eq=False, repr=False)
class System(Structure):
    """A semi-coherent system with named components.

    >>> bridge = System.parse("bridge")
    >>> [str(chance) for chance in bridge.signature()]
    ['0', '1/5', '3/5', '1/5', '0']
    >>> System.from_cuts([["power"], ["a", "b"]]).formula
    'min(power,max(a,b))'
    """

    @classmethod
    def parse(cls, text: str | Path, *, db: Location = None, **file_options: Any) -> System:
        """A label, formula, sets, family, key or file. For mixed or repaired ones see `parse`."""
        return as_system(parse(text, db=db, **file_options), "System.parse")

    @classmethod
    def of(cls, structure: Structure) -> System:
        return cls(**{field.name: getattr(structure, field.name) for field in fields(structure)})

    @property
    def label(self) -> str | None:
        """The label in the catalog, or None if it is not known."""
        return self.title if _LABEL.fullmatch(self.title or "") else label_of(self)

    def distortion(self) -> Distortion:
        """The system's reliability as a function of that of IID components."""
        return Distortion.of(self)

    def repair(self, policy: str) -> Distortion:
        """The distortion under minimal repair: first, first:K, critical, failure:J or fixed:X."""
        return repaired(self, parse_policy(policy, self))

    def _repr_latex_(self) -> str | None:
        return f"${self.formula_math.latex}$" if self.formula_math else None


Subject = System | MixedSystem | Distortion  # a plain, a mixed or a repaired system
Given = Subject | str | Path


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file() or Path(text).is_fifo()
    except (OSError, ValueError):
        return False


def _plain(text: str, db: Location, files: bool, options: dict[str, Any]) -> System | MixedSystem:
    name = text.strip()
    if _LABEL.fullmatch(name):
        return System.of(_from_label(name, db))
    # A typed system keeps its meaning whatever files lie about: ./bridge is the file.
    if _FILE_NAME.fullmatch(name) or (files and "." in name and _is_file(name)):
        if not files:
            raise InputError(f"{name[:60]!r} looks like a file name, and files are not read here")
        return _from_file(Path(name), options)
    system = notation.parse(text)
    if isinstance(system, MixedSystem):
        return system
    title = " ".join(name.split())
    return System.of(system.titled(title if len(title) <= _LONGEST_TITLE else None))


def _from_label(label: str, db: Location) -> Structure:
    n, table = key_of(label, db).split(":")
    return Structure.from_table(int(table, 16), int(n)).titled(label)


def _from_file(path: Path, options: dict[str, Any]) -> System:
    from catalog.formats.files import read_system  # the readers are slow to import

    return System.of(read_system(path, **options))


def parse(
    given: Given, n: int | None = None, *, db: Location = None, files: bool = True, **options: Any
) -> Subject:
    """A `System`, a `MixedSystem` or, for SYSTEM@POLICY, a `Distortion`.

    `n` adds irrelevant components. With `files=False` no text is taken for a file's name.
    Other keywords say how to read a file.

    >>> parse("parallel:2@first")
    <Distortion parallel:2@first: 4u − 3u² + 2u² ln u>
    """
    if isinstance(given, Path):
        given = _from_file(given, options)
    if isinstance(given, str):
        plain = re.match(rf"(?:{notation.QUOTED}|[^@])*", given)
        base = given if not plain or (files and _is_file(given)) else plain[0]
        system = _plain(base, db, files, options)
        if base != given:
            return repaired(system, parse_policy(given[len(base) + 1 :], system))
        given = system
    if isinstance(given, Structure):
        return (given if isinstance(given, System) else System.of(given)).padded(n)
    if isinstance(given, MixedSystem):
        return MixedSystem(given.counts_of_order(n)) if n else given
    if not isinstance(given, Distortion):
        hint = ": a label is text, as in '4.7'" if isinstance(given, float) else ""
        raise InputError(f"a system is text, a path or a System, not {type(given).__name__}{hint}")
    return given


def as_counted(given: Given, purpose: str, n: int | None = None) -> System | MixedSystem:
    """A system that has a signature. `purpose` is the subject of the message otherwise."""
    system = parse(given, n)
    if isinstance(system, Distortion):
        raise InputError(f"{purpose} takes a system without repair, not {system.name}")
    return system


def as_system(given: Given, purpose: str, n: int | None = None) -> System:
    """A system that has components."""
    system = as_counted(given, purpose, n)
    if isinstance(system, MixedSystem):
        raise InputError(f"{purpose} needs a system's structure, and {system.name} has none")
    return system
