"""Builds and changes messages from `path=value` pairs."""

import re
from typing import Any

from ..common.errors import SysexgenError
from .codecs import runtime_of
from .entries import Entry

Assignments = list[tuple[str, str]]


def edited(cls: Any, message: Any, assignments: Assignments) -> Any:
    """A changed copy of the message, or with None a new one."""
    pairs = [(full_path(cls, path) or path, value) for path, value in assignments]
    paths = [path for path, _ in pairs]
    if twice := next((path for path in paths if paths.count(path) > 1), None):
        raise SysexgenError(f"{twice} is given twice")
    try:
        result = runtime_of(cls, "editing").edited(cls._LAYOUT, message, pairs)
        result.encode()
    except runtime_of(cls, "errors").EncodeError as error:
        raise SysexgenError(str(error)) from None
    return result


def full_path(cls: Any, path: str) -> str | None:
    """The path from the message down. The name of its one record may be left out, as in `amp.gain`."""
    first, fields = re.split(r"[.\[]", path)[0], cls._LAYOUT.fields
    if first in fields:
        return path
    holders = [name for name, item in fields.items() if hasattr(item, "layout") and first in item.layout.fields]
    return f"{holders[0]}.{path}" if len(holders) == 1 else None


def spliced(original: bytes, entries: list[Entry], changed: set[int]) -> bytes | None:
    """The file with only the changed messages replaced, or None if it is no plain run of bytes."""
    parts, at = [], 0
    for index, entry in enumerate(entries):
        if entry._span is None:
            return None
        start, stop = entry._span
        if index in changed:
            old = original[start:stop]
            if len(old.translate(None, bytes(range(0xF8, 0x100)))) != len(entry.data):
                return None
            new = iter(entry.data)
            parts += [original[at:start], bytes(byte if byte >= 0xF8 else next(new) for byte in old)]
            at = stop
    return b"".join([*parts, original[at:]])
