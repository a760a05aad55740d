"""Bit grids and plots, as SVG."""

import math
from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from ...common.text import one_line
from ...runtime.items import Bits, Constant, Item, Number, Selector, Text
from ...runtime.transports import MIRRORED, Transport
from ...runtime.values import Values
from ..templates import render

_COLOURS = ("#cfe3fa", "#fde3bf", "#d3eed5", "#f6d4e2", "#e2dbf6", "#fbf3b9", "#c9ecee", "#f3d5c6")
_GREY = "#eceef1"
_CELL, _ROW, _MARGIN, _TOP = 80, 32, 70, 26


class Cell(NamedTuple):
    """One bit: what it belongs to, and which bit of that it is."""

    name: str = ""
    bit: int | None = None
    grey: bool = True


class Box(NamedTuple):
    x: int
    y: int
    width: int
    colour: str
    text: str
    small: bool


def bit_grid(items: Sequence[Item], byte_bits: int, *, mirrored: bool = False) -> str | None:
    """The bytes that hold more than one thing, or None if there is none."""
    cells: dict[int, list[Cell]] = {}
    for item in items:
        for byte, place, cell in _cells(item):
            cells.setdefault(byte, [Cell("0" if byte_bits == 7 else ""), *[Cell()] * 7])[7 - place] = cell
    shared = {byte: row for byte, row in cells.items() if len({cell.name for cell in row[8 - byte_bits :]}) > 1}
    rows = [
        (f"byte {byte}", row[::-1] if mirrored else row)
        for byte, row in sorted(shared.items(), key=lambda pair: (pair[0] < 0, pair[0]))
    ]
    return _grid(rows[:64]) if rows else None


def _cells(item: Item) -> list[tuple[int, int, Cell]]:
    if isinstance(item, Constant):
        places = ((index, bit) for index, mask in enumerate(item.mask) for bit in range(8) if mask >> bit & 1)
        return [(item.start + index, bit, Cell(str(item.data[index] >> bit & 1))) for index, bit in places]
    if isinstance(item, Text) and item.bits == 7:
        return [
            (item.start + index, bit, Cell(item.name, None, False)) for index in range(item.size) for bit in range(7)
        ]
    if not isinstance(item, Bits):
        lead_bits = getattr(item, "lead_bits", 0)
        return [
            (item.start, bit, Cell(f"{item.name}, by case", None, False)) for bit in range(8 - lead_bits) if lead_bits
        ]
    hidden = isinstance(item, Number) and item.hidden
    name = "reserved" if hidden else f"selects {item.name}" if isinstance(item, Selector) else item.name or "byte count"
    places = ((piece.byte, piece.shift + bit) for piece in reversed(item.all_pieces) for bit in range(piece.width))
    numbered = not hidden and len(item.all_pieces) > 1
    return [(byte, bit, Cell(name, index if numbered else None, hidden)) for index, (byte, bit) in enumerate(places)]


def transport_picture(transport: Transport) -> str:
    """Where each bit of the first data bytes goes, found by packing one bit at a time."""
    count = 1 if transport is MIRRORED else 2 if transport.packed_size(7) == 14 else 7
    rows = [[Cell("0")] * 8 for _ in range(transport.packed_size(count))]
    for index in range(count):
        for bit in range(8):
            packed = transport.pack(bytes(1 << bit if other == index else 0 for other in range(count)))
            sent = next(at for at, byte in enumerate(packed) if byte)
            rows[sent][8 - packed[sent].bit_length()] = Cell(f"data {index}", bit, False)
    return _grid([(f"sent {index}", row) for index, row in enumerate(rows)], each_bit=transport is MIRRORED)


def _grid(rows: list[tuple[str, list[Cell]]], *, each_bit: bool = False) -> str:
    colours: dict[str, str] = {}
    boxes = []
    for index, (_, row) in enumerate(rows):
        column = 0
        for _, group in groupby(row, lambda cell: cell if each_bit else cell.name):
            run = list(group)
            name, first, last = run[0].name, run[0].bit, run[-1].bit
            text = name + ("" if first is None else f" [{first}]" if first == last else f" [{first}..{last}]")
            colour = _GREY if run[0].grey else colours.setdefault(name, _COLOURS[len(colours) % len(_COLOURS)])
            boxes.append(
                Box(
                    _MARGIN + column * _CELL,
                    _TOP + index * _ROW,
                    len(run) * _CELL,
                    colour,
                    text,
                    len(text) * 7 > len(run) * _CELL - 6,
                )
            )
            column += len(run)
    return render(
        "docs/bits.svg.j2",
        width=_MARGIN + 8 * _CELL + 2,
        height=_TOP + len(rows) * _ROW + 2,
        row_height=_ROW,
        bits=[(_MARGIN + column * _CELL + _CELL // 2, 7 - column) for column in range(8)],
        labels=[(_TOP + index * _ROW + 21, label) for index, (label, _) in enumerate(rows)],
        boxes=boxes,
    )


def plot(values: Values) -> str:
    """Shown against stored, one line for each segment."""
    left, right, top, bottom = 64, 620, 16, 250
    first, last = values.spans[0].first, values.spans[-1].last
    low, high = values.limits or (0, 1)
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 6)
    marks = [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]
    low, high = marks[0], marks[-1]

    def x(stored: int) -> float:
        return round(left + (stored - first) / (last - first) * (right - left), 1)

    def y(shown: float) -> float:
        return round(bottom - (shown - low) / (high - low) * (bottom - top), 1)

    segments = [
        (x(span.first), y(values.number(span.start)), x(span.last), y(values.number(span.end))) for span in values.spans
    ]
    ticks = [span.first for span in values.spans][:: len(values.spans) // 12 + 1]
    return render(
        "docs/plot.svg.j2",
        box=(left, right, top, bottom),
        segments=segments,
        x_ticks=[(x(stored), stored) for stored in dict.fromkeys([*ticks, last])],
        y_ticks=[(y(shown), f"{shown:.6g}") for shown in marks],
        unit=escape(one_line(values.unit or "shown")),
    )
