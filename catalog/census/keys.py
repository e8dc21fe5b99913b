"""Arrays of truth tables as lines of text."""

from binascii import hexlify
from collections.abc import Iterator

import numpy as np

from catalog.census.tables import Tables

# Small enough to stay in the processor's cache between the steps below.
_LINES = 1 << 13


def key_lines(n: int, tables: Tables) -> Iterator[bytes]:
    """Yield the keys `n:hex` of rows (low word, high word), many lines at a time.

    The state where everything works is the top bit, so no key of a system begins with a zero.

    >>> b"".join(key_lines(3, np.array([[0xA8, 0], [0xE8, 0]], np.uint64)))
    b'3:a8\\n3:e8\\n'
    """
    digits = max(1, (1 << n) // 4)
    line = np.dtype([("n", "S2"), ("table", f"V{digits}"), ("end", "S1")])
    padded = np.dtype({"names": ["table"], "formats": [line["table"]], "offsets": [32 - digits]})
    lines = np.zeros(min(len(tables), _LINES), line)
    lines["n"], lines["end"] = f"{n}:", "\n"
    words = np.empty((len(lines), 2), ">u8")
    for start in range(0, len(tables), _LINES):
        chunk = tables[start : start + _LINES]
        words[: len(chunk), 0], words[: len(chunk), 1] = chunk[:, 1], chunk[:, 0]
        text = hexlify(words[: len(chunk)].data)
        lines["table"][: len(chunk)] = np.frombuffer(text, padded)["table"]
        yield lines[: len(chunk)].tobytes()
