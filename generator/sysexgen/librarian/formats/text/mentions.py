"""Tells the start of a damaged message from an F0 or 240 that is only talked about, or is a note, a time or a count."""

import re
from collections.abc import Callable

from .byte_rows import Row
from .gaps import is_wide
from .message import Message, Start
from .numerals import WORD, hex_bytes, opening

_NOTE_WORDS = r"(?i)note|\bkey|pitch|\bvel|aftertouch|pressure|\bo(?:n|ff)\b"
_LIST_OPENERS = ("[", "(", "{")


def is_mention(message: Message, start: Start, rows: list[Row], lines_are_numbered: Callable[[], bool]) -> bool:
    """`message` is what could be read from `start`."""
    text = rows[start.row].text
    word = WORD.search(text, start.at)
    assert word
    before, after = text[max(start.at - 200, 0) : start.at], text[word.end() : word.end() + 300]
    if start.notation.kind in ("decimal", "signed"):
        return _is_plain_number(message, before, after, lines_are_numbered)
    data = message.bytes.data
    if start.notation.grouped or not data:
        return bool(data) and data[0] != 0xF0 and not message.whole
    if message.whole and data.count(0xF0) == 1:
        return len(data) == 2 and (bool(WORD.search(before)) or message.row > start.row)
    named_note = not start.notation.mark and re.search(_NOTE_WORDS, before + after) and "f7" not in after.lower()
    ends_sentence = start.notation.kind == "hex" and re.search(r"[A-Za-z] $", before) and not WORD.search(after)
    if (len(data) <= 3 and named_note) or ends_sentence:
        return True
    following = WORD.search(rows[start.row + 1].text) if start.row + 1 < len(rows) else None
    row_of_table = following is not None and len(hex_bytes(following[0]) or b"") == 1 and not opening(following[0])
    return len(data) == 1 and _stands_alone(before, after, in_code=start.notation.kind == "code", table=row_of_table)


def _stands_alone(before: str, after: str, *, in_code: bool, table: bool) -> bool:
    """Whether an F0 that no byte follows is more likely a word than the start of a message."""
    first, words = not re.search("[A-Za-z]", before), WORD.findall(after)[:2]
    if not words:
        return not first and (in_code or not before.rstrip().endswith(("=", ":")))
    if after.startswith(",") and (first or before.rstrip().endswith(_LIST_OPENERS)):
        return False
    if first and (table or is_wide(after.partition(words[0])[0])):
        return False
    return len(words) < 2 or len(words[1]) < 2 or hex_bytes(words[1]) in (None, b"\xf7")


def _is_plain_number(message: Message, before: str, after: str, lines_are_numbered: Callable[[], bool]) -> bool:
    size, following = len(message.bytes.data), WORD.search(after)
    if re.search(r"\d[.-]$", before) or (following and opening(following[0])):
        return True
    if message.whole and message.bytes.data[1] < 0x80:
        return False
    if message.whole:
        return size < 3 or (not WORD.search(before) and lines_are_numbered())
    if before.rstrip().endswith(_LIST_OPENERS) and after.startswith(","):
        return size < 2 and "247" not in after
    if re.match(r":\s", after) or re.search(r"\d:$", before):
        return True
    if re.search(r"(?<![\d.:])(?:247|-9)\b", after):
        return size < 2 and not after.startswith(",")
    hex_follows = re.match(r"(?i)\s+(?:\d+\s+)*(?:[0-9][a-f]|[a-f][0-9a-f])\b", after)
    goes_on_below = size > 1 and following is None
    return (size < 3 and not goes_on_below) or bool(hex_follows) or (not WORD.search(before) and lines_are_numbered())
