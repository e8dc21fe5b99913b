"""Blocks as aligned text. Nothing is cut off, and 16,000 rows take no longer than their text."""

import textwrap
from collections.abc import Callable, Sequence

from rich.cells import cell_len

from catalog.render.document import Block, Facts, Heading, Paragraph, Table, Verbatim
from catalog.render.values import as_text

Style = Callable[[str], str]

_GAP = "  "
_NARROWEST = 30  # with less room than this, a long line reads better than a wrapped one


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def _wrap(text: str, room: int | None) -> list[str]:
    if room is None or room < _NARROWEST or len(text) <= room:
        return [text]
    return textwrap.wrap(text, room, break_long_words=False, break_on_hyphens=False)


def _columns(rows: Sequence[Sequence[str]], width: int | None, first: Style = str) -> list[str]:
    """Align the rows, wrapping the last column."""
    widths = [max(map(_width, column)) for column in list(zip(*rows))[:-1]]
    indent = sum(widths) + len(_GAP) * len(widths)
    lines = []
    for *cells, last in rows:
        padded = [cell + " " * (size - _width(cell)) + _GAP for cell, size in zip(cells, widths)]
        head, *rest = _wrap(last, width and width - indent)
        lines.append(("".join([*map(first, padded[:1]), *padded[1:]]) + head).rstrip())
        lines += [" " * indent + line for line in rest]
    return lines


def as_terminal(blocks: Sequence[Block], width: int | None = None, colour: bool = False) -> str:
    """`width` is the terminal's; without one, only paragraphs wrap."""

    def styled(code: int) -> Style:
        return (lambda text: f"\x1b[{code}m{text}\x1b[0m") if colour else str

    bold, accent = styled(1), styled(36)
    pieces = []
    for block in blocks:
        match block:
            case Heading(text):
                lines = [bold(text)]
            case Paragraph(text):
                lines = _wrap(text, min(width or 96, 96))
            case Verbatim(text):
                lines = [text]
            case Facts(items):
                lines = _columns([(name, as_text(value)) for name, value in items], width, accent)
            case Table(columns, rows):
                head, *body = _columns([columns, *([*map(as_text, row)] for row in rows)], width)
                lines = [accent(head), *body]
        pieces.append("\n".join(lines) + ("\n" if isinstance(block, Heading) else "\n\n"))
    return "".join(pieces).rstrip("\n") + "\n"
