"""Finds System Exclusive messages in a stream of MIDI bytes."""

import re
from collections.abc import Iterable
from typing import Any, Protocol

from ..errors import DecodeError, LengthError, quoted

REAL_TIME = bytes(range(0xF8, 0x100))
_MADE_OF_BYTES = (bytes, bytearray, list, tuple, str)
_SYSEX = re.compile(rb"\xf0[\x00-\x7f]*\xf7?")
_DATA = re.compile(rb"[\x00-\x7f]*\xf7?")


class MidoMessage(Protocol):
    def bytes(self) -> list[int]: ...


Data = bytes | bytearray | memoryview | Iterable[int] | MidoMessage
"""What can be decoded: anything bytes-like, a list of numbers, or a `mido.Message`."""


def as_bytes(data: Data) -> bytes:
    if type(data) is bytes:
        return data
    try:
        if isinstance(data, Iterable):
            # `bytes` would copy the memory of an array whose numbers are wider than a byte.
            return bytes(data if isinstance(data, _MADE_OF_BYTES) or _is_memory_of_bytes(data) else iter(data))
        return bytes(data.bytes())
    except (TypeError, ValueError, AttributeError):
        hint = "; turn hex text into bytes with bytes.fromhex" if isinstance(data, str) else ""
        raise DecodeError(f"{quoted(data)} is not bytes, a list of numbers 0 to 255 or a mido message{hint}") from None


def _is_memory_of_bytes(data: Any) -> bool:
    try:
        return memoryview(data).format in ("B", "b", "c")
    except (TypeError, ValueError):
        return False


def verify_framing(data: bytes) -> None:
    """One status byte, then data bytes only, and F7 at the end of a System Exclusive message."""
    if not data:
        raise LengthError("there are no bytes to decode")
    if data[0] < 0x80:
        raise DecodeError(f"a message starts with a status byte such as F0, not with {data[0]:02X}")
    closed = data[0] == 0xF0 and data[-1] == 0xF7
    inside = data[1:-1] if closed else data[1:]
    if not inside.isascii():
        offset = next(offset for offset, byte in enumerate(inside, 1) if byte > 0x7F)
        hint = "; use split() for several messages" if data[offset] == 0xF7 else ""
        raise DecodeError(f"the byte {data[offset]:02X} at offset {offset} cannot be inside a message{hint}")
    if data[0] == 0xF0 and not closed:
        raise LengthError(f"cut off after {len(data)} bytes: there is no F7")


def split(stream: Data) -> list[bytes]:
    """The System Exclusive messages of a stream, without real-time bytes. Other MIDI messages are left out.

    A message that is cut off is returned too, without F7, so decoding it reports the damage.
    """
    return _SYSEX.findall(as_bytes(stream).translate(None, REAL_TIME))


class Splitter:
    """`split` for input that arrives in pieces."""

    def __init__(self) -> None:
        self._open = bytearray()

    def feed(self, chunk: Data) -> list[bytes]:
        """The messages that this piece ends."""
        data = as_bytes(chunk).translate(None, REAL_TIME)
        ended = []
        if self._open and (more := _DATA.match(data)):
            self._open += more[0]
            data = data[more.end() :]
            if data or self._open[-1] == 0xF7:
                ended = self.flush()
        found = _SYSEX.findall(data)
        if found and found[-1][-1] != 0xF7 and data.endswith(found[-1]):
            self._open += found.pop()
        return ended + found

    def flush(self) -> list[bytes]:
        """The unfinished message, if there is one. Call this when the input ends."""
        unfinished = [bytes(self._open)] if self._open else []
        self._open.clear()
        return unfinished
