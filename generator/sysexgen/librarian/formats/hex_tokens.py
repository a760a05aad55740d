"""The words of a line of hex text, and the bytes that each can stand for."""

import codecs
import re
import warnings
from typing import Literal, NamedTuple

Notation = Literal["hex", "code", "decimal"]
"""How a message writes its F0: as `F0` or `F0h`, as `0xF0` or `$F0`, or as `240`."""

_TOKEN = re.compile(
    r"(?P<gap>[\s,'\"`\[\](){}<>|+*\u2018\u2019\u201c\u201d\u200b]*+)"
    r"(?P<word>\\x[0-9a-f]{2}|(?:&h|[$%#](?=[0-9a-f]{2}\b)|\$)?[^\W_]+|\.{2,}|//|--|\\$|\S)",
    re.IGNORECASE,
)
_PREFIXED = re.compile(r"(?:0x|\\x|&h|[$%#x])([0-9a-f]|(?:[0-9a-f]{2})+)u?", re.IGNORECASE)
_SUFFIXED = re.compile(r"0?([0-9a-f]{2})h|([0-9a-f]|(?:[0-9a-f]{2})+)h", re.IGNORECASE)
_GLUED = re.compile(r"(?:0x[0-9a-f]{2}){2,}|(?:[0-9a-f]{2}h){2,}", re.IGNORECASE)
_BARE = re.compile(r"[0-9a-f]|(?:[0-9a-f]{2})+", re.IGNORECASE)
_CAST = re.compile(
    r"\(\s*(?:unsigned char|byte|char|uint8_t|u8)\s*\)|\.toByte\(\)|\bbyte(?=\()|(?<=[0-9a-fA-F])_?u8\b|&nbsp;"
)
_BYTES_LITERAL = re.compile(r"\bb(['\"])((?:[^\\'\"]|\\.|(?!\1)['\"])*+)\1")
_MARKUP = re.compile(r"</?(?:b|i|br|code|pre|p|td|tr|span)\s?/?>|\[/?code\]", re.IGNORECASE)


class Token(NamedTuple):
    word: str
    gap: str
    """The spaces, commas, quotes and brackets before it."""


def tokens(line: str) -> list[Token]:
    line = _BYTES_LITERAL.sub(_literal_as_hex, _CAST.sub(" ", _MARKUP.sub(" ", line)))
    found, at = [], 0
    while token := _TOKEN.match(line, at):
        found.append(Token(token["word"], token["gap"]))
        at = token.end()
    return _without_binary_column(found)


def _literal_as_hex(literal: re.Match[str]) -> str:
    if "\\x" not in literal[2] or not literal[2].isascii():
        return literal[0]
    try:
        with warnings.catch_warnings(action="ignore"):
            return " ".join(f"0x{ord(character):02X}" for character in codecs.decode(literal[2], "unicode_escape"))
    except UnicodeDecodeError:
        return literal[0]


def _without_binary_column(found: list[Token]) -> list[Token]:
    """Manuals give a byte both ways, as in `F0  11110000`."""
    binary = [token for token in found if is_binary(token.word)]
    if not binary:
        return found
    others = [token for token in found if not is_binary(token.word)]
    in_hex = b"".join(hex_bytes(token.word) or b"?" for token in others[: len(binary)])
    return others if in_hex == bytes(int(token.word, 2) for token in binary) else found


def is_binary(word: str) -> bool:
    return len(word) == 8 and not word.strip("01")


def marked_hex(word: str) -> bytes | None:
    """The bytes of a word that says it is hex, such as `0x7F`, `$7F` or `7Fh`."""
    if _GLUED.fullmatch(word):
        return bytes.fromhex(word.lower().replace("0x", "").replace("h", ""))
    found = _PREFIXED.fullmatch(word) or _SUFFIXED.fullmatch(word)
    return bytes.fromhex(found[found.lastindex or 1].zfill(2)) if found else None


def hex_bytes(word: str) -> bytes | None:
    return bytes.fromhex(word.zfill(2)) if _BARE.fullmatch(word) else marked_hex(word)


def decimal_byte(word: str) -> bytes | None:
    return bytes([int(word)]) if re.fullmatch("[0-9]{1,3}", word) and int(word) < 256 else None


def opening(word: str) -> Notation | None:
    """The notation of a message that starts with this word, if it can start one."""
    if word == "240":
        return "decimal"
    if (hex_bytes(word) or b"")[:1] != b"\xf0":
        return "hex" if re.fullmatch(r"f0[0-9a-f]{7,}", word, re.IGNORECASE) else None
    return "code" if _PREFIXED.fullmatch(word) else "hex"


def bytes_in(word: str, notation: Notation, *, grouped: bool) -> bytes | str:
    """The bytes of a word inside a message, or why that is not clear."""
    if (marked := marked_hex(word)) is not None:
        return marked
    shown = repr(word[:24])
    if notation == "decimal":
        return decimal_byte(word) or f"{shown} is not a decimal byte"
    data = hex_bytes(word)
    if notation == "code" and re.fullmatch("[0-9]{2,3}", word) and int(word) > 9:
        return f"{shown} could be hex or decimal, since other bytes are marked as hex and it is not"
    if data is None or (is_binary(word) and not grouped):
        odd = len(word) > 3 and re.fullmatch("[0-9a-fA-F]+", word) and len(word) % 2
        return f"{shown} has an odd number of hex digits" if odd else f"{shown} is not a byte"
    return data
