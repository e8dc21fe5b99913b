"""The cells of an xlsx workbook, as text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from catalog.errors import CatalogError, InputError, LimitError
from catalog.formats.text import MEGABYTE

MAX_ROWS = 1_048_576  # the most that Excel has
MAX_CELLS = 20_000_000
UNPACKING = 5  # how many times the limit on its size a workbook may unpack to

Row = tuple[int, list[str]]  # the number that the user's editor shows, and the cells


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this workbook is in the old xls format or locked: save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a size that is wrong
    cells = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells += len(values)
        if number > MAX_ROWS or cells > MAX_CELLS:
            raise LimitError(f"a sheet can have up to {MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
        if any(row := [_text(value) for value in values]):
            yield number, row


def _sheets(data: bytes, computed: bool) -> dict[str, list[Row]]:
    from openpyxl import load_workbook  # slow to import

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: list(_rows(sheet)) for sheet in visible}


def _fill_in(sheets: dict[str, list[Row]], computed: dict[str, list[Row]]) -> None:
    """Replace formulas by their saved values. One without a value stays, so as not to be lost."""
    for title, rows in sheets.items():
        values = dict(computed[title])
        for number, cells in rows:
            for place, value in enumerate(values.get(number, ())):
                cells[place] = value or cells[place]


def read_sheets(data: bytes, megabytes: int) -> dict[str, list[Row]]:
    """The rows that hold something, for each visible sheet that has any."""
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > UNPACKING * megabytes * MEGABYTE:
            raise LimitError(
                f"the workbook unpacks to over the limit of {UNPACKING * megabytes} MB"
            )
        with warnings.catch_warnings(action="ignore"):  # about styles and other unread parts
            sheets = _sheets(data, computed=False)
            cells = (cell for rows in sheets.values() for _, row in rows for cell in row)
            if any(cell.startswith("=") for cell in cells):
                _fill_in(sheets, _sheets(data, computed=True))
    except (CatalogError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(f"this is not an xlsx workbook, or it is damaged ({error})") from error
    return {title: rows for title, rows in sheets.items() if rows}
