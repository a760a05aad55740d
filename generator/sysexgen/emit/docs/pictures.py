"""Bit grids and plots, as SVG."""

import math
from html import escape
from itertools import groupby
from typing import NamedTuple, assert_never

from ...common.text import one_line
from ...runtime.model.items import Bits, Blob, Checksum, Constant, Count, Number, Selector, Text
from ...runtime.model.layouts import AnyItem, Choice, Nested, Packed, Repeat, Sequence
from ...runtime.model.scales import Values
from ...runtime.model.transports import Transport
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


def bit_grid(sequence: Sequence, byte_bits: int, stored_by: Transport | None = None) -> str | None:
    """The bytes that hold more than one thing, or None if there is none. `stored_by` shuffles the bits of each."""
    cells: dict[int, list[Cell]] = {}
    placed = (pair for pair in sequence.with_offsets() if _has_fixed_place(sequence, pair[0]))
    for item, base in placed:
        for byte, place, cell in _cells(item):
            cells.setdefault(base + byte, [Cell("0" if byte_bits == 7 else ""), *[Cell()] * 7])[7 - place] = cell
    shared = {byte: row for byte, row in cells.items() if len({cell.name for cell in row[8 - byte_bits :]}) > 1}
    order = [7 - bit.bit for bit in stored_by.bits[0] if bit] if stored_by else range(8)
    rows = [
        (f"byte {byte}", [row[index] for index in order])
        for byte, row in sorted(shared.items(), key=lambda pair: (pair[0] < 0, pair[0]))
    ]
    return _grid(rows[:64]) if rows else None


def _has_fixed_place(sequence: Sequence, item: AnyItem) -> bool:
    return any(item in sequence.segments[index].items for index in (0, -1))


def _cells(item: AnyItem) -> list[tuple[int, int, Cell]]:
    """The byte, the bit and the cell for each bit that an item has in a byte that it may share."""
    match item:
        case Constant():
            places = ((index, bit) for index, mask in enumerate(item.mask) for bit in range(8) if mask >> bit & 1)
            return [(item.start + index, bit, Cell(str(item.data[index] >> bit & 1))) for index, bit in places]
        case Text() | Nested() | Repeat() if item.window:
            lead_bits, bits, width = item.window
            ends = (at for at in range(lead_bits, lead_bits + bits) if at // width in (0, item.size - 1))
            return [(item.start + at // width, width - 1 - at % width, Cell(item.name, None, False)) for at in ends]
        case Text():
            cell, codes = Cell(item.name, None, False), range(item.size if item.bits == 7 else 0)
            return [(item.start + index, bit, cell) for index in codes for bit in range(7)]
        case Choice():
            cell = Cell(f"{item.name}, by case", None, False)
            return [(item.start, bit, cell) for bit in range(8 - item.lead_bits) if item.lead_bits]
        case Number():
            return _number_cells(item, "reserved" if item.hidden else item.name, grey=item.hidden)
        case Selector():
            return _number_cells(item, f"selects {item.name}")
        case Count():
            return _number_cells(item, item.name or item.title)
        case Checksum():
            return _number_cells(item, item.name or "checksum")
        case Packed() | Blob() | Nested() | Repeat():
            return []
        case _:
            assert_never(item)


def _number_cells(item: Bits, name: str, *, grey: bool = False) -> list[tuple[int, int, Cell]]:
    places = ((piece.byte, piece.shift + bit) for piece in reversed(item.all_pieces) for bit in range(piece.width))
    numbered = not grey and len(item.all_pieces) > 1
    return [(byte, bit, Cell(name, index if numbered else None, grey)) for index, (byte, bit) in enumerate(places)]


def transport_picture(transport: Transport) -> str:
    """Where each bit of the first data bytes goes. A group of one byte on the wire is shown twice."""
    groups = 2 if transport.is_for_the_wire and transport.data_size == 1 else 1
    rows = [
        [Cell(f"data {group + bit.byte}", bit.bit, False) if bit else Cell("0") for bit in row]
        for group in range(groups)
        for row in transport.bits
    ]
    return _grid([(f"sent {index}", row) for index, row in enumerate(rows)], each_bit=not transport.is_for_the_wire)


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
