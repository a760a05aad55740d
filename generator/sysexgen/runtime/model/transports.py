"""The table of transports, which carry 8-bit data. One more is one more row."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class DataBit(NamedTuple):
    """A bit of one of the data bytes of a group."""

    byte: int
    bit: int


@dataclass(frozen=True, eq=False)
class Transport:
    """Data goes in groups of a few bytes. A short last group sends only the bytes that hold any of its bits.

    `group` has the bytes that are sent, each from bit 7 down. The data bytes are a, b, c and so on. So `b7` is the top
    bit of the second, `a3-0` the low half of the first, and `0` a bit that is always zero.
    """

    name: str
    group: tuple[str, ...]
    doc: str

    @cached_property
    def bits(self) -> tuple[tuple[DataBit | None, ...], ...]:
        """What each bit of each sent byte holds, from bit 7 down."""
        return tuple(tuple(bit for word in row.split() for bit in _bits_in(word)) for row in self.group)

    @cached_property
    def data_size(self) -> int:
        """How many data bytes a whole group has."""
        return 1 + max(bit.byte for row in self.bits for bit in row if bit)

    @cached_property
    def is_for_the_wire(self) -> bool:
        return all(row[0] is None for row in self.bits)

    @cached_property
    def sent_for(self) -> tuple[tuple[int, ...], ...]:
        """By the number of data bytes in a group: which of its bytes are sent."""
        return tuple(
            tuple(index for index, row in enumerate(self.bits) if any(bit and bit.byte < count for bit in row))
            for count in range(self.data_size + 1)
        )

    @cached_property
    def spare_masks(self) -> tuple[tuple[int, int], ...]:
        """By the number of data bytes in a last group: which of its sent bytes has bits to spare, and their mask."""
        found = []
        for count, sent in enumerate(self.sent_for[:-1]):
            rows = (reversed(self.bits[index]) for index in sent)
            masks = [sum(1 << at for at, bit in enumerate(row) if bit and bit.byte >= count) for row in rows]
            [spare] = [(index, mask) for index, mask in enumerate(masks) if mask] or [(0, 0)]
            found.append(spare)
        return tuple(found)

    def packed_size(self, size: int) -> int:
        groups, rest = divmod(size, self.data_size)
        return groups * len(self.group) + len(self.sent_for[rest])

    def sources(self, index: int, size: int) -> tuple[int, ...]:
        """The offsets of the sent bytes that hold byte `index` of `size` data bytes."""
        group, byte = divmod(index, self.data_size)
        sent = self.sent_for[min(size - index + byte, self.data_size)]
        return tuple(
            group * len(self.group) + offset
            for offset, row in enumerate(sent)
            if any(bit and bit.byte == byte for bit in self.bits[row])
        )


def _bits_in(word: str) -> list[DataBit | None]:
    if word == "0":
        return [None]
    first, last = int(word[1]), int(word[-1])
    step = 1 if first < last else -1
    return [DataBit(ord(word[0]) - ord("a"), bit) for bit in range(first, last + step, step)]


_SEVEN_BYTES = ("0 a6-0", "0 b6-0", "0 c6-0", "0 d6-0", "0 e6-0", "0 f6-0", "0 g6-0")

TRANSPORTS = {
    transport.name: transport
    for transport in (
        Transport(
            "nybbles",
            ("0 0 0 0 a7-4", "0 0 0 0 a3-0"),
            "Each data byte goes as two bytes of four bits, the high half first.",
        ),
        Transport(
            "nybbles_low_first",
            ("0 0 0 0 a3-0", "0 0 0 0 a7-4"),
            "Each data byte goes as two bytes of four bits, the low half first.",
        ),
        Transport(
            "seven_in_eight",
            ("0 g7 f7 e7 d7 c7 b7 a7", *_SEVEN_BYTES),
            "Each seven data bytes follow a lead byte with their top bits. The last group is not padded.",
        ),
        Transport(
            "seven_in_eight_reversed",
            ("0 a7 b7 c7 d7 e7 f7 g7", *_SEVEN_BYTES),
            "Each seven data bytes follow a lead byte with their top bits. The last group is not padded.",
        ),
        Transport(
            "seven_then_top_bits",
            (*_SEVEN_BYTES, "0 g7 f7 e7 d7 c7 b7 a7"),
            "Each seven data bytes are followed by a byte with their top bits. The last group is not padded.",
        ),
        Transport(
            "seven_then_top_bits_reversed",
            (*_SEVEN_BYTES, "0 a7 b7 c7 d7 e7 f7 g7"),
            "Each seven data bytes are followed by a byte with their top bits. The last group is not padded.",
        ),
        Transport(
            "bit_stream",
            ("0 a7-1", "0 a0 b7-2", "0 b1-0 c7-3", "0 c2-0 d7-4", "0 d3-0 e7-5", "0 e4-0 f7-6", "0 f5-0 g7", "0 g6-0"),
            "The data is one run of bits, from the top bit of its first byte on, cut into pieces of seven.",
        ),
        Transport(
            "bit_stream_low_first",
            ("0 a6-0", "0 b5-0 a7", "0 c4-0 b7-6", "0 d3-0 c7-5", "0 e2-0 d7-4", "0 f1-0 e7-3", "0 g0 f7-2", "0 g7-1"),
            "The data is one number with its first byte lowest, cut into pieces of seven bits from the low end.",
        ),
        Transport("mirrored", ("a0-7",), "The bits of each byte are in reverse order."),
    )
}
