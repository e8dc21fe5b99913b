"""From a file to its system. What the file holds decides its format, more than its name does."""

import re
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeVar

from catalog.errors import InputError, LimitError
from catalog.formats import network_tables
from catalog.formats.dot import is_dot, read_dot
from catalog.formats.galileo import is_galileo, read_galileo
from catalog.formats.graphml import read_graphml
from catalog.formats.markup import declared_encoding, parse_xml
from catalog.formats.networks import system_of
from catalog.formats.open_psa import read_open_psa
from catalog.formats.options import FileOptions
from catalog.formats.set_tables import MAX_CELLS, read_sets, set_header
from catalog.formats.tables import Sheet, heading, text_sheet, titles, workbook_sheets
from catalog.formats.text import decode, read_bytes, reading
from catalog.formats.workbooks import Row, is_workbook
from catalog.systems.structure import Structure

MAX_MEGABYTES = 20
MAX_LINES = 1_000_000

T = TypeVar("T")

_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_TABLE_COMMENT = re.compile(r"^#+ +[^\W\d].*", re.MULTILINE)  # a bare # is a heading
# What a system in typed notation has, and a table has not.
_TYPED = re.compile(
    r"(paths|cuts|signature)\s*:\s*[{(\[0-9.]|\b(min|max|kofn)\s*\(|\A\(|\A.*&|^ *[&|].*[^|\s] *$"
    r"|\A[^|\n].*\|\s*$",
    re.IGNORECASE | re.MULTILINE,
)


def _rows(sheet: Sheet) -> list[Row]:
    rows, cells = [], 0
    for row in sheet.rows():
        rows.append(row)
        if (cells := cells + len(row[1]) + 2) > MAX_CELLS:
            raise LimitError(f"a table of sets or links can have up to {MAX_CELLS:,} cells")
    return rows


def _reader(sheet: Sheet, options: FileOptions) -> Callable[[], Structure] | None:
    """What reads the sheet, if its header or its shape tells what it holds."""
    rows = _rows(sheet)
    columns, header = network_tables.edge_header(sheet, options), set_header(rows, options)
    if columns and header and rows[header.place][0] < columns.number:
        # Under a header for sets, start and end are components. Only from and to cannot be.
        columns = columns if heading(columns.cells[columns.places["from"]]) == "from" else None
    if columns:
        return lambda: network_tables.read_edge_list(sheet, columns, options)
    if (matrix := network_tables.find_matrix(rows)) and not options.sets:
        return lambda: network_tables.read_matrix(matrix, options)
    if header:
        return lambda: read_sets(rows, header, sheet.title, options)
    if not options.sets and network_tables.is_bare_edge_list(rows, options):
        return lambda: network_tables.read_bare_edge_list(rows, options)
    return None


def _from_sheets(sheets: Sequence[Sheet], options: FileOptions) -> Structure:
    readers = [(sheet, reader) for sheet in sheets if (reader := _reader(sheet, options))]
    if len(readers) == 1:
        return readers[0][1]()
    if len(sheets) > 1:
        listed = titles([sheet for sheet, _ in readers] or sheets)
        raise InputError(f"the system can be on any of the sheets {listed}: choose with --sheet")
    if not (rows := _rows(sheets[0])):
        raise InputError("the table is empty")
    if not options.sets:
        network_tables.refuse_near_matrix(rows)
    return read_sets(rows, None, sheets[0].title, options)


def _from_table(text: str, options: FileOptions) -> Structure:
    text = _TABLE_COMMENT.sub("", text)
    sheet = text_sheet(text)
    if all(len(cells) == 1 for _, cells in islice(sheet.rows(), 200)) and '"' not in text:
        spaced = Sheet(text, " ")  # links and matrices are often written with spaces alone
        if not set_header(_rows(sheet), options) and (reader := _reader(spaced, options)):
            return reader()
    return _from_sheets([sheet], options)


def _from_xml(text: str, options: FileOptions) -> Structure:
    root = parse_xml(text)
    if root.tag == "graphml":
        return system_of(read_graphml(root, options), options)
    if root.tag not in ("opsa-mef", "open-psa"):
        root.fail(f"<{root.tag[:40]}> starts neither Open-PSA (<opsa-mef>) nor GraphML (<graphml>)")
    return read_open_psa(root, options)


def _is_typed(text: str, suffix: str, options: FileOptions) -> bool:
    if re.match(r"\s*(paths|cuts)\s*:\s*\{", text, re.IGNORECASE):
        return True
    if suffix in (".csv", ".tsv"):
        return False
    text = text.strip()
    return bool(_TYPED.search(text[:1000])) or ("\n" not in text and not options.sets)


def read_system(path: Path, options: FileOptions, typed: Callable[[str], T]) -> Structure | T:
    """The system in a file of any format. `typed` reads the notation of the command line."""
    suffix = path.suffix.lower()
    with reading(path):
        data = read_bytes(path, MAX_MEGABYTES)
        if is_workbook(data):
            return _from_sheets(workbook_sheets(data, options.sheet, MAX_MEGABYTES), options)
        if suffix == ".xlsx":
            raise InputError("this is not an xlsx workbook, or it is damaged")
        text = decode(data, options.encoding or declared_encoding(data))
        if text.count("\n") > MAX_LINES:
            raise LimitError(f"the file has more than the limit of {MAX_LINES:,} lines")
        if suffix in (".xml", ".graphml") or re.match(r"\s*<[?!\w]", text):
            return _from_xml(text, options)
        if suffix in (".dot", ".gv") or is_dot(text):
            return system_of(read_dot(text, options), options)
        if suffix == ".dft" or is_galileo(text):
            return read_galileo(text, options)
        if _is_typed(bare := _COMMENT.sub("", text), suffix, options):
            return typed(bare)
        return _from_table(text, options)
