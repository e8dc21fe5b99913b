"""Path or cut sets in a table: one set a row, with other columns beside them."""

import re
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

from catalog.errors import InputError, LimitError, naming
from catalog.formats.network_tables import NUMBER
from catalog.formats.options import FileOptions
from catalog.formats.spelling import component_names, tidied, usual_spellings
from catalog.formats.tables import MAX_TITLE_ROWS, heading
from catalog.formats.text import note, shown
from catalog.formats.workbooks import Row
from catalog.systems.names import PLAIN_NAME, QUOTED, unquoted
from catalog.systems.structure import Structure

MAX_CELLS = 2_000_000

_KINDS = {
    "cuts": r"(min(imal|imum)? ?)?cut ?(sets?)?|cuts|mcs",
    "paths": r"(min(imal|imum)? ?)?(path|tie) ?(sets?)?|paths|mps",
}
_SET = rf"({_KINDS['cuts']}|{_KINDS['paths']}|sets?|products?)"
_MEMBER = r"(basic ?)?(component|event|element|member|item|input|literal)s?"
# What a heading says of its column. The first that matches counts.
_ROLES = {
    "id": re.compile(rf"({_SET} ?)?(id|no|nr|num|number|index|rank)|#"),
    "size": re.compile(rf"({_SET} )?(order|size|length)|(number|no|num) (of )?{_MEMBER}"),
    "number": re.compile(
        r"(.* )?(prob|probability|freq|frequency|unavailability|unreliability|reliability|"
        r"importance|contribution|percent|percentage|cumulative|total|share|weight|value)( .*)?|"
        r"p|q|fv|%"
    ),
    "remark": re.compile(r"(.* )?(description|comment|note|remark)s?"),
    "members": re.compile(rf"{_SET}|({_SET} )?{_MEMBER}( names?| list)?"),
    "numbered": re.compile(rf"({_MEMBER}|be|mcs|comp|col|column) ?[0-9]+"),
}
_BETWEEN = r"[,;*&·∧|]|\s\+\s|\s(?:and|AND)\s"


class SetHeader(NamedTuple):
    place: int  # among the rows
    roles: list[str]  # for each column: a key of _ROLES, "other", or "" under no heading


def _role(cell: str) -> str:
    words = heading(cell) or cell
    found = (role for role, form in _ROLES.items() if form.fullmatch(words))
    return next(found, "other") if cell else ""


def is_plain_cell(name: str) -> bool:
    """Whether a cell with this name alone is sure to be read as that component."""
    is_heading = _role(name) != "other" or name.lower() in ("from", "to", "sum", "totals")
    return bool(PLAIN_NAME.fullmatch(name)) and not is_heading


def set_header(rows: Sequence[Row], options: FileOptions) -> SetHeader | None:
    """The row that is most like a header, of those that name a column of sets."""
    first: dict[tuple[str, ...], SetHeader] = {}
    for place, (_, cells) in enumerate(islice(rows, MAX_TITLE_ROWS + 1)):
        roles = [_role(cell) for cell in cells]
        if options.column:
            chosen = [heading(cell) == heading(options.column) for cell in cells]
            roles = [
                role.replace("members", "other").replace("numbered", "other") for role in roles
            ]
            roles = ["members" if wanted else role for wanted, role in zip(chosen, roles)]
        if not any(map(NUMBER.fullmatch, cells)):
            first.setdefault(tuple(cells), SetHeader(place, roles))
    # Event 1 and Event 2 are headings if one row has such words, and components if more do.
    numbering = sum("numbered" in header.roles for header in first.values()) == 1
    headers = [
        SetHeader(
            place, [x.replace("numbered", "members" if numbering else "other") for x in roles]
        )
        for place, roles in first.values()
    ]

    def likeness(header: SetHeader) -> tuple[int, int]:
        return sum(role not in ("", "other") for role in header.roles), header.place

    return max((each for each in headers if "members" in each.roles), key=likeness, default=None)


def _members(row: Row, roles: Sequence[str]) -> list[str]:
    """The cells under a heading for sets, and under no heading after one."""
    number, cells = row
    last = max(place for place, role in enumerate(roles) if role == "members")
    after = [role for role in roles[last + 1 :] if role]
    if after and len(cells) > len(roles):  # a long set has pushed the last columns along
        cells, pushed = cells[: -len(after)], cells[-len(after) :]
        if not all(map(NUMBER.fullmatch, pushed)):
            raise InputError(
                f"row {number} is longer than the header, so it is unclear where its set ends: "
                "make the sets the last column, or put each in one cell"
            )
        roles = roles[: last + 1]
    for role, cell in zip(roles[last + 1 :], cells[last + 1 :]):
        if role == "number" and PLAIN_NAME.fullmatch(cell) and cell.lower() not in ("na", "nan"):
            raise InputError(f"row {number} has {shown(cell)} in a column of numbers")
    members, role = [], ""
    for place, cell in enumerate(cells):
        role = (roles[place] if place < len(roles) else "") or role
        if cell and role == "members":
            members.append(cell)
    return members


def _cell(cells: Sequence[str], roles: Sequence[str], role: str) -> str:
    place = roles.index(role) if role in roles else len(cells)
    return tidied(cells[place]) if place < len(cells) else ""


def _rows_under(rows: Sequence[Row], header: SetHeader) -> list[Row]:
    """The number and the members' cells of each set."""
    roles, headings = header.roles, rows[header.place][1]
    body = [row for row in rows[header.place + 1 :] if row[1] != headings]
    if body and heading(next(filter(None, body[-1][1]))) in ("total", "totals", "sum"):
        note(f"row {body.pop()[0]} was taken for a row of totals, and left out.")
    sets = [(row[0], _members(row, roles)) for row in body]
    for number, members in sets:
        if not members:
            raise InputError(f"row {number} has no components")
    ids = [_cell(cells, roles, "id") for _, cells in body]
    if any(ids) and len(set(ids) - {""}) < len(ids) and all(len(cells) == 1 for _, cells in sets):
        note("rows that share a set's number, or follow it without one, were read as one set.")
        for place in range(1, len(ids)):
            ids[place] = ids[place] or ids[place - 1]
        grouped: dict[str, Row] = {}
        for name, (number, members) in zip(ids, sets):
            grouped.setdefault(name, (number, []))[1].extend(members)
        return list(grouped.values())
    return sets


def _are_words(cells: set[str]) -> bool:
    return bool(cells) and not any(cell.isdigit() for cell in cells)


def _without_title(rows: Sequence[Row]) -> Sequence[Row]:
    """A title is a lone cell of several words, above rows in which no name has a space."""
    (number, first), others = rows[0], [cells for _, cells in rows[1:]]
    ragged = any(len(cells) > 1 for cells in others)
    if ragged and len(first) == 1 and " " in first[0] and " " not in "".join(chain(*others)):
        note(
            f"row {number}, {shown(first[0])}, was taken for a title. If it is a set, add a header."
        )
        return rows[1:]
    return rows


def _bare_rows(rows: Sequence[Row]) -> list[Row]:
    """The sets of a table that names no column of sets."""
    for number, cells in rows[: MAX_TITLE_ROWS + 1]:
        if len(cells) > 1 and {"id", "size"} & {_role(cell) for cell in cells}:
            raise InputError(
                f"row {number} looks like a header, but no column is called cut set, path set or "
                "components: name the column where the sets start with --column"
            )
    rows = _without_title(rows)
    entries = {tidied(cell) for _, cells in rows[1:] for cell in cells[1:]}
    if "0" in entries and entries <= {"0", "1", ""}:  # a column for each component
        names = rows[0][1]
        if set(map(tidied, names)) <= {"0", "1"}:
            names, rows = [str(i + 1) for i in range(len(names))], [rows[0], *rows]
        return [
            (n, [a for a, x in zip(names, row) if a and tidied(x) == "1"]) for n, row in rows[1:]
        ]
    firsts = [cells[0] for _, cells in rows]
    if all(re.fullmatch(rf"{_SET} ?[0-9]+", heading(cell)) for cell in firsts):
        rows = [(number, cells[1:]) for number, cells in rows]
    elif firsts == [str(i + 1) for i in range(len(rows))] and _are_words(entries):
        raise InputError(
            "the first column can be components or the numbers of the sets: "
            "put a header above the sets, such as id,components"
        )
    note(f"there is no header, so every cell from row {rows[0][0]} on was read as a component.")
    return [(number, [cell for cell in cells if cell]) for number, cells in rows]


def _pieces(cell: str, between: str) -> list[str]:
    """The cell split at each separator that is not in quotes."""
    pieces = [""]
    for place, part in enumerate(re.split(f"({QUOTED})", cell)):
        first, *others = [part] if place % 2 else re.split(between, part)
        pieces[-1] += first
        pieces += others
    return [piece.strip() for piece in pieces if piece.strip()]


def _split(sets: Sequence[Row]) -> list[Row]:
    """Take apart the sets that are written in one cell, or between braces."""
    if all(cells[:1] and cells[0][0] + cells[-1][-1] in ("{}", "[]", "()") for _, cells in sets):
        texts = [",".join(cells)[1:-1] for _, cells in sets]
    elif all(len(cells) == 1 for _, cells in sets):
        texts = [cells[0] for _, cells in sets]
    else:
        return list(sets)
    texts = [text.replace("\n", ",") for text in texts]
    bare = [re.sub(QUOTED, "", text) for text in texts]
    between = _BETWEEN
    spaced = next((text for text in bare if " " in text.strip()), None)
    if spaced and not any(re.search(between, text) for text in bare):
        note(
            f"the spaces in cells such as {shown(spaced)} were taken to separate components. "
            'Write a name with spaces as {"main pump"}.'
        )
        between = r"\s"
    if sum(len(re.findall(between, text)) for text in bare) > MAX_CELLS:
        raise LimitError(f"the sets can have up to {MAX_CELLS:,} members in all")
    return [(number, _pieces(text, between)) for (number, _), text in zip(sets, texts)]


def _check_sizes(sets: Sequence[Row], rows: Sequence[Row], roles: Sequence[str]) -> None:
    """A column that gives each set's size shows whether the sets were read as they were meant."""
    stated = {number: _cell(cells, roles, "size") for number, cells in rows}
    before_sets = "size" in roles[: roles.index("members")]  # a later column can be pushed along
    for number, members in sets if before_sets else ():
        if stated[number].isdecimal() and stated[number] != str(len(members)):
            raise InputError(
                f"row {number} has {len(members)} component{'s' * (len(members) != 1)}, "
                f"but its order is given as {stated[number][:20]}"
            )


def _kind(words: Sequence[Sequence[str]], options: FileOptions) -> str:
    """Paths or cuts, from the first group of cells that speaks of one and not of the other."""
    for cells in words:
        text = " / ".join(map(heading, cells))
        said = [kind for kind, form in _KINDS.items() if re.search(rf"\b({form})[0-9]*\b", text)]
        if len(said) == 1:
            if options.sets not in (None, said[0]):
                note(
                    f"the file says that it holds {said[0]}, so --sets {options.sets} is not used."
                )
            return said[0]
    if options.sets is None:
        raise InputError(
            "the rows can be path sets or cut sets: give --sets paths or --sets cuts. "
            "If they are the links of a network, put the header from,to above them"
        )
    return options.sets


def _names(sets: Sequence[Row], options: FileOptions) -> list[list[str]]:
    cells = [cell for _, members in sets for cell in members]
    loose = [cell for cell in cells if unquoted(cell) == cell]  # a name in quotes is meant as it is
    spelling = usual_spellings(loose, options.match_case)
    component = component_names(spelling.values())
    name = {cell: component.get(spelling.get(cell, "")) or unquoted(cell) for cell in set(cells)}
    stray = {x for x, usual in spelling.items() if NUMBER.fullmatch(usual) and not usual.isdigit()}
    negated = {x for x in spelling if re.match(r"[/~!¬]|not ", x, re.IGNORECASE)}
    for number, members in sets:
        with naming(f"row {number}"):
            if not members:
                raise InputError("the set is empty")
            for cell in sorted(stray.intersection(members)):
                raise InputError(
                    f"{shown(cell)} is a number, not a component: give its column a heading, "
                    f'or write {{"{cell}"}} if it is a name'
                )
            for cell in sorted(negated.intersection(members)):
                raise InputError(f"{shown(cell)} is a negation, which no coherent system has")
    return [[name[cell] for cell in members] for _, members in sets]


def read_sets(
    rows: Sequence[Row], header: SetHeader | None, title: str, options: FileOptions
) -> Structure:
    """`title` is the sheet's name, which can tell paths from cuts."""
    above = [cell for _, cells in rows[: header.place if header else 0] for cell in cells]
    if header:
        kind = _kind([rows[header.place][1], above, [title]], options)
        sets = _split(_rows_under(rows, header))
        _check_sizes(sets, rows, header.roles)
    else:
        if options.column:
            raise InputError(f"there is no column {options.column!r}")
        labels = [cells[0] for _, cells in rows[:1] if re.search("[0-9]$", cells[0])]
        kind = _kind([labels, [title]], options)
        sets = _split(_bare_rows(rows))
    if not sets:
        raise InputError("there are no sets under the header")
    if header and (both := {x for _, cells in sets for x in cells if not x.isdigit()} & {*above}):
        raise InputError(
            f"row {rows[header.place][0]} looks like a header, but {shown(min(both))} comes both "
            "above and below it: put a header above all the sets"
        )
    names = _names(sets, options)
    return Structure.from_paths(names) if kind == "paths" else Structure.from_cuts(names)
