"""What a user can say about a file that the file does not say itself."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, Self

from catalog.errors import InputError
from catalog.systems.numbers import Number, exact_number

SETS = ("paths", "cuts")
NOTATIONS = ("formula", *SETS, "open-psa")  # in which a system can be written
FAILING = ("nodes", "links", "both")


@dataclass(frozen=True)
class FileOptions:
    """Each is a keyword of `parse` and an option of the commands. Other formats ignore it."""

    encoding: str | None = None
    sheet: str | None = None
    column: str | None = None  # that holds the sets, or names the links
    match_case: bool = False
    sets: str | None = None
    failing: str | None = None
    terminals: str | Sequence[Hashable] | None = None
    directed: bool | None = None
    top_event: str | None = None
    mission_time: Number | None = None

    def __post_init__(self) -> None:
        for name, choices in (("sets", SETS), ("failing", FAILING)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} must be {' or '.join(choices)}, not {value!r}")
        if (self.time or 0) < 0:
            raise InputError(f"the mission time {self.mission_time} is negative")

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Self:
        known = [field.name for field in fields(cls)]
        for name in keywords:
            if name not in known:
                raise InputError(f"unknown option {name!r}: files take {', '.join(known)}")
        return cls(**keywords)

    @property
    def time(self) -> Fraction | None:
        given = self.mission_time
        return None if given is None else exact_number(given, "the mission time")
