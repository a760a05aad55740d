"""Ways to carry 8-bit data: nybbles, 7-in-8 packing and mirrored bytes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from .errors import DecodeError, LengthError, Refusal

_HEX_DIGITS = b"0123456789abcdef"
_TO_DIGIT = _HEX_DIGITS.ljust(256, b"?")
_FROM_DIGIT = bytes.maketrans(_HEX_DIGITS, bytes(range(16)))
_SWAPPED = bytes((byte << 4 | byte >> 4) & 0xFF for byte in range(256))
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_TOP_BIT = bytes(byte >> 7 for byte in range(256))
LOW_7_BITS = bytes(byte & 0x7F for byte in range(256))


class Transport(ABC):
    """Turns bytes as they travel into the bytes that a manual's tables describe, and back."""

    def __init__(self, name: str) -> None:
        self.name = name

    @abstractmethod
    def unpack(self, packed: bytes) -> bytes: ...

    @abstractmethod
    def pack(self, data: bytes) -> bytes: ...

    @abstractmethod
    def packed_size(self, size: int) -> int: ...

    @abstractmethod
    def sources(self, index: int) -> tuple[int, ...]:
        """The packed bytes that hold unpacked byte `index`."""


class Nybbles(Transport):
    def __init__(self, name: str, *, low_first: bool) -> None:
        super().__init__(name)
        self.low_first = low_first

    def unpack(self, packed: bytes) -> bytes:
        if len(packed) % 2:
            raise LengthError(f"the data has {len(packed)} nybbles, but they come in pairs")
        digits = packed.translate(_TO_DIGIT)
        if (index := digits.find(b"?")) >= 0:
            raise DecodeError(f"byte {index} of the nybble data is {packed[index]:02X}; a nybble is 00 to 0F")
        data = bytes.fromhex(digits.decode("ascii"))
        return data.translate(_SWAPPED) if self.low_first else data

    def pack(self, data: bytes) -> bytes:
        ordered = data.translate(_SWAPPED) if self.low_first else data
        return ordered.hex().encode("ascii").translate(_FROM_DIGIT)

    def packed_size(self, size: int) -> int:
        return 2 * size

    def sources(self, index: int) -> tuple[int, ...]:
        return (2 * index, 2 * index + 1)


class SevenInEight(Transport):
    """Each group of up to seven bytes follows a lead byte that holds their top bits."""

    def __init__(self, name: str, lead_bits: Iterable[int]) -> None:
        super().__init__(name)
        self.lead_bits = tuple(lead_bits)
        self._used = [sum(1 << bit for bit in self.lead_bits[:count]) for count in range(8)]
        self._top_bits = [[index for index, bit in enumerate(self.lead_bits) if lead >> bit & 1] for lead in range(128)]

    def unpack(self, packed: bytes) -> bytes:
        if len(packed) % 8 == 1:
            raise LengthError("the packed data ends with a lead byte that no data follows")
        data = bytearray(packed)
        del data[::8]
        size = len(data)
        for group, lead in enumerate(packed[::8]):
            if lead:
                for index in self._top_bits[lead]:
                    if 7 * group + index < size:
                        data[7 * group + index] |= 0x80
        return bytes(data)

    def pack(self, data: bytes, spare_bits: int = 0) -> bytes:
        groups = [data[start : start + 7] for start in range(0, len(data), 7)]
        packed = bytearray(b"\0".join((b"", *groups)).translate(LOW_7_BITS))
        top_bits, at = data.translate(_TOP_BIT), -1
        while (at := top_bits.find(1, at + 1)) >= 0:
            packed[at // 7 * 8] |= 1 << self.lead_bits[at % 7]
        if spare_bits:
            if not groups or spare_bits & self._used[len(groups[-1])]:
                raise Refusal(f"spare bits {spare_bits:07b} overlap bits of the last lead byte that hold data")
            packed[8 * (len(groups) - 1)] |= spare_bits
        return bytes(packed)

    def spare_bits(self, packed: bytes) -> int:
        """The bits of the last lead byte that a short group does not use."""
        short = len(packed) % 8
        return packed[-short] & ~self._used[short - 1] if short else 0

    def packed_size(self, size: int) -> int:
        return size + (size + 6) // 7

    def sources(self, index: int) -> tuple[int, ...]:
        group, place = divmod(index, 7)
        return (8 * group, 8 * group + 1 + place)


class Mirrored(Transport):
    def unpack(self, packed: bytes) -> bytes:
        return packed.translate(_MIRRORED)

    def pack(self, data: bytes) -> bytes:
        return data.translate(_MIRRORED)

    def packed_size(self, size: int) -> int:
        return size

    def sources(self, index: int) -> tuple[int, ...]:
        return (index,)


NYBBLES = Nybbles("nybbles", low_first=False)
NYBBLES_LOW_FIRST = Nybbles("nybbles_low_first", low_first=True)
SEVEN_IN_EIGHT = SevenInEight("seven_in_eight", range(7))
SEVEN_IN_EIGHT_REVERSED = SevenInEight("seven_in_eight_reversed", range(6, -1, -1))
MIRRORED = Mirrored("mirrored")

TRANSPORTS = {
    transport.name: transport
    for transport in (NYBBLES, NYBBLES_LOW_FIRST, SEVEN_IN_EIGHT, SEVEN_IN_EIGHT_REVERSED, MIRRORED)
}
