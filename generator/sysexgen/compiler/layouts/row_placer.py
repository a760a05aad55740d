"""Turns each kind of row into items of a sequence."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from ...common.nodes import Node
from ...runtime.model.checksums import CHECKSUMS
from ...runtime.model.items import ByteCount, Checksum, Constant, Number, Piece, Position, Selector, Text
from ...runtime.model.layouts import AnyField, Layout, Nested, Packed, Repeat
from ...runtime.model.scales import Values
from ...runtime.model.sizes import Sizes
from ...runtime.model.transports import TRANSPORTS
from .. import scalars
from ..context import Surroundings
from ..device import Variant
from ..history import earlier_names, without_revision
from ..rows import Row, read_row
from ..scalars import SpecMistakeError
from . import plain_fields, size_sets
from .bit_cursor import BitCursor
from .links import choice_of
from .ranges_and_labels import identifying
from .sequence_builder import SequenceBuilder

MAX_ROWS = 2000
MAX_COUNT = 65536
_LATER = (Position(0, 0), Position(0, 0))
"""The span of a checksum or byte count, until the rows that it names are all placed."""


class Definitions(Protocol):
    def record(self, reference: Node, around: Surroundings) -> Layout: ...
    def record_bits(self, name: str) -> int: ...
    def variant(self, reference: Node, around: Surroundings) -> Variant: ...
    def rows_of(self, reference: Node) -> list[Node]: ...


class RowPlacer:
    def __init__(self, definitions: Definitions, sequence: SequenceBuilder) -> None:
        self._definitions, self._sequence = definitions, sequence
        self._context, self._draft, self._cursor = sequence.context, sequence.draft, sequence.cursor
        self._base = 0
        """The byte that `at` counts from in the current row."""

    def add_rows(self, nodes: list[Node], written_in: str, base: int = 0) -> None:
        for node in nodes:
            self._draft.rows += 1
            if self._draft.rows > MAX_ROWS:
                self._draft.broken = True
                cause = f"a record or message can have at most {MAX_ROWS} rows" * (self._draft.rows == MAX_ROWS + 1)
                raise SpecMistakeError(node, cause)
            placed = False
            with scalars.reported(self._context.report):
                self._add_row(node, written_in, base)
                placed = True
            if not placed:
                self._give_up_on(node)

    def _give_up_on(self, node: Node) -> None:
        self._draft.broken = self._sequence.lost = True
        self._cursor.jump(self._cursor.byte)
        if isinstance(node.value, dict) and "name" in node.value and isinstance(name := node.value["name"].value, str):
            self._draft.fields.setdefault(name, None)

    def _add_row(self, node: Node, written_in: str, base: int) -> None:
        start, self._base = self._sequence.position, base
        if node.value == "body":
            if self._draft.body is None:
                raise SpecMistakeError(node, "'body' stands once in a frame, and nowhere else")
            (rows, message), self._draft.body = self._draft.body, None
            self.add_rows(rows, message)
            self._sequence.name_span("body", start)
            return
        row = read_row(self._context, node, written_in)
        if "at" in row:
            self._sequence.check_offset(row["at"], base)
            start = self._sequence.position
        if self._sequence.lost and ("bit" in row or "bits" in row):
            self._check_values_only(row)
            return
        self._place(row)
        if row.optional_name:
            self._sequence.name_span(row.name, start)

    def _check_values_only(self, row: Row) -> None:
        """Where the bits of this byte went is unknown, so a gap or an overlap would be a false alarm."""
        if row.kind == "number" and scalars.text(row["bit" if "bit" in row else "bits"]) != "other":
            pieces = BitCursor(Surroundings(self._cursor.width)).take_number(row)
            plain_fields.number(self._context, row, pieces, self._draft.fields, False)
        self._draft.fields.setdefault(row.optional_name, None)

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
                "was": self._earlier_rows,
                "text": self._text,
                "opaque": self._unread,
                "reserved": self._unread,
                "record": self._record,
                "variant": self._variant,
            }
            places.get(row.kind, self._number)(row)

    def _add_field(self, item: AnyField, row: Row) -> None:
        optional = "default" in row or row.kind == "reserved" or (item.hidden and item.all_sizes[0][0] == 0)
        item = replace(item, required=self._draft.is_message and not optional, was=earlier_names(row.own))
        self._sequence.add(item, row.own.get("name", row.node))

    def _earlier_rows(self, row: Row) -> None:
        """They start where the cursor is, and do not move it."""
        fork = self._sequence.fork()
        for node in scalars.entries(row["was"]):
            plain, revision = without_revision(node)
            RowPlacer(self._definitions, fork).add_rows([plain], row.written_in, self._base)
            self._sequence.take_earlier_items(fork, revision)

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
            item = Number(**plain_fields.placed(pieces), values=Values(bits=plain_fields.bits_in(pieces)))
            data, mask = bytearray(item.start + item.size), bytearray(item.start + item.size)
            item.write(scalars.bounded(node, 0, (1 << item.values.bits) - 1), data)
            item.write(-1, mask)
            constant = Constant(
                start=item.start, size=item.size, data=bytes(data[item.span]), mask=bytes(mask[item.span])
            )
        else:
            whole = scalars.hex_bytes(node) if row.kind == "const" else _ascii(node)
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
        framing = self._draft.is_message and self._sequence.outermost
        if self._cursor.width == 7 and not framing and not constant.data.isascii():
            raise SpecMistakeError(node, f"the byte {max(constant.data):02X} is above 7F and cannot go on the wire")
        self._sequence.add(constant, node)

    def _checksum(self, row: Row) -> None:
        if not (self._draft.is_message and self._sequence.outermost):
            raise SpecMistakeError(
                row.node, "a checksum belongs in a frame, a message or a file, outside any transport"
            )
        start, method = self._cursor.take_bytes(1, row.node), scalars.text(row["checksum"])
        item = Checksum(
            name=row.optional_name,
            start=start,
            method=CHECKSUMS[method],
            over=_LATER,
            doc=row.doc,
            evidence=row.evidence,
        )
        self._sequence.add(item, row.node, row["over"])

    def _byte_count(self, row: Row) -> None:
        pieces = self._pieces(row)
        values = plain_fields.any_number(self._context, plain_fields.bits_in(pieces))
        item = ByteCount(name=row.optional_name, **plain_fields.placed(pieces), values=values, over=_LATER)
        self._sequence.add(replace(item, doc=row.doc, evidence=row.evidence), row.node, row["counts"])

    def _selector(self, row: Row) -> None:
        pieces, name = self._pieces(row), scalars.name(row["selects"])
        if self._draft.selectors.setdefault(name, row) is not row:
            raise SpecMistakeError(row["selects"], f"another row already selects {name}")
        item = Selector(name=name, **plain_fields.placed(pieces), values=Values(bits=plain_fields.bits_in(pieces)))
        self._sequence.add(
            replace(item, address=plain_fields.address_of(row), doc=row.doc, evidence=row.evidence), row["selects"]
        )

    def _inline(self, row: Row) -> None:
        rows, name = self._definitions.rows_of(row["inline"]), scalars.text(row["inline"])
        self._context.inlined.add(name)
        with self._context.inside(name, row["inline"]):
            self.add_rows(rows, name, self._cursor.byte)

    def _number(self, row: Row) -> None:
        item = plain_fields.number(self._context, row, self._pieces(row), self._draft.fields, self._cursor.width == 7)
        if "identifies" in row and scalars.text(row["identifies"]).lower() != "false":
            if not self._draft.is_message or item.size > 1 or item.depends:
                raise SpecMistakeError(
                    row["identifies"], "only a plain field of a message, within one byte, can identify it"
                )
            values, self._draft.identifying[item.name] = identifying(self._context, row, item.values)
            item = replace(item, values=values)
        if scalars.flag(row.keys, "picks_target"):
            row.refuse(("like", "identifies", "range", "table"), "cannot stand beside 'picks_target'")
            if not item.values.labels or item.values.bits > 8 or item.values.signed:
                raise SpecMistakeError(
                    row.node, "a field that picks a target has up to 8 bits, and 'labels' from 0 up for fixed targets"
                )
            self._draft.pickers.append(item.name)
        if "expected" in row:
            row.refuse(("like", "picks_target"), "cannot stand beside 'expected'")
            self._draft.expectations[item.name] = row["expected"]
        self._add_field(item, row)

    def _text(self, row: Row) -> None:
        item = plain_fields.text(row, self._cursor)
        self._add_field(item, row)
        if "top_bits" in row:
            self._sequence.add(plain_fields.top_bits(self._context, row, item), row["top_bits"])

    def _unread(self, row: Row) -> None:
        named = row.kind == "opaque" or "name" in row
        name = row.name if named else self._draft.unused_name(f"reserved_{self._cursor.byte}")
        if "bit" in row or "bits" in row:
            item = plain_fields.reserved_bits(self._context, name, self._cursor.take_number(row))
            default = scalars.bounded(row["fill"], 0, (1 << item.values.bits) - 1) if "fill" in row else 0
            self._add_field(replace(item, default=default, doc=row.doc, evidence=row.evidence), row)
        else:
            self._add_field(plain_fields.blob(row, name, self._cursor), row)

    def _take(self, options: Sizes, node: Node) -> dict[str, Any]:
        size = size_sets.fixed(options)
        return {
            "start": self._cursor.take_bytes(size or 0, node),
            "size": size or 0,
            "sizes": options if size is None else (),
        }

    def _nested(self, row: Row) -> Nested:
        layout = self._definitions.record(row["type"], Surroundings(self._cursor.width))
        if not layout.items:
            raise SpecMistakeError(row["type"], f"{layout.name} has no fields to put here")
        return Nested(
            name=row.name, layout=layout, address=plain_fields.address_of(row), doc=row.doc, evidence=row.evidence
        )

    def _record(self, row: Row) -> None:
        item = self._nested(row)
        if self._definitions.record_bits(row.reference) % self._cursor.width:
            raise SpecMistakeError(row["type"], f"{row.reference} ends inside a byte, so it needs a 'count'")
        self._add_field(replace(item, **self._take(item.layout.sizes, row.node)), row)

    def _variant(self, row: Row) -> None:
        lead_bits = self._cursor.lead_bits(row.node)
        variant = self._definitions.variant(row["type"], Surroundings(self._cursor.width, lead_bits))
        item = choice_of(self._context, row, variant)
        if lead_bits and (item.by_length or size_sets.fixed(item.sizes) is None):
            raise SpecMistakeError(row.node, "a variant whose length varies must start at a byte border")
        self._cursor.jump(self._cursor.byte)
        self._add_field(replace(item, lead_bits=lead_bits, **self._take(item.sizes, row.node)), row)

    def _repeat(self, row: Row) -> None:
        row.refuse(
            ("by", "like", "picks_target", "identifies", "resets", "top_bits", "bit", "in", "expected"),
            "cannot stand beside 'count'",
        )
        counts, width = scalars.sizes(row["count"], MAX_COUNT), self._cursor.width
        element, bits = self._element(row)
        if bits % width and not self._cursor.at_border:
            cause = f"a list starts at a byte border, and the rows before this one end inside byte {self._cursor.byte}"
            raise SpecMistakeError(row["count"], cause)
        count = size_sets.fixed(counts)
        if count == 0:
            raise SpecMistakeError(row["count"], "a list has at least one entry")
        if bits % width and (count is None or count * bits % width):
            raise SpecMistakeError(
                row["count"], f"entries of {bits} bits need one count with which they fill whole bytes"
            )
        address, step = plain_fields.address_of(row), plain_fields.address_of(row, "parameter_step")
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
        options = size_sets.exactly(count * bits // width) if count else size_sets.scaled(counts, bits // width)
        self._add_field(replace(item, **self._take(options, row.node)), row)

    def _element(self, row: Row) -> tuple[Number | Text | Nested, int]:
        """One entry of a list, and its length in bits."""
        cursor = BitCursor(Surroundings(self._cursor.width))
        if row.kind == "text":
            text = plain_fields.text(row, cursor)
            return text, text.size * cursor.width
        if row.kind != "record":
            number = plain_fields.number(self._context, row, cursor.take_number(row), {}, cursor.width == 7)
            return number, number.values.bits
        nested = self._nested(row)
        size = size_sets.fixed(nested.layout.sizes)
        if not size:
            raise SpecMistakeError(row["type"], f"the length of {row.reference} varies, so it cannot be repeated")
        return replace(nested, size=size), self._definitions.record_bits(row.reference) or size * cursor.width

    def _transport(self, row: Row) -> None:
        transport = TRANSPORTS[scalars.text(row["transport"])]
        if not transport.is_for_the_wire and self._cursor.width == 7:
            cause = f"{transport.name} bytes can be above 7F; put them inside nybbles or seven_in_eight"
            raise SpecMistakeError(row["transport"], cause)
        if transport.is_for_the_wire and self._cursor.width == 8:
            raise SpecMistakeError(
                row["transport"], f"the bytes here have 8 bits already; {transport.name} is for the wire"
            )
        inner = SequenceBuilder(self._context, self._draft, Surroundings(8), outermost=False)
        placer = RowPlacer(self._definitions, inner)
        if row.kind == "fields":
            with self._context.inside(f"the transport at {row.node.place}", row.node):
                placer.add_rows(scalars.entries(row["fields"]), row.written_in)
        else:
            placer._place(replace(row, keys={key: node for key, node in row.keys.items() if key != "transport"}))
        segments, options = inner.finish(row.node)
        if inner.lost or not any(segment.items for segment in segments):
            raise SpecMistakeError(row.node, "" if inner.lost else "a transport needs at least one row")
        spare = None
        group = transport.data_size
        if any(transport.spare_masks[size % group][1] for option in options for size in option[:group]):
            spare = plain_fields.reserved_bits(self._context, self._draft.unused_name("spare_bits"), (Piece(0, 0, 7),))
            self._draft.add_field(spare, row.node)
        item = Packed(transport=transport, segments=segments, spare=spare)
        if row.kind == "fields":
            item = replace(item, doc=row.doc, evidence=row.evidence)
        self._sequence.add(replace(item, **self._take(size_sets.packed(options, transport), row.node)), row.node)


def _ascii(node: Node) -> bytes:
    word = scalars.text(node)
    if not word or not word.isascii():
        raise SpecMistakeError(node, "give one or more ASCII characters")
    return word.encode()
