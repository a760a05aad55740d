"""All that commands print goes through here, so that no control character reaches a terminal."""

import sys
from collections.abc import Iterable, Sequence
from typing import TextIO

from ..common.text import one_line, printable

_WIDEST_COLUMN = 48


def show(text: str) -> None:
    _write(sys.stdout, printable(text))


def remark(text: str) -> None:
    _write(sys.stderr, printable(text))


def show_table(rows: Iterable[Sequence[str]]) -> None:
    cells = [[one_line(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*cells, strict=True)]
    for row in cells:
        _write(
            sys.stdout, "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width).rstrip()
        )


def _write(stream: TextIO, line: str) -> None:
    encoding = stream.encoding or "utf-8"
    stream.write(line.encode(encoding, "backslashreplace").decode(encoding) + "\n")
