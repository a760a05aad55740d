"""Turns each kind of row into items of a sequence."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from ..common.nodes import Node
from ..runtime.items import ByteCount, Checksum, Constant, Field, Number, Piece, Selector, Sizes, Text
from ..runtime.layout import Layout, Nested, Packed, Repeat
from ..runtime.transports import MIRRORED, TRANSPORTS, SevenInEight
from ..runtime.values import Values
from . import leaves, reading, sizes
from .choices import choice_of
from .context import Room
from .cursor import Cursor
from .device import Variant
from .reading import SpecMistakeError
from .rows import Row, read_row
from .sequence import Sequence
from .values import identifying

MAX_ROWS = 2000
MAX_COUNT = 65536


class Definitions(Protocol):
    def record(self, reference: Node, room: Room) -> Layout: ...
    def record_bits(self, name: str) -> int: ...
    def variant(self, reference: Node, room: Room) -> Variant: ...
    def rows_of(self, reference: Node) -> list[Node]: ...


class Placer:
    def __init__(self, definitions: Definitions, sequence: Sequence) -> None:
        self._definitions, self._sequence = definitions, sequence
        self._context, self._owner, self._cursor = sequence.context, sequence.owner, sequence.cursor

    def add_rows(self, nodes: list[Node], written_in: str, base: int = 0) -> None:
        for node in nodes:
            self._owner.rows += 1
            if self._owner.rows > MAX_ROWS:
                self._owner.broken = True
                cause = f"a record or message can have at most {MAX_ROWS} rows" * (self._owner.rows == MAX_ROWS + 1)
                raise SpecMistakeError(node, cause)
            placed = False
            with reading.reported(self._context.report):
                self._add_row(node, written_in, base)
                placed = True
            if not placed:
                self._give_up_on(node)

    def _give_up_on(self, node: Node) -> None:
        self._owner.broken = self._sequence.lost = True
        self._cursor.jump(self._cursor.byte)
        if isinstance(node.value, dict) and "name" in node.value and isinstance(name := node.value["name"].value, str):
            self._owner.fields.setdefault(name, None)

    def _add_row(self, node: Node, written_in: str, base: int) -> None:
        start = self._sequence.mark
        if node.value == "body":
            if self._owner.body is None:
                raise SpecMistakeError(node, "'body' stands once in a frame, and nowhere else")
            (rows, message), self._owner.body = self._owner.body, None
            self.add_rows(rows, message)
            self._sequence.name_span("body", start)
            return
        row = read_row(self._context, node, written_in)
        if "at" in row:
            self._sequence.check_offset(row["at"], base)
            start = self._sequence.mark
        if self._sequence.lost and ("bit" in row or "bits" in row):
            self._check_values_only(row)
            return
        self._place(row)
        if row.optional_name:
            self._sequence.name_span(row.name, start)

    def _check_values_only(self, row: Row) -> None:
        """Where the bits of this byte went is unknown, so a gap or an overlap would be a false alarm."""
        if row.kind == "number" and reading.text(row["bit" if "bit" in row else "bits"]) != "other":
            pieces = Cursor(Room(self._cursor.width)).take_number(row)
            leaves.number(self._context, row, pieces, self._owner.fields, False)
        self._owner.fields.setdefault(row.optional_name, None)

    def _place(self, row: Row) -> None:
        if "transport" in row or row.kind == "fields":
            self._transport(row)
        elif "count" in row:
            self._repeat(row)
        else:
            row.refuse(("parameter_step",), "needs a 'count' beside it")
            places: dict[str, Callable[[Row], None]] = {
                "const": self._constant,
                "ascii": self._constant,
                "checksum": self._checksum,
                "counts": self._byte_count,
                "selects": self._selector,
                "inline": self._inline,
                "text": self._text,
                "opaque": self._unread,
                "reserved": self._unread,
                "record": self._record,
                "variant": self._variant,
            }
            places.get(row.kind, self._number)(row)

    def _add_field(self, item: Field, row: Row) -> None:
        optional = "default" in row or row.kind == "reserved" or (item.hidden and item.all_sizes[0][0] == 0)
        self._sequence.add(
            replace(item, required=self._owner.is_message and not optional), row.own.get("name", row.node)
        )

    def _pieces(self, row: Row) -> tuple[Piece, ...]:
        if "in" not in row:
            return self._cursor.take_number(row)
        high, piece = self._cursor.take_low_nybble(row)
        self._add_constant(Constant(start=piece.byte, data=bytes([high]), mask=b"\xf0"), row["in"])
        return (piece,)

    def _constant(self, row: Row) -> None:
        node = row[row.kind]
        if "bits" in row or "bit" in row:
            pieces = self._cursor.take_number(row)
            item = Number(**leaves.placed(pieces), values=Values(bits=leaves.bits_in(pieces)))
            data, mask = bytearray(item.start + item.size), bytearray(item.start + item.size)
            item.write(reading.bounded(node, 0, (1 << item.values.bits) - 1), data)
            item.write(-1, mask)
            constant = Constant(
                start=item.start, size=item.size, data=bytes(data[item.span]), mask=bytes(mask[item.span])
            )
        else:
            whole = reading.hex_bytes(node) if row.kind == "const" else _ascii(node)
            if len(whole) > 256:
                raise SpecMistakeError(node, "a constant has at most 256 bytes; use reserved bytes for more")
            if len(whole) > 1 and whole[-1] == 0xF7 and self._cursor.width == 7:
                self._add_constant(
                    Constant(start=self._cursor.take_bytes(len(whole) - 1, node), size=len(whole) - 1, data=whole[:-1]),
                    node,
                )
                whole = whole[-1:]
            constant = Constant(start=self._cursor.take_bytes(len(whole), node), size=len(whole), data=whole)
        self._add_constant(replace(constant, name=row.optional_name, doc=row.doc, evidence=row.evidence), node)

    def _add_constant(self, constant: Constant, node: Node) -> None:
        framing = self._owner.is_message and self._sequence.outermost
        if self._cursor.width == 7 and not framing and not constant.data.isascii():
            raise SpecMistakeError(node, f"the byte {max(constant.data):02X} is above 7F and cannot go on the wire")
        self._sequence.add(constant, node)

    def _checksum(self, row: Row) -> None:
        if not (self._owner.is_message and self._sequence.outermost):
            raise SpecMistakeError(
                row.node, "a checksum belongs in a frame, a message or a file, outside any transport"
            )
        start, method = self._cursor.take_bytes(1, row.node), reading.text(row["checksum"])
        item = Checksum(
            name=row.optional_name, start=start, method=method, over=(0, 0), doc=row.doc, evidence=row.evidence
        )
        self._sequence.add(item, row.node, row["over"])

    def _byte_count(self, row: Row) -> None:
        pieces = self._pieces(row)
        values = leaves.any_number(self._context, leaves.bits_in(pieces))
        item = ByteCount(name=row.optional_name, **leaves.placed(pieces), values=values, over=(0, 0))
        self._sequence.add(replace(item, doc=row.doc, evidence=row.evidence), row.node, row["counts"])

    def _selector(self, row: Row) -> None:
        pieces, name = self._pieces(row), reading.name(row["selects"])
        if self._owner.selectors.setdefault(name, row) is not row:
            raise SpecMistakeError(row["selects"], f"another row already selects {name}")
        item = Selector(name=name, **leaves.placed(pieces), values=Values(bits=leaves.bits_in(pieces)))
        self._sequence.add(
            replace(item, address=leaves.address_of(row), doc=row.doc, evidence=row.evidence), row["selects"]
        )

    def _inline(self, row: Row) -> None:
        rows, name = self._definitions.rows_of(row["inline"]), reading.text(row["inline"])
        self._context.inlined.add(name)
        with self._context.inside(name, row["inline"]):
            self.add_rows(rows, name, self._cursor.byte)

    def _number(self, row: Row) -> None:
        item = leaves.number(self._context, row, self._pieces(row), self._owner.fields, self._cursor.width == 7)
        if "identifies" in row and reading.text(row["identifies"]).lower() != "false":
            if not self._owner.is_message or item.size > 1 or item.depends:
                raise SpecMistakeError(
                    row["identifies"], "only a plain field of a message, within one byte, can identify it"
                )
            values, self._owner.identifying[item.name] = identifying(self._context, row, item.values)
            item = replace(item, values=values)
        if reading.flag(row.keys, "picks_target"):
            row.refuse(("like", "identifies", "range", "table"), "cannot stand beside 'picks_target'")
            if not item.values.labels or item.values.bits > 8 or item.values.signed:
                raise SpecMistakeError(
                    row.node, "a field that picks a target has up to 8 bits, and 'labels' from 0 up for fixed targets"
                )
            self._owner.pickers.append(item.name)
        self._add_field(item, row)

    def _text(self, row: Row) -> None:
        item = leaves.text(row, self._cursor)
        self._add_field(item, row)
        if "top_bits" in row:
            self._sequence.add(leaves.top_bits(self._context, row, item), row["top_bits"])

    def _unread(self, row: Row) -> None:
        named = row.kind == "opaque" or "name" in row
        name = row.name if named else self._owner.unused_name(f"reserved_{self._cursor.byte}")
        if "bit" in row or "bits" in row:
            item = leaves.reserved_bits(self._context, name, self._cursor.take_number(row))
            default = reading.bounded(row["fill"], 0, (1 << item.values.bits) - 1) if "fill" in row else 0
            self._add_field(replace(item, default=default, doc=row.doc, evidence=row.evidence), row)
        else:
            self._add_field(leaves.blob(row, name, self._cursor), row)

    def _take(self, options: Sizes, node: Node) -> dict[str, Any]:
        size = sizes.fixed(options)
        return {
            "start": self._cursor.take_bytes(size or 0, node),
            "size": size or 0,
            "sizes": options if size is None else (),
        }

    def _nested(self, row: Row) -> Nested:
        layout = self._definitions.record(row["type"], Room(self._cursor.width))
        if not layout.items:
            raise SpecMistakeError(row["type"], f"{layout.name} has no fields to put here")
        return Nested(name=row.name, layout=layout, address=leaves.address_of(row), doc=row.doc, evidence=row.evidence)

    def _record(self, row: Row) -> None:
        item = self._nested(row)
        if self._definitions.record_bits(row.reference) % self._cursor.width:
            raise SpecMistakeError(row["type"], f"{row.reference} ends inside a byte, so it needs a 'count'")
        self._add_field(replace(item, **self._take(item.layout.sizes, row.node)), row)

    def _variant(self, row: Row) -> None:
        lead_bits = self._cursor.lead_bits(row.node)
        variant = self._definitions.variant(row["type"], Room(self._cursor.width, lead_bits))
        item = choice_of(self._context, row, variant)
        if lead_bits and (item.by_length or sizes.fixed(item.sizes) is None):
            raise SpecMistakeError(row.node, "a variant whose length varies must start at a byte border")
        self._cursor.jump(self._cursor.byte)
        self._add_field(replace(item, lead_bits=lead_bits, **self._take(item.sizes, row.node)), row)

    def _repeat(self, row: Row) -> None:
        row.refuse(
            ("by", "like", "picks_target", "identifies", "resets", "top_bits", "bit", "in"),
            "cannot stand beside 'count'",
        )
        counts, width = reading.sizes(row["count"], MAX_COUNT), self._cursor.width
        element, bits = self._element(row)
        count = sizes.fixed(counts)
        if count == 0:
            raise SpecMistakeError(row["count"], "a list has at least one entry")
        if bits % width and (count is None or count * bits % width):
            raise SpecMistakeError(
                row["count"], f"entries of {bits} bits need one count with which they fill whole bytes"
            )
        address, step = leaves.address_of(row), leaves.address_of(row, "parameter_step")
        item = Repeat(
            name=row.name,
            element=replace(element, name="", address=(), doc="", evidence="manual"),
            counts=counts,
            element_bits=bits if bits % width else 0,
            byte_bits=width if bits % width else 8,
            address=address,
            address_step=tuple(int(part[-1]) for part in step) or ((1,) if address and row.kind != "record" else ()),
            doc=row.doc,
            evidence=row.evidence,
        )
        if (address or step) and (count is None or row.kind == "text"):
            raise SpecMistakeError(row["count"], "only a list of numbers or records with one count can have addresses")
        options = sizes.exactly(count * bits // width) if count else sizes.scaled(counts, bits // width)
        self._add_field(replace(item, **self._take(options, row.node)), row)

    def _element(self, row: Row) -> tuple[Number | Text | Nested, int]:
        """One entry of a list, and its length in bits."""
        cursor = Cursor(Room(self._cursor.width))
        if row.kind == "text":
            text = leaves.text(row, cursor)
            return text, text.size * cursor.width
        if row.kind != "record":
            number = leaves.number(self._context, row, cursor.take_number(row), {}, cursor.width == 7)
            return number, number.values.bits
        nested = self._nested(row)
        size = sizes.fixed(nested.layout.sizes)
        if not size:
            raise SpecMistakeError(row["type"], f"the length of {row.reference} varies, so it cannot be repeated")
        return replace(nested, size=size), self._definitions.record_bits(row.reference) or size * cursor.width

    def _transport(self, row: Row) -> None:
        transport = TRANSPORTS[reading.text(row["transport"])]
        if transport is MIRRORED and self._cursor.width == 7:
            raise SpecMistakeError(
                row["transport"], "mirrored bytes can be above 7F; put them inside nybbles or seven_in_eight"
            )
        if transport is not MIRRORED and self._cursor.width == 8:
            raise SpecMistakeError(
                row["transport"], f"the bytes here have 8 bits already; {transport.name} is for the wire"
            )
        inner = Sequence(self._context, self._owner, Room(8), outermost=False)
        placer = Placer(self._definitions, inner)
        if row.kind == "fields":
            with self._context.inside(f"the transport at {row.node.place}", row.node):
                placer.add_rows(reading.entries(row["fields"]), row.owner)
        else:
            placer._place(replace(row, keys={key: node for key, node in row.keys.items() if key != "transport"}))
        items, options = inner.finish(row.node)
        if inner.lost or not items:
            raise SpecMistakeError(row.node, "" if inner.lost else "a transport needs at least one row")
        spare = None
        if isinstance(transport, SevenInEight) and any(size % 7 for option in options for size in option[:7]):
            spare = leaves.reserved_bits(self._context, self._owner.unused_name("spare_bits"), (Piece(0, 0, 7),))
            self._owner.add_field(spare, row.node)
        item = Packed(transport=transport, items=items, spare=spare)
        if row.kind == "fields":
            item = replace(item, doc=row.doc, evidence=row.evidence)
        self._sequence.add(replace(item, **self._take(sizes.packed(options, transport), row.node)), row.node)


def _ascii(node: Node) -> bytes:
    word = reading.text(node)
    if not word or not word.isascii():
        raise SpecMistakeError(node, "give one or more ASCII characters")
    return word.encode()
