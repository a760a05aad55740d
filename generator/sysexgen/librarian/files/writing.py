"""Writes messages in the format that a file name asks for."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ...common.base_error import SysexgenError
from ...common.files import write_atomically
from ...runtime.errors import either
from ..documents.document_writer import json_document, yaml_document
from ..entries import Entry
from ..formats.midi_file import write_midi_file
from ..packages.codecs import Codecs
from ..packages.interfaces import facts_of
from .bank_files import as_file, as_messages

BYTE_FORMS = {"FF": "{:02X}", "ff": "{:02x}", "FFh": "{:02X}h", "0xFF": "0x{:02X}", "$FF": "${:02X}", "255": "{:d}"}

_PART = 1 << 16
COMMON_FORMATS = {
    ".syx": "syx",
    ".sysex": "syx",
    ".bin": "syx",
    "": "syx",
    ".mid": "midi",
    ".midi": "midi",
    ".txt": "hex",
    ".hex": "hex",
    ".yaml": "yaml",
    ".yml": "yaml",
    ".json": "json",
}


@cache
def _byte_texts(form: str) -> list[str]:
    return [BYTE_FORMS[form].format(byte) for byte in range(256)]


class HexStyle(NamedTuple):
    form: str = "FF"
    delimiter: str = " "

    def line(self, data: bytes) -> str:
        # In parts, since a list of the texts of all bytes takes many times the size of a long message.
        text_of = _byte_texts(self.form).__getitem__
        parts = (self.delimiter.join(map(text_of, data[at : at + _PART])) for at in range(0, len(data), _PART))
        return self.delimiter.join(parts) + "\n"


def write(path: str | os.PathLike[str], messages: Iterable[Any], *, packages: Iterable[ModuleType] = ()) -> list[str]:
    """Write messages, entries or the bytes of messages, all at once or not at all.

    The name picks the format: .syx, .mid, .txt, .yaml, .json or a device's own. Returns remarks on what had no place in
    it. Raises `SysexgenError`, or the `EncodeError` of a message.
    """
    codecs, remarks = Codecs(packages), list[str]()
    entries = [as_entry(message, codecs) for message in messages]
    write_atomically(Path(path), render(kind_of(Path(path), codecs), entries, remarks))
    return remarks


def as_entry(message: Any, codecs: Codecs) -> Entry:
    """An entry whose bytes are those of its message as it is now."""
    if isinstance(message, Entry):
        if message.message is None:
            return message
        return Entry(data=message.message.encode(), place=message.place, message=message.message)
    if hasattr(message, "DEVICE") and hasattr(message, "NAME"):
        return Entry(data=message.encode(), message=message)
    if not isinstance(message, bytes | bytearray | memoryview | list) and not hasattr(message, "bytes"):
        raise SysexgenError(f"a {type(message).__name__} is not a message")
    entry = Entry(data=bytes(message.bytes() if hasattr(message, "bytes") else message))
    codecs.decode(entry)
    if entry.error:
        raise SysexgenError(entry.error)
    return entry


def kind_of(path: Path, codecs: Codecs) -> Any:
    """The name of a common format, or the class of a device's own."""
    extension = path.suffix.lower()
    if extension in COMMON_FORMATS:
        return COMMON_FORMATS[extension]
    own = {file.extension: codecs.message_class(device, file.name) for device, file in codecs.files()}
    if extension not in own:
        known = either([".syx", ".mid", ".txt", ".yaml", ".json", *own])
        raise SysexgenError(f"cannot tell a format from the name {path}; end it in {known}")
    return own[extension]


def render(kind: Any, entries: list[Entry], remarks: list[str], style: HexStyle | None = None) -> bytes:
    if not isinstance(kind, str):
        return as_file(kind, entries, remarks)
    if kind in ("yaml", "json"):
        return "".join((yaml_document if kind == "yaml" else json_document)(entries)).encode()
    messages = as_messages(entries, remarks)
    if kind == "hex":
        return "".join((style or HexStyle()).line(entry.data) for entry in messages).encode()
    if kind == "syx":
        return b"".join(entry.data for entry in messages)
    return write_midi_file(
        (sendable(entry), facts_of(entry.message).pause_ms if entry.message else 0) for entry in messages
    )


def sendable(entry: Entry) -> bytes:
    if entry.error:
        raise SysexgenError(f"a damaged message cannot be sent or go into a MIDI file: {entry.error}")
    return entry.data
