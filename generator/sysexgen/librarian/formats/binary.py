"""Binary files: takes off known wrappers, and tells MIDI from other data."""

from ...common.errors import SysexgenError
from ..entries import Contents
from .midi_file import read_midi_file
from .stream import Scanner

_OTHER_KINDS = {
    b"PK\x03\x04": "a ZIP archive; unpack it first",
    b"\x1f\x8b": "a gzip archive; unpack it first",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x7fELF": "a program",
    b"RIFF": "a RIFF file such as a recording",
}
_MACBINARY_HEADER = 128


def read_binary(data: bytes) -> Contents:
    start, stop, wrapper = _unwrapped(data)
    if data.startswith(b"MThd", start):
        contents = read_midi_file(data, start, stop)
    else:
        for mark, kind in _OTHER_KINDS.items():
            if data.startswith(mark, start):
                raise SysexgenError(f"this is not MIDI data, but {kind}")
        scanner = Scanner()
        scanner.scan(data, start=start, stop=stop)
        contents = scanner.contents()
        _refuse_chance_messages(contents, scanner.skipped_bytes)
    if wrapper:
        after = f" and {len(data) - stop} bytes after the data" if stop < len(data) else ""
        contents.remarks.insert(0, f"skipped a {wrapper} header of {start} bytes{after}")
    return contents


def _unwrapped(data: bytes) -> tuple[int, int, str]:
    fork = int.from_bytes(data[83:87])
    macbinary = len(data) > _MACBINARY_HEADER and data[0] == data[74] == data[82] == 0 and 0 < data[1] < 64 and fork
    if macbinary and (data.startswith((b"\xf0", b"MThd"), _MACBINARY_HEADER) or 0 <= len(data) - 128 - fork < 128):
        stop = min(_MACBINARY_HEADER + fork, len(data))
        # Some tools state too short a length, which must not cost a message.
        return _MACBINARY_HEADER, len(data) if b"\xf7" in data[stop:] and not any(data[87:91]) else stop, "MacBinary"
    if data.startswith(b"RIFF") and data.startswith(b"RMIDdata", 8):
        return 20, min(20 + int.from_bytes(data[16:20], "little"), len(data)), "RIFF"
    return 0, len(data), ""


def _refuse_chance_messages(contents: Contents, skipped_bytes: int) -> None:
    """Any binary file holds F0 here and there. In MIDI data, the messages are whole or make up the file."""
    whole = [entry for entry in contents.entries if not entry.error and len(entry.data) > 4]
    broken = len(contents.entries) - len(whole)
    if broken > len(whole) and skipped_bytes > sum(len(entry.data) for entry in whole) + 16:
        longest_start = max(
            len(entry.data.split(b"\xf7")[0][1:]) * entry.data[1:-1].isascii() for entry in contents.entries
        )
        if longest_start < skipped_bytes / 4:
            raise SysexgenError("this is not MIDI data")
