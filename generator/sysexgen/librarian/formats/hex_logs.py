"""The rows of MIDI monitors and other tools, reduced to the bytes that they stand for."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple


class LogRow(NamedTuple):
    """`text` is plain hex or decimal. `length` is what the tool says that the next message has."""

    text: str = ""
    length: int | None = None
    fault: str = ""
    other_message: bool = False


_TIME = r"\[?\d{1,2}:\d\d:\d\d[.,]\d+\]?"
_KINDS = "(?:Note O|Control|Program|Pitch|Aftertouch|Channel Pressure|Clock|Active Sens)"


def _receivemidi(found: re.Match[str]) -> LogRow:
    data = found["data"].strip()
    if not (found["before"] or found["after"] or re.search("[a-f]|h", data, re.IGNORECASE)):
        return LogRow("F0", fault="nothing says whether these numbers are hex or decimal; put 'hex' before them")
    # It prints `hex` and `dec` as a pair, so a row with only the first is cut off.
    return LogRow(f"F0 {data}" + ("" if found["after"] and not found["end"] else " F7"))


def _nothing(found: re.Match[str]) -> LogRow:
    return LogRow(other_message=True)


_DIALECTS: list[tuple[str, Callable[[re.Match[str]], LogRow]]] = [
    # MIDI-OX
    (r"\s*[0-9A-F]{8}\s.{0,40}\bF0\s+Buffer:\s*(\d{1,9}) Bytes.*", lambda found: LogRow(length=int(found[1]))),
    (r"\s*SYSX:(.*)", lambda found: LogRow(found[1])),
    (r"\s*[0-9A-F]{8}\s+(?:\d{1,2}|KEY|MOX|PLY)\s+(?:--|\d)\s+[89A-F][0-9A-F]\s.*[g-z].*", _nothing),
    # MIDI Monitor
    (
        r"(?:.{0,200}\s)?SysEx\s.{0,80}?\b(\d[\d,]{0,9}) bytes\s+(\$?F0.*)",
        lambda found: LogRow(found[2], int(found[1].replace(",", ""))),
    ),
    (
        rf"\s*{_TIME}\s+(?:From|To) .{{0,200}}?\s{_KINDS}(?!.*F7).*",
        _nothing,
    ),
    # aseqdump
    (r"\s*\d+:\d+\s+System exclusive\s+(.*)", lambda found: LogRow(found[1])),
    (r"\s*\d+:\d+\s{2,}[A-Z][a-z]+\b(?!.*F7).*", _nothing),
    # ReceiveMIDI and SendMIDI
    (
        r"(?:.{0,200}?\s)??(?P<before>hex\s+)?(?:system-exclusive|syx)\s+(?P<after>hex\s+)?"
        r"(?!F0\b)(?P<data>(?:(?!dec)[0-9A-F]{1,3}h?(?:\s+|$))++)(?P<end>dec)?\s*",
        _receivemidi,
    ),
    (rf"\s*(?:{_TIME}\s+)?channel\s+\d+\s+[a-z]+-?[a-z]+\s(?!.*F7).*", _nothing),
    # mido
    (r".{0,200}?\bsysex'?,?\s+data=[(\[]([\d, ]*)[)\]].*", lambda found: LogRow(f"240, {found[1]}, 247")),
    # amidi, and any log with a time in front
    (rf"\s*(?:\d+\.\d+\)|{_TIME})\s(.*)", lambda found: LogRow(found[1])),
]


@cache
def _dialects() -> list[tuple[re.Pattern[str], Callable[[re.Match[str]], LogRow]]]:
    return [(re.compile(pattern, re.IGNORECASE), read) for pattern, read in _DIALECTS]


def log_row(line: str) -> LogRow | None:
    # Bare hex is no log, and a short command need not compile the dialects for it.
    if re.fullmatch("[0-9A-Fa-fx, ]*", line):
        return None
    for pattern, read in _dialects():
        if found := pattern.fullmatch(line):
            return read(found)
    return None
