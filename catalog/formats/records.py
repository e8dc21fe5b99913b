"""Failure records: each a system's lifetime, and the component whose failure ended it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.errors import InputError
from catalog.formats.tables import Columns, read_columns
from catalog.formats.text import note, shown
from catalog.systems.names import index_of

# The cause of a record is a component's index, or one of these.
CENSORED, UNKNOWN = -1, -2
_UNSTATED = -3

NO_CAUSES = (
    "Without causes the rates are in general not identifiable: "
    "a series system, for one, tells only their sum"
)

_SPELLINGS = {
    "time": ("lifetime", "failure time", "time to failure", "times", "hours", "age", "t"),
    "component": ("cause", "failed component", "failure cause", "components", "caused by"),
    "status": ("event", "failed", "observed"),
    "censored": ("suspended", "is censored", "right censored"),
}
_BLANK = {"", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"}
_MASKED = {"?", "unknown", "masked"}
_WORKING = {"censored", "suspended", "suspension", "survived", "working", "running"}
_YES, _NO = {"1", "true", "yes", "y"}, {"0", "false", "no", "n"}
_MEANS_CENSORED = {
    "status": dict.fromkeys(_YES | {"failed", "failure", "f"}, False)
    | dict.fromkeys(_NO | _WORKING | {"c", "s"}, True),
    "censored": dict.fromkeys(_NO | {""}, False) | dict.fromkeys(_YES | _WORKING | {"x"}, True),
}


@dataclass(frozen=True, eq=False)
class Records:
    times: NDArray[np.float64]
    causes: NDArray[np.int64]
    rows: Sequence[int]
    prefix: str  # of a row's number in a message

    def refuse(self, wrong: NDArray[np.bool_], problem: str) -> None:
        """Name the first wrong record, if there is one."""
        if wrong.any():
            at = int(wrong.argmax())
            raise InputError(
                f"{self.prefix} {self.rows[at]}: the time {self.times[at]:g} {problem}"
            )


def _folded(text: str) -> str:
    """Without the case, spacing and trailing .0 that people and spreadsheets add."""
    plain = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", plain)


def _component(cell: str, components: Sequence[str]) -> int:
    """A component's name is never taken for one of the special words."""
    if cell in components:
        return components.index(cell)
    word = _folded(cell)
    spellings = (word, f"x{word}") if word.isdigit() else (word,)
    alike = [i for i, name in enumerate(components) if _folded(name) in spellings]
    if len(alike) == 1:
        return alike[0]
    for words, cause in (_BLANK, _UNSTATED), (_MASKED, UNKNOWN), (_WORKING, CENSORED):
        if word in words:
            return cause
    try:
        return index_of(components, cell[:200])
    except InputError as error:
        raise InputError(f"{error}. A record with no cause says 'censored' or 'unknown'") from None


def _cause(cells: Mapping[str, str], components: Sequence[str]) -> int:
    said = set()
    for column in cells.keys() & _MEANS_CENSORED:
        if (word := _folded(cells[column])) not in _MEANS_CENSORED[column]:
            hint = "'failed' or 'censored'" if column == "status" else "'yes' or 'no'"
            raise InputError(f"cannot read {shown(cells[column])} as {column}: write {hint}")
        said.add(_MEANS_CENSORED[column][word])
    if len(said) > 1:
        raise InputError("the columns for status and for censoring disagree")
    cause = _component(cells["component"], components)
    if not said:
        return cause
    censored = said.pop()
    if cause == _UNSTATED:
        return CENSORED if censored else UNKNOWN
    if censored and cause == UNKNOWN:
        return CENSORED
    if censored != (cause == CENSORED):
        marked = "censored" if censored else "a failure"
        raise InputError(f"it is marked as {marked}, but its cause is {shown(cells['component'])}")
    return cause


def _records(
    times: Any,
    cells: Mapping[str, Sequence[str]],
    rows: Sequence[int],
    prefix: str,
    components: Sequence[str],
) -> Records:
    known: dict[tuple[str, ...], int] = {}
    causes = []
    for row, key in zip(rows, zip(*cells.values())):
        if key not in known:
            try:
                known[key] = _cause(dict(zip(cells, key)), components)
            except InputError as error:
                raise InputError(f"{prefix} {row}: {error}") from None
        causes.append(known[key])
    records = Records(np.array(times, float), np.array(causes, np.int64), rows, prefix)
    records.refuse(~np.isfinite(records.times), "is not a finite number")
    records.refuse(records.times < 0, "is negative")
    if (unstated := records.causes == _UNSTATED).any():
        records.causes[unstated] = CENSORED
        others = int(unstated.sum()) - 1
        note(
            f"{prefix} {rows[int(unstated.argmax())]} names no component, and was read as censored"
            + f", as {'was' if others == 1 else 'were'} {others:,} more" * bool(others)
            + ". Write 'unknown' where the system failed and the cause is not known."
        )
    return records


def _columns(path: str | Path, **options: Any) -> Columns:
    try:
        return read_columns(path, _SPELLINGS, ("time", "component"), **options)
    except InputError as error:
        try:
            timed = Path(path).is_file() and read_columns(path, _SPELLINGS, ("time",), **options)
        except InputError:
            timed = False
        if timed and "component" not in timed.cells:
            raise InputError(f"{error}. {NO_CAUSES}") from None
        raise


def read_records(
    path: str | Path,
    components: Sequence[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Records:
    """Every row of a CSV or xlsx file with the columns time and component."""
    columns = _columns(path, encoding=encoding, sheet=sheet)
    cells = {name: column for name, column in columns.cells.items() if name != "time"}
    times = columns.decimals("time", decimal)
    return _records(times, cells, columns.row_numbers, f"{path}: row", components)


def given_records(given: Any, components: Sequence[str]) -> Records:
    """From (time, component) pairs, or from named columns such as a data frame's."""
    marks: dict[str, list[str]] = {}
    if hasattr(given, "keys"):
        if not {"time", "component"} <= set(given.keys()):
            raise InputError("the records need the columns 'time' and 'component'")
        columns = {name: list(given[name]) for name in _SPELLINGS if name in given}
        if len({len(column) for column in columns.values()}) > 1:
            raise InputError("the columns of the records differ in length")
        given = zip(columns.pop("time"), columns.pop("component"))
        marks = {name: [*map(str, column)] for name, column in columns.items()}
    if not isinstance(given, Iterable):
        raise InputError(f"records are a file, pairs or named columns, not {type(given).__name__}")
    times, names = [], []
    for place, record in enumerate(given, start=1):
        try:
            time, name = [record] if isinstance(record, str) else record
            times.append(float(time))
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"record {place} must be a time and a component, not {shown(str(record))}"
            ) from None
        names.append(str(name) if name is not None else "" if marks else "censored")
    if not times:
        raise InputError("there are no records")
    rows = range(1, len(times) + 1)
    return _records(times, {"component": names, **marks}, rows, "record", components)
