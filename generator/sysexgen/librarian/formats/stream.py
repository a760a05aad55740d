"""Raw MIDI bytes, as in a .syx file."""

import re
from collections.abc import Callable

from ...common.errors import SysexgenError
from ...common.text import counted
from ..entries import Contents, Entry

MAX_MESSAGES = 1_000_000

_REAL_TIME = bytes(range(0xF8, 0x100))
_INSIDE = re.compile(rb"[\x00-\x7f\xf8-\xff]*")
_ONE_BAD_STRETCH = re.compile(rb"[^\xf0\xf7]*\xf7")
_CHANNEL_RUN = re.compile(
    rb"(?:[\x80-\xbf\xe0-\xef](?:[\x00-\x7f]{2})++|[\xc0-\xdf][\x00-\x7f]++|[\xf1\xf3][\x00-\x7f]|\xf2[\x00-\x7f]{2}|\xf6)*+"
)


def at_offset(offset: int) -> str:
    return f"offset {offset}"


class Scanner:
    """Collects the messages of one or more runs of bytes, and counts what lies between them."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.skipped_bytes = 0
        self._remarks: list[str] = []
        self._real_time = 0
        self._channel: list[str] = []
        self._channel_count = 0
        self._other: list[str] = []

    def scan(
        self, data: bytes, place: Callable[[int], str] = at_offset, start: int = 0, stop: int | None = None
    ) -> None:
        stop = len(data) if stop is None else stop
        while start < stop:
            found = data.find(b"\xf0", start, stop)
            self._between(data, start, stop if found < 0 else found, place)
            start = stop if found < 0 else self._message(data, found, stop, place)

    def add(self, entry: Entry) -> None:
        if len(self.entries) >= MAX_MESSAGES:
            raise SysexgenError(f"there are more than the limit of {MAX_MESSAGES} messages")
        self.entries.append(entry)

    def remark(self, text: str) -> None:
        self._remarks.append(text)

    def skip_channel_messages(self, count: int, place: str) -> None:
        self._channel_count += count
        self._channel = self._channel or [place]

    def contents(self) -> Contents:
        remarks = _first_few(self._remarks) + _first_few(self._other)
        if self._channel_count:
            remarks.append(
                f"skipped {counted(self._channel_count, 'other MIDI message')}, the first at {self._channel[0]}"
            )
        if self._real_time:
            remarks.append(f"skipped {counted(self._real_time, 'real-time byte')}")
        return Contents(self.entries, remarks)

    def _message(self, data: bytes, start: int, stop: int, place: Callable[[int], str]) -> int:
        inside = _INSIDE.match(data, start + 1, stop)
        assert inside
        end, cause = inside.end(), ""
        if end < stop and data[end] == 0xF7:
            end += 1
        elif end < stop and (rest := _ONE_BAD_STRETCH.match(data, end, stop)):
            cause, end = f"the byte {data[end]:02X} at {place(end)} cannot be inside the message", rest.end()
        message = data[start:end].translate(None, _REAL_TIME)
        self._real_time += end - start - len(message)
        if message[-1] != 0xF7:
            cause = f"cut off after {counted(len(message), 'byte')},"
        error = f"{cause} at {place(start)}" if cause else ""
        self.add(Entry(data=message, place=place(start), error=error, _span=(start, end)))
        return end

    def _between(self, data: bytes, start: int, stop: int, place: Callable[[int], str]) -> None:
        while (end := data.find(b"\xf7", start, stop) + 1) > start + 2 and data[start : end - 1].isascii():
            error = f"{counted(end - start, 'byte')} end with F7 but do not start with F0, at {place(start)}"
            self.add(Entry(data=data[start:end], place=place(start), error=error, _span=(start, end)))
            start = end
        rest = data[start:stop].translate(None, _REAL_TIME)
        if rest and (len(rest) > 4096 or rest.count(0) < len(rest) / 2 + 2) and _CHANNEL_RUN.fullmatch(rest):
            self.skip_channel_messages(_count_messages(rest), place(start))
        elif rest:
            self.skipped_bytes += stop - start
            self._other += [f"skipped {counted(stop - start, 'byte')} outside any message at {place(start)}"]
            return
        self._real_time += stop - start - len(rest)


def _count_messages(run: bytes) -> int:
    """With running status, one status byte stands for several messages."""
    return sum(
        max(1, (len(group) - 1) // (1 if 0xC0 <= group[0] < 0xE0 else 2))
        for group in re.findall(rb"[\x80-\xff][\x00-\x7f]*", run)
    )


def _first_few(remarks: list[str]) -> list[str]:
    return remarks[:5] + [f"and {len(remarks) - 5} more like that"] * (len(remarks) > 5)
