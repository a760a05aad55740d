"""USB-MIDI 1.0 event packets: the cable and a code, then three bytes of which the code says how many count."""

import re

PACKET_SIZE = 4

_BYTES_USED = (0, 0, 2, 3, 3, 1, 2, 3, 3, 3, 3, 3, 2, 2, 3, 1)
_DATA = rb"[\x00-\x7f]"


def _header(*codes: int) -> bytes:
    return b"[" + b"".join(b"\\x%02x" % (cable << 4 | code) for cable in range(16) for code in codes) + b"]"


_EXCLUSIVE = b"|".join(
    [
        _header(4) + rb"[\x00-\x7f\xf0]" + _DATA * 2,
        _header(5) + rb"\xf7..",
        _header(6) + rb"[\x00-\x7f\xf0]\xf7.",
        _header(7) + rb"[\x00-\x7f\xf0]" + _DATA + rb"\xf7",
    ]
)
_OTHER = b"|".join(
    [
        rb"\x00{4}",
        _header(2) + rb"[\xf1\xf3]" + _DATA + b".",
        _header(3) + rb"\xf2" + _DATA * 2,
        _header(5, 15) + rb"[\xf6\xf8-\xff]..",
        *(
            _header(code) + b"[\\x%x0-\\x%xf]" % (code, code) + _DATA + (b"." if code in (12, 13) else _DATA)
            for code in range(8, 15)
        ),
    ]
)
# Some hosts send a byte of a message on its own.
_SINGLE_BYTE = _header(15) + rb".\x00\x00"
_PACKETS = b"(?s)(?:%b|%b|%b)*+" % (_EXCLUSIVE, _OTHER, _SINGLE_BYTE)
_NEXT_OF_MESSAGE = b"(?s)(?:%b)*+(%b)" % (_OTHER, _EXCLUSIVE)


def packets_end(data: bytes, start: int = 0, stop: int | None = None) -> int:
    """Where the valid packets that follow each other from `start` end."""
    found = re.compile(_PACKETS).match(data, start, len(data) if stop is None else stop)
    assert found
    return found.end()


def are_packets(data: bytes) -> bool:
    return packets_end(data) == len(data)


def is_opening_header(byte: int) -> bool:
    """Whether this byte can stand before F0 in a packet."""
    return byte & 15 in (4, 6, 7)


def goes_on_in_packets(data: bytes, start: int, stop: int) -> bool:
    """Whether the packet at `start` opens a message, and another one of its cable carries that on."""
    if data[start] & 15 != 4 or packets_end(data, start, min(start + PACKET_SIZE, stop)) == start:
        return False
    following = re.compile(_NEXT_OF_MESSAGE).match(data, start + PACKET_SIZE, stop)
    return bool(following and (following[1][0] >> 4 == data[start] >> 4 or following[1][1] == 0xF0))


def midi_bytes(packet: bytes) -> bytes:
    return packet[1 : 1 + _BYTES_USED[packet[0] & 15]]
