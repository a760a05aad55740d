"""Standard MIDI Files.

mido writes them. It cannot be used to read them: it gives each packet of a split message as a whole message.
"""

from collections.abc import Iterable, Iterator
from io import BytesIO
from math import ceil

from ...common.text import counted
from ..entries import Contents, Entry
from .stream import Scanner

BYTES_PER_SECOND = 3125
_TICKS_PER_BEAT = 500  # At the default 120 beats a minute, one tick is a millisecond.
_GAP_MS = 50


class _DamagedError(Exception):
    pass


def read_midi_file(data: bytes, start: int, stop: int) -> Contents:
    """The messages of all tracks, in the order in which they would be played."""
    scanner = Scanner()
    times: list[int] = []
    together = data[start + 8 : start + 10] != b"\0\2"
    tracks, at = 0, start
    while at + 8 <= stop and data[at : at + 4].isalnum():
        kind, end = data[at : at + 4], at + 8 + int.from_bytes(data[at + 4 : at + 8])
        if kind == b"MTrk":
            tracks += 1
            for time in _Track(data, at + 8, min(end, stop), scanner).read(cut_off=end > stop):
                times += [time if together else 0] * (len(scanner.entries) - len(times))
        at = end
    stated = int.from_bytes(data[start + 10 : start + 12])
    if tracks < stated:
        place = f"offset {min(at, stop)}"
        scanner.add(
            Entry(data=b"", place=place, error=f"the file has {counted(tracks, 'track')} of {stated}, at {place}")
        )
    elif at < stop:
        scanner.remark(f"skipped {counted(stop - at, 'byte')} after the last track")
    contents = scanner.contents()
    timed = sorted(zip(times, contents.entries, strict=False), key=lambda pair: pair[0])
    contents.entries[: len(timed)] = [entry for _, entry in timed]
    for entry in contents.entries:
        entry._span = None
    return contents


class _Track:
    def __init__(self, data: bytes, start: int, stop: int, scanner: Scanner) -> None:
        self._data, self._at, self._stop, self._scanner = data, start, stop, scanner
        self._open = bytearray()
        self._opened = (0, 0)

    def read(self, *, cut_off: bool) -> Iterator[int]:
        """Yields a time whenever messages of that time have been added."""
        time = running = 0
        event, damage = self._at, "the track is cut off" if cut_off else ""
        try:
            while self._at < self._stop:
                event = self._at
                time += self._number()
                event, status = self._at, self._take(1)[0]
                if status in (0xF0, 0xF7):
                    yield from self._packet(status, event, time)
                elif status == 0xFF:
                    kind = self._take(1)
                    self._take(self._number())
                    if kind == b"\x2f" and not self._data[self._at : self._stop].strip(b"\0"):
                        break
                else:
                    running = self._other_event(status, running, event)
        except _DamagedError as error:
            damage = str(error)
        explained = bool(self._open) and event == self._opened[1]
        yield from self._close()
        if damage and not explained:
            rest = self._data[event : self._stop] if self._at < self._stop else b""
            self._scanner.add(Entry(data=rest, place=f"offset {event}", error=f"{damage}, at offset {event}"))
            yield time

    def _other_event(self, status: int, running: int, event: int) -> int:
        if status >= 0xF0 or (status < 0x80 and not running):
            raise _DamagedError(f"the track cannot be read on from the byte {status:02X}")
        kind = status if status >= 0x80 else running
        if not self._take((1 if 0xC0 <= kind < 0xE0 else 2) - (status < 0x80)).isascii():
            raise _DamagedError("the track cannot be read on from a damaged event")
        self._scanner.skip_channel_messages(1, f"offset {event}")
        return kind

    def _packet(self, status: int, event: int, time: int) -> Iterator[int]:
        size = self._number()
        if status == 0xF0:
            yield from self._close()
        if not self._open:
            self._opened = (time, event)
            self._open += b"\xf0" * (status == 0xF0)
        self._open += self._data[self._at : min(self._at + size, self._stop)]
        self._take(size)
        if self._open[-1:] == b"\xf7" or self._open[:1] != b"\xf0":
            yield from self._close()

    def _close(self) -> Iterator[int]:
        time, event = self._opened
        self._scanner.scan(bytes(self._open), lambda _: f"offset {event}")
        self._open.clear()
        yield time

    def _take(self, count: int) -> bytes:
        self._at += count
        if self._at > self._stop:
            raise _DamagedError("the track is cut off")
        return self._data[self._at - count : self._at]

    def _number(self) -> int:
        number = 0
        for _ in range(4):
            byte = self._take(1)[0]
            number = number << 7 | byte & 0x7F
            if byte < 0x80:
                return number
        raise _DamagedError("the track cannot be read on from a length of more than 4 bytes")


def write_midi_file(messages: Iterable[tuple[bytes, int]]) -> bytes:
    """Takes each message with the pause after it, and spaces them so that a player does not overrun the device."""
    import mido

    track, delay = mido.MidiTrack(), 0
    for data, pause_ms in messages:
        track.append(mido.Message.from_bytes(data, time=delay))
        delay = ceil(1000 * len(data) / BYTES_PER_SECOND) + max(pause_ms, _GAP_MS)
    track.append(mido.MetaMessage("end_of_track", time=delay))
    file = BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=_TICKS_PER_BEAT, tracks=[track]).save(file=file)
    return file.getvalue()
