"""The rows of MIDI monitors and other tools, reduced to the bytes that they stand for."""

import re
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from .. import usb_midi
from .byte_rows import Row
from .numerals import hex_bytes

_KINDS = "(?:Note O|Control|Program|Pitch|Aftertouch|Channel Pressure|Clock|Active Sens)"
_MIDO_DATA = r"""(?i)\bsysex['"]?[,\s]+['"]?data['"]?\s*[=:]\s*[(\[]([^()\[\]]*+)[)\]](\s*[-+*\[])?"""
_PORTMIDI_EVENT = r"\[\[(\d{1,3}), *(\d{1,3}), *(\d{1,3}), *(\d{1,3})\], *\d+\]"
_INDEXED_OBJECT = r"""\{\s*(['"]?)0\1\s*:\s*\d++(?:\s*,\s*\1\d+\1\s*:\s*\d++)++\s*,?\s*\}"""
_SEND_COMMAND = (
    r"(?i)(?P<before>\b(?:hex|dec)\s+)?(?<![\w.-])(?:system-exclusive|syx)\s+(?P<after>(?:hex|dec)\s+)?"
    r"(?!F0\b)(?P<data>(?:(?!dec\b)(?:0x)?[0-9A-F]{1,3}h?(?:\s+|$))++)(?P<end>dec\b)?"
)
_NEXT_COMMAND = r"(?i)[;&|#].*|hex|dec|syx|syf|system-exclusive|ch|channel|on|off|cc|pc|pp|cp|pb|raw|dev|[a-z]+-[a-z-]+"


def with_lists_rewritten(text: str) -> str:
    """Programs print a message without its F0 and F7, or with times or indexes among its bytes."""
    if "data" in text:
        text = re.sub(_MIDO_DATA, _mido_data, text)
    if "[[" in text:
        text = re.sub(_PORTMIDI_EVENT, _portmidi_event, text)
    return re.sub(_INDEXED_OBJECT, _indexed_object, text) if "{" in text else text


def _mido_data(found: re.Match[str]) -> str:
    if re.match(r"(?i)\s*(?:0xf0|240)\b", found[1]):
        return found[0]
    inside = re.sub(r",(\s*)$", r"\1", found[1])
    return f"sysex [240, {inside}{' ...' if found[2] else ''}{', ' if inside.strip() else ''}247]{found[2] or ''}"


def _portmidi_event(found: re.Match[str]) -> str:
    """Four bytes and a time. A real-time byte has an event to itself."""
    return f"[{found[1] if int(found[1]) >= 0xF8 else ', '.join(found.groups())}]"


def _indexed_object(found: re.Match[str]) -> str:
    """JSON has no byte arrays, so JavaScript writes one as an object with its indexes as keys."""
    key = r"""['"]?(\d{1,9})['"]?[ \t]*:"""
    indexes = map(int, re.findall(key, found[0]))
    return re.sub(key, "", found[0]) if all(later == earlier + 1 for earlier, later in pairwise(indexes)) else found[0]


def _send_commands(row: Row, found: re.Match[str]) -> None:
    """SendMIDI and ReceiveMIDI leave out F0 and F7. `hex` and `dec` set the base of all that follows."""
    messages, bases, passed = [], list[str](), 0
    for command in re.finditer(_SEND_COMMAND, row.text):
        words = command["data"].split()
        bases += re.findall(r"(?i)(?<!\S)(hex|dec)(?!\S)", row.text[passed : command.start("data")])
        following, passed = row.text[command.end() : command.end() + 80].split()[:1], command.start("data")
        if not bases and not re.search("(?i)[a-fhx]", command["data"]):
            row.fault = "nothing says whether these numbers are hex or decimal; put 'hex' before them"
        elif following and not command["end"] and not re.fullmatch(_NEXT_COMMAND, following[0]):
            row.fault = f"{following[0][:24]!r} is not a byte"
        # Without `hex`, a number is decimal unless it is marked.
        decimal = bases[-1].lower() == "dec" if bases else bool(re.search("(?i)[hx]", command["data"]))
        # ReceiveMIDI prints `hex` and `dec` as a pair, so a row with only the first is cut off.
        cut_off = (
            command["after"] and not command["end"] and "system-" in command[0] and "sendmidi" not in row.text[:200]
        )
        start, end = ("240", "247") if decimal else ("F0", "F7")
        messages.append(" ".join([start, *words, *([end] if not cut_off else [])]))
    if messages:
        row.text = " ".join(messages)


def _midicsv(row: Row, found: re.Match[str]) -> None:
    """Its length counts the bytes after the F0, which it leaves out."""
    opens = not found["packet"]
    row.text, row.length = ("240, " if opens else "") + found["data"], int(found["length"]) + opens


def _usbmon(row: Row, found: re.Match[str]) -> None:
    row.text = f"{found['endpoint']} = {found['data']}"
    data = hex_bytes(found["data"].replace(" ", "")) or b""
    if len(data) < int(found["length"]) and any(data) and usb_midi.are_packets(data):
        row.fault = "usbmon's text shows only the start of this transfer; capture with Wireshark"


def _payload(row: Row, found: re.Match[str]) -> None:
    parts = found.groupdict()
    row.text, row.length = parts.get("data", ""), int(parts.get("length", "0").replace(",", ""))


def _other_message(row: Row, found: re.Match[str]) -> None:
    row.text, row.other_message = "", True


_DIALECTS: list[tuple[str, Callable[[Row, re.Match[str]], None]]] = [
    # MIDI-OX
    (r"\s*[0-9A-F]{8}\s.{0,40}\bF0\s+Buffer:\s*(?P<length>\d{1,9}) Bytes.*", _payload),
    (r"\s*SYSX:(?P<data>.*)", _payload),
    (r"\s*[0-9A-F]{8}\s+(?:\d{1,2}|KEY|MOX|PLY)\s+(?:--|\d)\s+[89A-F][0-9A-F]\s(?!.*F7 ).*[g-z].*", _other_message),
    # MIDI Monitor
    (r"(?:.{0,200}?\s)??SysEx\s.{0,80}?\b(?P<length>\d[\d,]{0,9}) bytes\s+(?P<data>\$?F0(?!.*F7.*F0).*)", _payload),
    (rf"\s*(?:From|To) .{{0,200}}?\s{_KINDS}(?!.*F0.*F7).*", _other_message),
    # aseqdump
    (r"\s*\d+:\d+\s+System exclusive\s+(?P<data>.*)", _payload),
    (r"\s*\d+:\d+\s{2,}[A-Z][a-z]+\b(?!.*F[07] ?[0-9A-F]{2}|.*[0-9A-F]{2} ?F7).*", _other_message),
    # ReceiveMIDI and SendMIDI
    (r".{0,2000}?(?<![\w.-])(?:system-exclusive|syx)\s(?!.*\bF0\b).*", _send_commands),
    (r"\s*channel\s+\d+\s+[a-z]+-?[a-z]+\s(?!.*F0.*F7).*", _other_message),
    # midicsv
    (r"\s*\d+, *\d+, *System_exclusive(?P<packet>_packet)?, *(?P<length>\d{1,9}),? *(?P<data>.*)", _midicsv),
    (r"\s*\d+, *\d+, *[A-Z][a-z_]+_c,.*", _other_message),
    (r"\s*\d+, *\d+, *(?:[A-Z][a-z_]+_t|Tempo|\w+_signature|Sequencer_specific|Unknown_meta_event),.*", _payload),
    # Linux's usbmon
    (r"[0-9a-f]+ \d+ [SC] (?P<endpoint>[BI][io][\d:]+) -?[\d:]+ (?P<length>\d{1,9}) = (?P<data>[0-9a-f ]+)", _usbmon),
    (r"[0-9a-f]+ \d+ [SCE] [BICZ][io]:[\d:]+ .*", _payload),
]


@cache
def _dialects() -> list[tuple[re.Pattern[str], Callable[[Row, re.Match[str]], None]]]:
    return [(re.compile(pattern, re.IGNORECASE), read) for pattern, read in _DIALECTS]


def reduce_log_row(row: Row) -> None:
    # Bare hex is no log, and a short command need not compile the dialects for it.
    if re.search("[G-WYZg-wyz]", row.text[:3000]):
        for pattern, read in _dialects():
            if found := pattern.fullmatch(row.text):
                read(row, found)
                return
