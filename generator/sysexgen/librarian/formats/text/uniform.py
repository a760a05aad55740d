"""Reads at once a text that holds only whole messages, as plain hex or as the arrays of a program."""

import re
from itertools import islice

from ...entries import Contents, Entry
from ..stream import MAX_MESSAGES

# Lines of bytes with single spaces between them, or one unbroken run of hex digits.
_PLAIN = re.compile(r"[ \n]*+(?:[0-9A-Fa-f]{2}(?: [0-9A-Fa-f]{2})*+ ?(?:\n[ \n]*+|\Z))++|(?:[0-9A-Fa-f]{2})++\n?")
# `= {0xF0, 0x42, ...}`, also in square brackets.
_ARRAY = re.compile(r"= *+\n?[{\[]((?:[ \t\n]*+0x[0-9A-Fa-f]{2}(?:,|(?=[ \t\n]*+[}\]])))++)[ \t\n]*+[}\]]")
# What can stand between arrays: types, names, sizes, includes and plain comments.
_DECLARATION = re.compile(r"(?:[\w \t\n;:=<>]|\[\w*\]|#include ?[<\"][\w./]+[>\"]|//[\w \t.,]*\n)*+", re.ASCII)
_LIKE_BYTES = re.compile(r"(?i)f[07]|24[07]|\b[0-9a-f]{1,2}\W+[0-9a-f]{1,2}\b")
_OPENING = re.compile("[Ff]0")
_MESSAGE = re.compile(rb"\xf0[\x00-\x7f]++\xf7")


def read_uniform(text: str) -> Contents | None:
    """None for any other text. The word-by-word reader takes that, and would give the same result here, but slowly."""
    spans = [(0, len(text))] if _PLAIN.fullmatch(text) else _arrays_in(text)
    entries, line, counted = list[Entry](), 1, 0
    for start, stop in spans:
        data = bytes.fromhex(text[start:stop].replace("0x", "").replace(",", " "))
        messages = _MESSAGE.findall(data)
        openings = list(islice(_OPENING.finditer(text, start, stop), MAX_MESSAGES + 1))
        if sum(map(len, messages)) != len(data) or not len(messages) == len(openings) <= MAX_MESSAGES - len(entries):
            return None
        for message, opening in zip(messages, openings, strict=True):
            line, counted = line + text.count("\n", counted, opening.start()), opening.start()
            entries.append(Entry(data=message, place=f"line {line}"))
    return Contents(entries) if entries else None


def _arrays_in(text: str) -> list[tuple[int, int]]:
    """Where their bytes stand. There are none unless the text around them only declares them."""
    found = list(_ARRAY.finditer(text))
    starts, stops = [0, *(one.end() for one in found)], [*(one.start() for one in found), len(text)]
    around = (text[start:stop] for start, stop in zip(starts, stops, strict=True))
    is_clean = found and all(_DECLARATION.fullmatch(part) and not _LIKE_BYTES.search(part) for part in around)
    return [one.span(1) for one in found] if is_clean else []
