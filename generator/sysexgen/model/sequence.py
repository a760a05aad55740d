"""Lays rows out one after another, and works out every offset."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from ..common.nodes import Node
from ..runtime.items import Bits, ByteCount, Checksum, Field, Item, Sizes, attribute_name
from . import reading, sizes
from .context import Context, Room
from .cursor import Cursor
from .names import RECORD_METHODS
from .reading import MAX_BYTES, SpecMistakeError

if TYPE_CHECKING:
    from .rows import Row


@dataclass
class Owner:
    """The class that rows become fields of. Rows inside a transport belong to the same one."""

    is_message: bool = False
    body: tuple[list[Node], str] | None = None
    """In a frame: the rows that stand for `body`, and the name of their message."""
    fields: dict[str, Any] = field(default_factory=dict)
    """By name; None for a row with a mistake."""
    selectors: dict[str, Row] = field(default_factory=dict)
    pickers: list[str] = field(default_factory=list)
    identifying: dict[str, frozenset[int]] = field(default_factory=dict)
    rows: int = 0
    broken: bool = False

    def add_field(self, item: Field, node: Node) -> None:
        if item.name in RECORD_METHODS:
            raise SpecMistakeError(node, f"{item.name!r} is a method of every generated class; choose another name")
        if self.fields.get(item.name):
            raise SpecMistakeError(node, f"there is already a field {item.name!r} here")
        self.fields[item.name] = item

    def unused_name(self, wanted: str) -> str:
        name, number = wanted, 1
        while attribute_name(name) in self.fields:
            number += 1
            name = f"{wanted}_{number}"
        return name


class Mark(NamedTuple):
    """A byte border. `late` is set after the part of variable length, which counts as empty until the end."""

    byte: int
    late: bool


class Sequence:
    """The items of one run of bytes: a record, a message, or the inside of a transport."""

    def __init__(self, context: Context, owner: Owner, room: Room, *, outermost: bool = True) -> None:
        self.context, self.owner, self.outermost = context, owner, outermost
        self.cursor = Cursor(room)
        self.lost = False
        """After a row with a mistake, offsets are unknown until a row states one."""
        self._items: list[tuple[Item, Node, bool]] = []
        self._variable: Item | None = None
        self._marks: dict[str, tuple[Mark, Mark]] = {}
        self._spans: dict[int, Node] = {}

    @property
    def mark(self) -> Mark:
        return Mark(self.cursor.byte, self._variable is not None)

    def name_span(self, name: str, start: Mark) -> None:
        end = self.mark
        self._marks.setdefault(name, (start, end if self.cursor.at_border else end._replace(byte=end.byte + 1)))

    def check_offset(self, node: Node, base: int) -> None:
        stated, reached = reading.bounded(node, 0, MAX_BYTES), self.cursor.byte - base
        if self._variable:
            raise SpecMistakeError(
                node, f"offsets are not fixed after {self._variable.name or 'the transport'}, whose length varies"
            )
        if stated != reached:
            if not self.lost:
                self.owner.broken = True
                self.context.report.add(node, _wrong_offset(stated, reached, self.cursor))
            self.cursor.jump(stated + base)
        self.lost = False

    def add(self, item: Item, node: Node, over: Node | None = None) -> None:
        if isinstance(item, Field):
            self.owner.add_field(item, node)
        if item.sizes and self._variable:
            raise SpecMistakeError(
                node, f"only one part can vary in length, and {self._variable.name or 'a transport'} does"
            )
        if over:
            self._spans[len(self._items)] = over
        self._items.append((item, node, self._variable is not None))
        self.context.nodes[item] = node
        if item.sizes:
            self._variable = item

    def finish(self, node: Node, *, whole_bytes: bool = True) -> tuple[tuple[Item, ...], Sizes]:
        if whole_bytes and not self.lost:
            self.cursor.finish_byte(node)
        total = self.cursor.byte + (not self.cursor.at_border)
        options = sizes.scaled(self._variable.sizes, plus=total) if self._variable else sizes.exactly(total)
        if sizes.largest(options) > MAX_BYTES:
            raise SpecMistakeError(node, f"this is longer than the limit of {MAX_BYTES} bytes")
        items = []
        for index, (item, place, late) in enumerate(self._items):
            if late:
                item = _moved(item, -total)
            elif item.sizes:
                item = replace(item, rest=total - item.start)
            if isinstance(item, Checksum | ByteCount):
                item = replace(item, over=self._span(self._spans[index], total))
                _check_span(item, self._spans[index], options, [later for later, _, _ in self._items[index:]], total)
            self.context.nodes[item] = place
            items.append(item)
        return tuple(items), options

    def _span(self, node: Node, total: int) -> tuple[int, int | None]:
        first, dots, last = reading.text(node).partition("..")
        names = (first.strip(), last.strip() if dots else first.strip())
        for name in names:
            if name not in self._marks:
                if self.owner.broken:
                    raise SpecMistakeError(node)
                raise self.context.unknown(replace(node, value=name), "row beside this one named", self._marks)
        start, stop = self._marks[names[0]][0], self._marks[names[1]][1]
        if (stop.late, stop.byte) < (start.late, start.byte):
            raise SpecMistakeError(node, f"{names[1]} comes before {names[0]}")
        return start.byte - total * start.late, (stop.byte - total or None) if stop.late else stop.byte


def _wrong_offset(stated: int, reached: int, cursor: Cursor) -> str:
    if stated < reached:
        return f"this overlaps the rows before it, which reach offset {reached}, not {stated}"
    within = "" if cursor.at_border else f" with bits to spare (a byte here has {cursor.width})"
    return f"there is a gap: the rows before this one reach offset {reached}{within}, not {stated}; is a row missing?"


def _moved(item: Item, distance: int) -> Item:
    if isinstance(item, Bits):
        item = replace(item, pieces=tuple(piece._replace(byte=piece.byte + distance) for piece in item.pieces))
    return replace(item, start=item.start + distance)


def _check_span(item: Checksum | ByteCount, node: Node, options: Sizes, rest: list[Item], total: int) -> None:
    longest = sizes.largest(options)
    covered = range(longest)[item.over[0] : item.over[1]]
    if isinstance(item, ByteCount):
        if len(covered) >> item.values.bits:
            raise SpecMistakeError(node, f"up to {len(covered)} bytes cannot be counted in {item.values.bits} bits")
        return
    late = longest - total if item.start < 0 else 0
    if any(isinstance(later, Checksum) and later.start + late in covered for later in rest):
        raise SpecMistakeError(node, "a checksum cannot cover itself or a later checksum")
