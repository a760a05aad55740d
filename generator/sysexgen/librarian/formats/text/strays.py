"""Words outside any message that could be bytes: other MIDI messages, packet headers, or a message without its F0."""

import re
from typing import NamedTuple

from ....common.base_error import SysexgenError
from .. import usb_midi
from ..stream import Scanner, are_other_messages
from .byte_rows import Row
from .numerals import WORD, Notation, decimal_byte, hex_bytes

_CHANNEL_EVENT = r"(?i)note[ _-]?o(?:n|ff)|(?:control|program)[ _-]?change|pitch[ _-]?(?:bend|wheel)|aftertouch"
_HEX, _DECIMAL = Notation("hex"), Notation("decimal")
_KEPT = 4096
_LOOKED_BACK = 64
_NO_BYTE = b"\xf5"
"""An undefined status, which stands for a word that is no byte in the notation at hand."""


class Stray(NamedTuple):
    word: str
    gap: str
    row: Row
    at: int


def names_channel_event(text: str) -> bool:
    return bool(re.search(_CHANNEL_EVENT, text[:400]) and re.search(r"\d", text[:400]))


def refuse_midi_file(data: bytes, line: int) -> None:
    if b"MThd\0\0\0\6" in data.partition(b"\xf0")[0]:
        raise SysexgenError(f"the bytes at line {line} are those of a MIDI file; give the file itself")


class Strays:
    """The run of such words that has gone on without a break so far."""

    def __init__(self, scanner: Scanner) -> None:
        self.after_damage = False
        """The rest of a damaged message is passed over."""
        self._scanner = scanner
        self._run: list[Stray] = []
        self._counted: Row | None = None
        self._mention: Row | None = None
        self._data_lines: list[int] = []
        """The lines since the last F0 that was taken for a mention, while each holds a data byte."""

    def __bool__(self) -> bool:
        return bool(self._run)

    def add(self, stray: Stray) -> None:
        if _changes_separator(self._run[-2:], stray):
            self._run = []
        elif len(self._run) >= _KEPT:
            self.end()
        self._run.append(stray)
        self._follow_mention(stray)
        if stray.word == "247" or (hex_bytes(stray.word) or b"\0")[-1] == 0xF7:
            self._report_lost_start(stray)
            self._run, self.after_damage = [], False

    def note_mention(self, row: Row) -> None:
        self._mention, self._data_lines = row, []

    def _follow_mention(self, stray: Stray) -> None:
        """F0, lines with data bytes and then F7 are a message after all, in a layout that is not known."""
        data = hex_bytes(stray.word) if len(stray.word) > 1 else None
        if self._mention is None or data is None or stray.row is self._mention:
            return
        last = self._data_lines[-1] if self._data_lines else self._mention.line
        if stray.row.line > last + 2:
            self._mention = None
        elif data.isascii() and not names_channel_event(stray.row.text):
            self._data_lines.append(stray.row.line)
        elif data == b"\xf7":
            if len(self._data_lines) > 1 and not self.after_damage:
                cause = f"the layout of the bytes from here to the F7 on line {stray.row.line} is not clear"
                self._scanner.add_damage(cause, f"line {self._mention.line}")
                self.after_damage = True
            self._mention = None

    def end(self) -> None:
        """Remarks on the run."""
        if not self._run:
            return
        run, others = self._run, self._other_messages(_HEX) or self._other_messages(_DECIMAL)
        self._run = []
        if self.after_damage:
            return
        first, last, data = run[0], run[-1], _bytes(run, _HEX)
        _refuse_listed_midi_file(run)
        alone = not WORD.search(first.row.text[: first.at]) and not WORD.search(last.row.text, last.at + len(last.word))
        if alone and _NO_BYTE not in data and b"\xf0" not in data:
            self._scanner.scan(data, lambda _: f"line {first.row.line}")
        elif len(others) > 2 or (len(others) == 2 and (alone or others[0].gap != " ")):
            self.count_other_message(others[0].row)

    def count_other_message(self, row: Row) -> None:
        """A log can show one message both in hex and in words."""
        if row is not self._counted:
            self._scanner.skip_channel_messages(1, f"line {row.line}")
        self._counted = row

    def start_of_bytes(self, row: Row, at: int, notation: Notation) -> int:
        """Where the bytes of this row start, if a message opens at `at` after other MIDI messages."""
        return next((stray.at for stray in self._other_messages(notation) if stray.row is row), at)

    def end_at_message(self, row: Row, notation: Notation) -> None:
        """Those in the message's own row are its margin, unless they are other MIDI messages."""
        _refuse_listed_midi_file(self._run)
        others, self._mention = self._other_messages(notation), None
        self._run = [stray for stray in self._run if stray.row is not row] + [s for s in others if s.row is row]
        self.end()

    def packet_header(self, row: Row, notation: Notation) -> int | None:
        """Where the last word is, if it can be the header of a USB-MIDI packet that opens a message."""
        header = _bytes([stray for stray in self._run[-1:] if stray.row is row], notation)
        return self._run[-1].at if len(header) == 1 and usb_midi.is_opening_header(header[0]) else None

    def start_of_packets(self, row: Row, at: int, notation: Notation) -> int:
        """Where the packets of this row start, if there is one at `at`."""
        earlier = [stray for stray in self._run[-_LOOKED_BACK:] if stray.row is row and stray.at < at]
        for first, stray in enumerate(earlier):
            if usb_midi.are_packets(_bytes(earlier[first:], notation)):
                return stray.at
        return at

    def forget(self) -> None:
        self._run, self._mention = [], None

    def _other_messages(self, notation: Notation) -> list[Stray]:
        """The end of the run, as far as it is channel or real-time messages."""
        run = self._run[-_LOOKED_BACK:]
        data = b"".join(byte if len(byte := _bytes([stray], notation)) == 1 else _NO_BYTE for stray in run)
        # In decimal, a status that needs no data is more likely a line number or a time.
        statuses = range(0x80, 0xF0 if notation.kind in ("decimal", "signed") else 0x100)
        starts = (first for first, byte in enumerate(data) if byte in statuses and are_other_messages(data[first:]))
        return run[next(starts, len(run)) :]

    def _report_lost_start(self, end: Stray) -> None:
        decimal = end.word == "247"
        data = _bytes(self._run, _DECIMAL if decimal else _HEX)
        refuse_midi_file(data, end.row.line)
        lost = data[len(data[:-1].rstrip(bytes(range(0x80)) + b"\xf8\xfe")) :]
        message_follows = re.search(r"(?i)f0|\b240\b", end.row.text[end.at + 3 : end.at + 200])
        part_of_number = decimal and (end.gap.endswith((".", ":", "-", "/")) or message_follows)
        if len(lost) > 2 and not (self.after_damage or part_of_number or names_channel_event(end.row.text)):
            self._scanner.add_damage("bytes end with F7 but do not start with F0", f"line {end.row.line}", lost)


def _refuse_listed_midi_file(run: list[Stray]) -> None:
    for notation in (_HEX, _DECIMAL) if run else ():
        refuse_midi_file(_bytes(run[:_LOOKED_BACK], notation), run[0].row.line)


def _bytes(run: list[Stray], notation: Notation) -> bytes:
    read = decimal_byte if notation.kind in ("decimal", "signed") else hex_bytes
    return b"".join(read(stray.word) or _NO_BYTE for stray in run)


def _changes_separator(earlier: list[Stray], stray: Stray) -> bool:
    """The parts of a time or a date are not bytes of one run."""
    if len(earlier) < 2 or earlier[0].row is not stray.row:
        return False
    before, now = (re.sub(r"[\s,'\"]", "", gap) for gap in (earlier[1].gap, stray.gap))
    return before != now and bool(set(before + now) & set(":./-"))
