"""The words of a line, and the bytes that each can stand for."""

import re
from typing import Literal, NamedTuple

WORD = re.compile(r"\\x[0-9a-f]{2}|(?:&h|[$%#](?=[0-9a-f]{2}\b)|\$)?[^\W_]+", re.IGNORECASE)

_PREFIXED = re.compile(r"(0x|\\x|&h|[$%#x])([0-9a-f]|(?:[0-9a-f]{2})++)u?", re.IGNORECASE)
_SUFFIXED = re.compile(r"0?([0-9a-f]{2})h|([0-9a-f]|(?:[0-9a-f]{2})++)h", re.IGNORECASE)
_GLUED = re.compile(r"(?:0x[0-9a-f]{2}){2,}+|(?:[0-9a-f]{2}h){2,}+", re.IGNORECASE)
_BARE = re.compile(r"[0-9a-f]|(?:[0-9a-f]{2})++", re.IGNORECASE)
_BINARY = re.compile(r"0[bB]([01]{1,8})|B([01]{7,8})")


class Notation(NamedTuple):
    """How a message writes its F0, which says how its other words are meant.

    Attributes:
        kind: `hex` is F0 or F0h, `code` is 0xF0, $F0 and the like, `decimal` is 240, and `signed` is -16.
        mark: The prefix or suffix that says hex.
        grouped: Whether the first word holds several bytes.
        upper: Whether it is in capitals.
    """

    kind: Literal["hex", "code", "decimal", "signed"]
    mark: str = ""
    grouped: bool = False
    upper: bool = False


def hex_bytes(word: str) -> bytes | None:
    """The bytes of `7F`, `0x7F`, `$7F`, `7Fh` and the like."""
    if _BARE.fullmatch(word):
        return bytes.fromhex(word.zfill(2))
    if _GLUED.fullmatch(word):
        return bytes.fromhex(word.lower().replace("0x", "").replace("h", ""))
    found = _PREFIXED.fullmatch(word) or _SUFFIXED.fullmatch(word)
    return bytes.fromhex(found[found.lastindex or 1].zfill(2)) if found else None


def decimal_byte(word: str) -> bytes | None:
    return bytes([int(word)]) if len(word) <= 3 and word.isascii() and word.isdigit() and int(word) < 256 else None


def is_bits(word: str) -> bool:
    return len(word) == 8 and not word.strip("01")


def is_prose(word: str) -> bool:
    return word.isalpha() and len(word) > 2 and not hex_bytes(word)


def notation_of(word: str) -> Notation:
    """The notation that a word of hex shows."""
    prefixed = _PREFIXED.match(word)
    mark = prefixed[1].lower() if prefixed else "h" if word[-1] in "hH" else ""
    return Notation("code" if prefixed else "hex", mark, len(hex_bytes(word) or b"") > 1, "F0" in word)


def opening(word: str, before: str = "") -> Notation | None:
    """The notation of a message that starts with this word, if it can start one. `before` is the character before."""
    if word == "240":
        return Notation("decimal")
    if word == "16" and before == "-":
        return Notation("signed")
    if word == "0b11110000":
        return Notation("code", "0x")
    if "f0" not in word[:4].lower():
        return None
    # Hex that lost a digit opens a message too, so that it is reported.
    if (hex_bytes(word) or b"")[:1] == b"\xf0" or re.fullmatch(r"f0[0-9a-f]{7,}", word, re.IGNORECASE):
        return notation_of(word)
    return None


def bytes_in(word: str, notation: Notation) -> bytes | str:
    """The bytes of a word inside a message, or why that is not clear."""
    shown = repr(word[:24])
    if (binary := _BINARY.fullmatch(word)) and (notation.kind != "hex" or (len(word) > 8 and not notation.grouped)):
        return bytes([int(binary[1] or binary[2], 2)])
    data, decimal = hex_bytes(word), notation.kind in ("decimal", "signed")
    if data is not None and not _BARE.fullmatch(word):
        return data if _is_marked_byte(word, data, notation) else f"{shown} is not a byte"
    if decimal:
        return decimal_byte(word) or f"{shown} is not a decimal byte"
    if notation.kind == "code" and re.fullmatch("[0-9]{2,3}", word) and int(word) > 9:
        return f"{shown} could be hex or decimal, since other bytes are marked as hex and it is not"
    if data is None:
        odd = len(word) > 3 and re.fullmatch("[0-9a-fA-F]+", word) and len(word) % 2
        return f"{shown} has an odd number of hex digits" if odd else f"{shown} is not a byte"
    return data if _is_bare_byte(word, data, notation) else f"{shown} is not a byte"


def _is_marked_byte(word: str, data: bytes, notation: Notation) -> bool:
    """`$1` can be a variable, `#12` a number and `Ch` a word, unless the message marks its bytes that way."""
    mark = notation_of(word).mark
    if mark == "h":
        return notation.mark == "h" or len(word) > 2
    whole_number = len(data) > 1 and not notation.grouped and not _GLUED.fullmatch(word)
    return mark in ("0x", notation.mark) and not (whole_number and notation.kind != "hex")


def _is_bare_byte(word: str, data: bytes, notation: Notation) -> bool:
    if notation.mark == "\\x" or (notation.kind == "code" and (len(data) > 1 or (len(word) == 1 and word.isalpha()))):
        return False
    if not notation.grouped and (is_bits(word) or re.fullmatch("0[bd][0-9]{2,}", word)):
        return False
    # Manuals write what the reader is to fill in with small letters.
    return not (notation.upper and word.isalpha() and word.islower() and (len(word) == 1 or data[0] > 0xF7))
