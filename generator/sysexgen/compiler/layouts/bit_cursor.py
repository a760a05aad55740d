"""Walks through the bits of a layout, and notices gaps and overlaps."""

import re
from typing import Any

from ...common.nodes import Node
from ...runtime.model.bit_strings import Window
from ...runtime.model.items import Piece
from ...runtime.model.sizes import Sizes
from .. import scalars
from ..context import Surroundings
from ..rows import Row
from ..scalars import SpecMistakeError
from . import size_sets

MAX_NUMBER_BITS = 48  # Documents are JSON too, where larger numbers lose digits.
_ON_THE_WIRE = "a byte on the wire has 7 bits, since it cannot be above 7F"


class BitCursor:
    def __init__(self, around: Surroundings) -> None:
        self.width = around.byte_bits
        self.byte = 0
        self._full = (1 << self.width) - 1
        self._used = self._full & ~(self._full >> around.lead_bits)
        self._last: Node | None = None
        self._filled_by_name = -1
        """Where the cursor got to when rows with `bit` last filled a byte."""

    @property
    def at_border(self) -> bool:
        return not self._used

    @property
    def lacks_only_the_top_bit(self) -> bool:
        """Whether rows with `bit` have just filled a byte on the wire. In 8 bits they would leave one over."""
        return self.width == 7 and self.at_border and self._filled_by_name == self.byte

    def lead_bits(self, node: Node) -> int:
        """How many bits of this byte are taken. They must be its highest."""
        free = self._full & ~self._used
        if free & (free + 1):
            raise SpecMistakeError(node, f"byte {self.byte} is laid out with 'bit', so this row needs 'bit' too")
        return self.width - free.bit_length()

    def jump(self, byte: int) -> None:
        self.byte, self._used = byte, 0

    def finish_byte(self, node: Node) -> None:
        if self._used:
            free = [str(bit) for bit in range(self.width) if not self._used >> bit & 1]
            cause = f"there is a gap: no row describes bit {', '.join(free)} of byte {self.byte}"
            hint = f"; {_ON_THE_WIRE}" if self.width == 7 else ""
            raise SpecMistakeError(self._last or node, f"{cause}; add {{bit: other, type: reserved}} if unused{hint}")

    def take_bytes(self, size: int, node: Node) -> int:
        self.finish_byte(node)
        self.byte += size
        return self.byte - size

    def take_part(self, sizes: Sizes, node: Node) -> dict[str, Any]:
        """The arguments that place an item of whole bytes. One whose length varies does not move the cursor."""
        size = size_sets.fixed(sizes)
        return {"start": self.take_bytes(size or 0, node), "size": size or 0, "sizes": sizes if size is None else ()}

    def take_window(self, bits: int, node: Node) -> dict[str, Any]:
        """The arguments that place a field at the next so many bits."""
        start, lead_bits = self.byte, self.lead_bits(node)
        size, rest = divmod(lead_bits + bits, self.width)
        self.jump(start + size)
        self._mark(self._full & ~(self._full >> rest), node)
        window = Window(lead_bits, bits, self.width) if lead_bits or rest else None
        return {"start": start, "size": size + bool(rest), "window": window}

    def take_number(self, row: Row) -> tuple[Piece, ...]:
        """The pieces of a number, placed by `size`, `bits` or `bit`."""
        given = [key for key in ("size", "bits", "bit", "in") if key in row]
        if len(given) > 1:
            raise SpecMistakeError(scalars.key_of(row[given[1]]), f"give {given[0]!r} or {given[1]!r}, not both")
        if "bit" in row or "bits" in row:
            if "order" in row.own:
                raise SpecMistakeError(row["order"], "'order' applies to whole bytes; give 'size'")
            if "bit" in row:
                return self._take_named_bits(row["bit"])
            return self.take_bits(scalars.bounded(row["bits"], 1, MAX_NUMBER_BITS), row["bits"])
        size = scalars.bounded(row["size"], 1, MAX_NUMBER_BITS // self.width) if "size" in row else 1
        if size > 1 and "order" not in row:
            raise SpecMistakeError(row["size"], "a number of several bytes needs 'order: high_first' or 'low_first'")
        start = self.take_bytes(size, row.node)
        pieces = tuple(Piece(byte, 0, self.width) for byte in range(start, start + size))
        return pieces[::-1] if size > 1 and scalars.text(row["order"]) == "low_first" else pieces

    def take_bits(self, count: int, node: Node) -> tuple[Piece, ...]:
        pieces = []
        while count:
            free = self.width - self.lead_bits(node)
            width = min(count, free)
            pieces.append(Piece(self.byte, free - width, width))
            self._mark(pieces[-1].mask, node)
            count -= width
        return tuple(pieces)

    def take_low_nybble(self, row: Row) -> tuple[int, Piece]:
        """For `in: 3n`: the constant high nybble, and the piece below it."""
        row.refuse(("size", "bits", "bit", "order"), "cannot stand beside 'in'")
        found = re.fullmatch("([0-9A-Fa-f])[g-z]", scalars.text(row["in"]))
        if not found:
            raise SpecMistakeError(row["in"], "write a hex digit and n, as in 3n")
        return int(found[1], 16) << 4, Piece(self.take_bytes(1, row.node), 0, 4)

    def _take_named_bits(self, node: Node) -> tuple[Piece, ...]:
        if scalars.text(node) == "other":
            if not self._used:
                raise SpecMistakeError(node, "no bits are left over here; 'other' comes after the named bits of a byte")
            free = f"{self._full & ~self._used:08b}"
            pieces = tuple(Piece(self.byte, 8 - run.end(), len(run[0])) for run in re.finditer("1+", free))
        else:
            low, high = sorted(scalars.integer(node, end) for end in scalars.ends(node))
            if low < 0 or high >= self.width:
                hint = f"; {_ON_THE_WIRE}" if self.width == 7 else ""
                raise SpecMistakeError(node, f"the bits of a byte here are 0 to {self.width - 1}{hint}")
            pieces = (Piece(self.byte, low, high - low + 1),)
        mask = sum(piece.mask for piece in pieces)
        if taken := mask & self._used:
            raise SpecMistakeError(
                node, f"this overlaps an earlier field at bit {taken.bit_length() - 1} of byte {self.byte}"
            )
        self._mark(mask, node)
        self._filled_by_name = self.byte if self.at_border else self._filled_by_name
        return pieces

    def _mark(self, mask: int, node: Node) -> None:
        self._used |= mask
        self._last = node
        if self._used == self._full:
            self.jump(self.byte + 1)
