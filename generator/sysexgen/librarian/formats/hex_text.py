"""Messages in text, as people paste them. What is not clear becomes a damaged entry with its line."""

import re
from bisect import bisect_right

from ..entries import Contents, Entry
from .hex_dumps import HexDump, MissingRowsError
from .hex_logs import log_row
from .hex_tokens import Notation, Token, bytes_in, decimal_byte, hex_bytes, opening, tokens
from .stream import Scanner

_PLAIN_LINE = re.compile(r"[ \t]*+[0-9A-Fa-f]{2}(?:[ \t]++[0-9A-Fa-f]{2})*+[ \t]*+")
_COMMENT_LINE = re.compile(r"\s*(?://|#(?!define\b|[Ff]0\b)|;(?!;*\s*[Ff]0;|;*[{\"]))")
_COMMENT_MARKS = ("//", "#", ";", "--", "%", "!")
_SEPARATORS = ("-", ":", ".", ";", "/", "_")
_ELLIPSIS = re.compile(r"\.{2,}|\u2026")
_TERMINAL_COLOURS = re.compile(r"\x1b\[[0-9;]{0,20}m")


def read_hex_text(text: str) -> Contents:
    reader = _Reader()
    for number, line in enumerate(_without_block_comments(_TERMINAL_COLOURS.sub("", text)).split("\n"), 1):
        reader.read_line(number, line)
    return reader.finish()


def _without_block_comments(text: str) -> str:
    parts, at = [], 0
    while (start := text.find("/*", at)) >= 0 and (end := text.find("*/", start + 2)) >= 0:
        # Not the /* of a file name such as dumps/*.syx.
        comment = not text[max(start - 1, 0) : start].isalpha() or text[start + 2 : start + 3] != "."
        parts += [text[at:start], " " + "\n" * text.count("\n", start, end)] if comment else [text[at : start + 2]]
        at = end + 2 if comment else start + 2
    return "".join([*parts, text[at:]])


class _Reader:
    def __init__(self) -> None:
        self._scanner, self._dump = Scanner(), HexDump()
        self._stream = bytearray()
        self._starts: list[int] = []
        self._lines: list[int] = []
        self._lengths: dict[int, int] = {}
        self._line = 0
        self._opened: int | None = None
        """Where in the stream the unfinished message starts."""
        self._notation: Notation = "hex"
        self._grouped = False
        self._separator = ""
        self._stated_length: int | None = None
        self._giving_up = False
        """After a fault, the rest of that message is passed over."""

    def read_line(self, number: int, line: str) -> None:
        self._line = number
        if (self._opened is None or self._notation == "hex") and not self._giving_up and _PLAIN_LINE.fullmatch(line):
            data = bytes.fromhex(line)
            if not data.startswith(bytes(range(8))) or self._opened is not None:
                self._add_row(data)
        elif row := log_row(line):
            self._stated_length = row.length or self._stated_length
            if row.other_message:
                self._scanner.skip_channel_messages(1, f"line {number}")
            self._read_words(tokens(row.text))
            if row.fault:
                self._fail(row.fault)
        elif _COMMENT_LINE.match(line):
            if re.search(r"F0.*F7", line[:2000], re.IGNORECASE):
                self._scanner.remark(f"skipped line {number}, which is a comment")
        elif not self._read_dump_row(line):
            self._read_words(tokens(line))

    def finish(self) -> Contents:
        self._scan()
        return self._scanner.contents()

    def _read_dump_row(self, line: str) -> bool:
        try:
            data = self._dump.read(line, inside_message=self._opened is not None)
        except MissingRowsError as missing:
            self._fail("the offset shows that rows are missing")
            data = missing.data
        if data and self._giving_up:
            next_start = data.find(b"\xf0")
            data, self._giving_up = (b"", True) if next_start < 0 else (data[next_start:], False)
        if data:
            self._add_row(data)
        return data is not None

    def _add_row(self, data: bytes) -> None:
        if b"\xf0" in data:
            self._notation, self._grouped, self._separator = "hex", False, ""
        self._add(data)

    def _add(self, data: bytes) -> None:
        if self._lines[-1:] != [self._line]:
            self._starts.append(len(self._stream))
            self._lines.append(self._line)
        start, end = data.rfind(b"\xf0"), data.rfind(b"\xf7")
        if start >= 0 and self._stated_length:
            self._lengths[len(self._stream) + start], self._stated_length = self._stated_length, None
        if start != end:
            self._opened = len(self._stream) + start if start > end else None
        self._stream += data

    def _read_words(self, words: list[Token]) -> None:
        stray: list[str] = []
        after_message = False
        for index, token in enumerate(words):
            word = token.word
            if self._opened is not None and not opening(word):
                if self._ends_line(words, index):
                    return
                self._read_inside(words, index)
                after_message = True
            elif (word == "//" and words[index - 1].word != ":") or (
                word in ("#", ";") and (after_message or token.gap) and self._is_comment(words, index)
            ):
                return
            elif (notation := opening(word)) and (self._opened is not None or not _is_mention(words, index, notation)):
                self._open(words, index, notation)
            else:
                stray = self._read_outside(word, stray)
        if len(stray) > 1 and len(stray) == len(words) and not self._giving_up:
            self._add(b"".join(hex_bytes(word) or b"" for word in stray if not opening(word)))

    def _is_comment(self, words: list[Token], index: int) -> bool:
        """A `;` also ends a statement or separates cells, and a `#` also numbers a title."""
        following = words[index + 1] if index + 1 < len(words) else Token("", " ")
        return (
            bool(following.gap)
            if words[index].word == "#"
            else bool(words[index].gap.isspace() and self._separator != ";")
        )

    def _open(self, words: list[Token], index: int, notation: Notation) -> None:
        data = b"\xf0" if notation == "decimal" else bytes_in(words[index].word, notation, grouped=True)
        after = words[index + 1].word if index + 2 < len(words) else ""
        self._notation, self._grouped, self._giving_up = notation, len(data) > 1, False
        self._separator = (
            after
            if after in _SEPARATORS and (hex_bytes(words[index + 2].word) or decimal_byte(words[index + 2].word))
            else ""
        )
        self._add(b"\xf0" if isinstance(data, str) else data)
        if isinstance(data, str):
            self._fail(data)

    def _ends_line(self, words: list[Token], index: int) -> bool:
        """Whether a comment, or the description column of a table, starts here."""
        word, gap = words[index]
        if word in _COMMENT_MARKS and word != self._separator:
            return not (word == ";" and not gap and index + 1 < len(words) and not words[index + 1].gap)
        if word in ("-", "=", ":") and word != self._separator and index + 1 < len(words):
            word, gap = words[index + 1].word, "  "
        apart = index > 0 and ("\t" in gap or "  " in gap or "|" in gap)
        prose = word.isalpha() and len(word) > 2 and not hex_bytes(word)
        return apart and prose and not any(hex_bytes(later.word) == b"\xf7" for later in words[index : index + 200])

    def _read_inside(self, words: list[Token], index: int) -> None:
        word = words[index].word
        if word == self._separator or (word in ("\\", "_") and index == len(words) - 1):
            return
        data = bytes_in(word, self._notation, grouped=self._grouped)
        if isinstance(data, bytes):
            self._add(data)
        else:
            self._fail("an ellipsis stands for bytes that are left out" if _ELLIPSIS.fullmatch(word) else data)

    def _read_outside(self, word: str, stray: list[str]) -> list[str]:
        """Returns the bytes seen in a row so far. Ending in F7, they are a message that lost its start."""
        data = decimal_byte(word) if word == "247" else hex_bytes(word) or decimal_byte(word)
        if data is None:
            return stray if word in _SEPARATORS else []
        if data[-1] != 0xF7:
            return [*stray, word] if len(stray) < 64 else stray
        if not self._giving_up and (len(stray) > 1 or len(data) > 4):
            read = decimal_byte if word == "247" else hex_bytes
            lost = b"".join(read(earlier) or b"" for earlier in stray) + data
            self._scan()
            cause = f"bytes end with F7 but do not start with F0, at line {self._line}"
            self._scanner.add(Entry(data=lost, place=f"line {self._line}", error=cause))
        self._giving_up = False
        return []

    def _fail(self, cause: str) -> None:
        was_open = self._opened is not None
        self._scan()
        if not was_open:
            self._scanner.add(Entry(data=b"", place=f"line {self._line}"))
        entry = self._scanner.entries[-1]
        started = "" if entry.place == f"line {self._line}" else f", in the message that starts at {entry.place}"
        entry.error, self._giving_up = f"{cause}, at line {self._line}{started}", True

    def _scan(self) -> None:
        first = len(self._scanner.entries)
        self._scanner.scan(
            bytes(self._stream), lambda offset: f"line {self._lines[bisect_right(self._starts, offset) - 1]}"
        )
        for entry in self._scanner.entries[first:]:
            stated = self._lengths.get(entry._span[0]) if entry._span else None
            if stated and len(entry.data) not in (stated, stated + 2) and not entry.error:
                entry.error = f"the log says {stated} bytes but shows {len(entry.data)}, at {entry.place}"
            entry._span = None
        self._stream, self._starts, self._lines, self._lengths, self._opened = bytearray(), [], [], {}, None


def _is_mention(words: list[Token], index: int, notation: Notation) -> bool:
    """Whether an F0 is only talked about, as in "from F0 to F7" or "240 bytes"."""
    if len(words[index].word) > 5:
        return False
    after = [token for token in words[index + 1 : index + 6] if token.word not in _SEPARATORS][:2]
    read = decimal_byte if notation == "decimal" else hex_bytes
    data = [
        read(token.word) or (hex_bytes(token.word) and len(token.word) > 2 and token.word[0] in "0$") for token in after
    ]
    if not after or after[0].word in _COMMENT_MARKS:
        return (
            index > 0 and words[index - 1].word not in ("=", ":") and notation != "code" and words[index].gap.isspace()
        )
    if data[0]:
        return index > 0 and data[0] in (b"\xf7",)
    table_row = index == 0 and notation != "decimal" and after[0].gap != " "
    return not table_row and (notation == "decimal" or len(data) < 2 or not data[1] or data[1] == b"\xf7")
