"""Where rows lie in an address map: `address`, `stride` and `together`."""

from dataclasses import replace

from ...common.nodes import Node
from ...runtime.model.address_maps import address_number
from ...runtime.model.layouts import AnyField, Repeat
from .. import scalars
from ..rows import Row
from ..scalars import SpecMistakeError
from .sequence_builder import SequenceBuilder

MOST_DIGITS = 6


def address_in(node: Node) -> int:
    digits = scalars.hex_bytes(node)
    if len(digits) > MOST_DIGITS or not digits.isascii():
        raise SpecMistakeError(
            node, f"an address is 1 to {MOST_DIGITS} bytes of 00 to 7F, high first, as in '02 03 40'"
        )
    return address_number(digits)


def note_address(sequence: SequenceBuilder, row: Row) -> None:
    """Call this before the row is placed."""
    if sequence.draft.is_message or not sequence.outermost or sequence.varying:
        cause = "'address' is for a row of a record of fixed size, outside any transport"
        raise SpecMistakeError(scalars.key_of(row["address"]), cause)
    sequence.cursor.finish_byte(row["address"])
    sequence.draft.jumps[sequence.cursor.byte] = address_in(row["address"])


def with_memory_keys(item: AnyField, row: Row) -> AnyField:
    if "stride" in row:
        if not isinstance(item, Repeat) or item.sizes or item.window or item.element_bits:
            raise SpecMistakeError(scalars.key_of(row["stride"]), "'stride' is for a list of one count, in whole bytes")
        item = replace(item, stride=address_in(row["stride"]))
        if item.stride < item.element.size:
            raise SpecMistakeError(row["stride"], f"this is {item.stride} bytes, and an entry has {item.element.size}")
    if "together" in row and "count" not in row and row.kind != "record":
        raise SpecMistakeError(scalars.key_of(row["together"]), "'together' is for a list or a record")
    return replace(item, together=scalars.flag(row.keys, "together"))
