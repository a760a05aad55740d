"""Bytes as text of 0 and 1, for what does not keep to byte borders."""

from typing import NamedTuple


def to_bits(data: bytes, byte_bits: int) -> str:
    if byte_bits == 8 and data:
        return f"{int.from_bytes(data):0{8 * len(data)}b}"
    return "".join(f"{byte & 0x7F:07b}" for byte in data)


def from_bits(stream: str, byte_bits: int) -> bytes:
    """The last byte is filled up with zero bits."""
    stream += "0" * (-len(stream) % byte_bits)
    if byte_bits == 8 and stream:
        return int(stream, 2).to_bytes(len(stream) // 8)
    return bytes(int(stream[start : start + 7], 2) for start in range(0, len(stream), 7))


class Window(NamedTuple):
    """The place of a field that starts or ends inside a byte: `bits` bits, after `lead_bits` of its first byte."""

    lead_bits: int
    bits: int
    byte_bits: int

    def take(self, data: bytes) -> bytes:
        """The field's own bits, moved to the start of a byte."""
        return from_bits(to_bits(data, self.byte_bits)[self.lead_bits :][: self.bits], self.byte_bits)

    def place(self, own: bytes) -> bytes:
        """The reverse of `take`, with zeros for the bits of the neighbours."""
        return from_bits("0" * self.lead_bits + to_bits(own, self.byte_bits)[: self.bits], self.byte_bits)
