"""The tables of transports and checksums. Each row has a vector, worked out by hand from its description."""

import random

import pytest

from sysexgen.runtime.errors import DecodeError
from sysexgen.runtime.model.checksums import CHECKSUMS
from sysexgen.runtime.model.transports import TRANSPORTS
from sysexgen.runtime.wire.packing import packer
from tests.support.wire import hx

DATA = hx("81 02 03 04 05 06 F7 88 19")
PACKED = {
    "nybbles": "08 01 00 02 00 03 00 04 00 05 00 06 0F 07 08 08 01 09",
    "nybbles_low_first": "01 08 02 00 03 00 04 00 05 00 06 00 07 0F 08 08 09 01",
    "seven_in_eight": "41 01 02 03 04 05 06 77 01 08 19",
    "seven_in_eight_reversed": "41 01 02 03 04 05 06 77 40 08 19",
    "seven_then_top_bits": "01 02 03 04 05 06 77 41 08 19 01",
    "seven_then_top_bits_reversed": "01 02 03 04 05 06 77 41 08 19 40",
    "bit_stream": "40 40 40 30 20 14 0D 77 44 06 20",
    "bit_stream_low_first": "01 05 0C 20 50 40 41 7B 08 33 00",
    "mirrored": "81 40 C0 20 A0 60 EF 11 98",
}
SUMS = {"negated_sum": 0x23, "sum": 0x5D, "xor": 0x5B}


@pytest.mark.parametrize("name", TRANSPORTS)
def test_the_vector_of_a_transport(name):
    assert packer(TRANSPORTS[name]).pack(DATA) == hx(PACKED[name])
    assert packer(TRANSPORTS[name]).unpack(hx(PACKED[name])) == DATA


@pytest.mark.parametrize("name", CHECKSUMS)
def test_the_vector_of_a_checksum(name):
    assert CHECKSUMS[name].of(hx("58 01 03 01")) == SUMS[name]


def bit_by_bit(transport, data):
    groups = [data[at : at + transport.data_size] for at in range(0, len(data), transport.data_size)]
    return bytes(
        int("".join(str(group[bit.byte] >> bit.bit & 1 if bit and bit.byte < len(group) else 0) for bit in row), 2)
        for group in groups
        for row in transport.bits
        if any(bit and bit.byte < len(group) for bit in row)
    )


@pytest.mark.parametrize("transport", TRANSPORTS.values(), ids=lambda transport: transport.name)
def test_packing_follows_the_row_and_loses_nothing(transport):
    rng, codec, decoded = random.Random(0), packer(transport), 0
    for size in [*range(30), 40_000]:
        data = rng.randbytes(size)
        assert (codec.pack(data), transport.packed_size(size)) == (packed := bit_by_bit(transport, data), len(packed))
        assert codec.unpack(packed) == data
        other = bytes(rng.getrandbits(rng.choice([4] * 20 + [8]) if size % 2 else 4) for _ in range(size))
        try:
            unpacked = codec.unpack(other)
        except DecodeError:
            continue
        decoded += 1
        assert codec.pack(unpacked, codec.spare_bits(other)) == other
    assert decoded > 10
