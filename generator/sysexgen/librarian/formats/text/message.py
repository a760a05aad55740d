"""Reads one message from its F0 to its F7. A word or sign that is left over makes it damaged."""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache

from .. import usb_midi
from .byte_rows import Bytes, LeftOverError, Row
from .cleanup import without_bit_column
from .edges import Edges, Word
from .gaps import Gaps, check_nothing_left_out
from .margins import Margin
from .numerals import WORD, Notation, bytes_in, hex_bytes, opening
from .viewers import MAX_REPEATED_BYTES

_CHARACTER = re.compile(r"([\s,]*)'([ -&(-\[\]-~])'")
_COMMENT_LINE = re.compile(r"\s*(?://|#(?!define\b|[Ff]0\b)|;(?!;*\s*[Ff]0;|;*[{\"]))")
_RULED_LINE = re.compile(r"\s*(?:-{3,}|={3,})\s*")
_DIRECTIVE = re.compile(r"\s*#(?:if|ifdef|ifndef|elif|else|endif|include)\b")


def is_comment(line: str) -> bool:
    return bool(_COMMENT_LINE.match(line))


@dataclass(slots=True)
class Start:
    """Where a message starts, and what stands before the bytes on that line.

    Attributes:
        in_packets: Read USB-MIDI packets, from the header of the first to the padding of the last.
        may_repeat: How many bytes repetitions such as `00*8` may add.
    """

    row: int
    at: int
    notation: Notation
    margin: str
    in_packets: bool = False
    may_repeat: int = MAX_REPEATED_BYTES


@dataclass(slots=True)
class Message:
    """What was read, up to `at` in `row`, whose bytes start after `margin`. Without a `fault`, it may be cut off."""

    row: int
    at: int
    margin: str
    bytes: Bytes = field(default_factory=Bytes)
    closed: bool = False
    fault: str = ""
    separator: str = ""
    stated_length: int = 0
    repeated: int = 0

    @property
    def whole(self) -> bool:
        return self.closed and not self.fault


def read_message(rows: list[Row], start: Start) -> Message:
    margin = start.margin
    while (message := (reader := _Reader(rows, start, margin)).read()) is None:
        assert reader.margin
        margin = reader.margin.without_stray_bytes
    return message


class _Reader:
    def __init__(self, rows: list[Row], start: Start, margin: str) -> None:
        self.margin: Margin | None = None
        self._rows, self._start, self._notation = rows, start, start.notation
        self._message = Message(start.row, start.at, margin)
        self._data = self._message.bytes.data
        self._text, self._line = rows[start.row].text, rows[start.row].line
        self._gaps = Gaps(start.notation, self._text[max(start.at - 2000, 0) : start.at])
        self._edges = Edges(start.notation)
        self._gap = ""
        """What has stood since the last byte on earlier rows."""
        self._words: list[Word] = []
        self._after_repetition = False
        self._each_in_brackets = bool(re.match(r"\w+[)\]}]", self._text[start.at : start.at + 8]))

    def read(self) -> Message | None:
        """None if the margin ends in a stray byte, and the message must be read again without it."""
        message = self._message
        try:
            while self._read_row() and self._next_row():
                pass
            self._edges.check_all_rows(self._gaps.separator)
        except LeftOverError as error:
            message.fault = str(error)
        fault = self.margin.fault(len(self._data)) if self.margin else ""
        message.fault, message.separator = message.fault or fault or "", self._gaps.separator or ""
        return None if fault is None else message

    def _next_row(self) -> bool:
        message, stated = self._message, 0
        self.margin = self.margin or Margin(message.margin, self._gaps.separator, self._line)
        for index in range(message.row + 1, len(self._rows)):
            row = self._rows[index]
            stated += row.length
            if row.dump is not None:
                break
            if row.fault or row.text.lstrip()[:1].isalnum() or self._has_content(row.text):
                if self._opens_another(row.text, self.margin):
                    break
                message.row, message.at = index, 0
                if _DIRECTIVE.match(row.text):
                    raise LeftOverError("the preprocessor decides which of these bytes count")
                at = message.at = self.margin.take(row.text, row.line, len(self._data))
                message.margin, rest = row.text[:at], row.text[at:]
                message.stated_length += stated
                self._text = message.margin + (rest if self._notation.grouped else without_bit_column(rest))
                self._line, self._gap = row.line, self._gap + "\n"
                return True
        message.at = len(self._text)
        return False

    def _opens_another(self, text: str, margin: Margin) -> bool:
        word = WORD.search(text, margin.end_in(text))
        return word is not None and self._is_opening(word)

    def _has_content(self, text: str) -> bool:
        if _DIRECTIVE.match(text) or (self._notation.mark == "#" and re.match(r"\s*#\w\w\b", text)):
            return True
        return bool(text.strip()) and not _RULED_LINE.fullmatch(text) and not is_comment(text)

    def _is_opening(self, word: re.Match[str]) -> bool:
        found = opening(word[0], word.string[word.start() - 1 : word.start()])
        signed_or_other = found is not None and (found.kind != "signed" or self._notation.kind == "signed")
        return signed_or_other and bool(self._data) and not self._start.in_packets

    def _read_row(self) -> bool:
        """Whether the message goes on in the next row."""
        message, text, self._words = self._message, self._text, []
        if fault := self._rows[message.row].fault:
            raise LeftOverError(fault)
        if self._read_plain_row():
            return True
        while not message.closed:
            if self._read_character():
                continue
            word = WORD.search(text, message.at)
            gap = text[message.at : word.start() if word else len(text)]
            end = self._end_of_bytes(gap, word)
            if word is None or end is not None:
                self._gap += re.sub(r"[\\_]\s*$", "", gap[:end])
                self._check_edges(described=word is not None)
                check_nothing_left_out(self._gap)
                return True
            if self._is_opening(word):
                return False
            self._read_word(word, gap)
        self._check_edges(described=True)
        return False

    def _read_plain_row(self) -> bool:
        """Most rows of a long message hold nothing but data bytes with the usual separator, and are read at once."""
        mark, separator = self._notation.mark, self._gaps.separator or " "
        usual = mark in ("", "0x") and separator in (" ", ",", ", ") and not self._gaps.sign()
        if not usual or self._notation.kind not in ("hex", "code") or self._start.in_packets or len(self._data) < 2:
            return False
        row = _row_pattern(separator, mark).fullmatch(self._text, self._message.at)
        if row is None or self._gap.strip(", \n"):
            return False
        digits = " " + row[1].replace(separator + mark, " ")
        self._edges.note_plain_row(digits)
        self._add(bytes.fromhex(digits), row.end())
        return True

    def _check_edges(self, *, described: bool) -> None:
        if self._notation.kind == "hex":
            self._edges.padded &= not self._start.in_packets  # A header is often written with one digit.
            first = self._message.row == self._start.row
            self._edges.check_row(self._words, self._gaps.separator, first=first, described=described)

    def _end_of_bytes(self, gap: str, word: re.Match[str] | None) -> int | None:
        """Where in the gap a comment or a description starts, if one does."""
        if not self._data or gap in (" ", ", "):
            return None
        rest = self._text[word.start() : word.start() + 1000] if word else ""
        byte_follows = word is not None and bool(self._words) and isinstance(bytes_in(word[0], self._notation), bytes)
        comment = self._gaps.comment_start(gap, rest, self._gaps.sign(gap * byte_follows))
        if comment is None and word and self._words and self._gaps.starts_description(gap, word[0], rest):
            return 0
        return comment

    def _read_character(self) -> bool:
        """In a program, 'A' is the code of that character."""
        in_program = self._data and self._notation.kind != "hex" and not self._gaps.quoted
        if found := _CHARACTER.match(self._text, self._message.at) if in_program else None:
            self._gaps.check(self._gap + found[1], found[0], len(self._data), after_list=False)
            self._add(found[2].encode(), found.end())
        return found is not None

    def _read_word(self, word: re.Match[str], gap: str) -> None:
        negative = self._notation.kind == "signed" and gap.endswith("-")
        whole_gap = self._gap + gap[: len(gap) - negative]
        if self._data and self._read_repetition(whole_gap, word):
            return
        data = bytes_in(word[0], self._notation)
        if isinstance(data, str):
            check_nothing_left_out(whole_gap)
            raise LeftOverError(data)
        if self._data:
            self._gaps.check(whole_gap, word[0], len(self._data), after_list=self._after_repetition)
            self._check_place(word, whole_gap)
        if self._notation.kind == "signed" and data[0] > 127 + negative:
            raise LeftOverError(f"{word[0]!r} is not a signed byte")
        self._words.append(Word(word[0], gap))
        self._edges.padded |= len(word[0]) == 2 and word[0].startswith("0")
        self._add(bytes([-data[0] & 0xFF]) if negative else data, word.end())
        if len(self._words) > 2 and gap == self._words[-2].gap and not self._message.closed:
            self._read_run(gap)

    def _check_place(self, word: re.Match[str], gap: str) -> None:
        """Some words are bytes in themselves, but their place says that they are something else."""
        following = self._text[word.end() : word.end() + 8]
        if word[0].lower() == "ch" and re.match(r"\W{0,2}\d+\b", following):
            raise LeftOverError(f"{word[0]!r} is not a byte")
        bracketed = gap.endswith(("(", "[", "{")) and re.match(r"[)\]}](?! ?\*)", following)
        starts_row = not self._words and word[0].isdigit()
        like_note = starts_row or word[0] in (word[0][0], str(self._data[-1]))
        if self._notation.kind == "hex" and bracketed and like_note and not self._each_in_brackets:
            raise LeftOverError(f"{word[0]!r} in brackets could be a note rather than a byte")

    def _read_run(self, gap: str) -> None:
        """Most of a long message is data bytes that look just like the last one, and they are read at once."""
        in_hex = self._notation.kind in ("hex", "code") and self._notation.mark in ("", "0x")
        if in_hex and gap.strip() in ("", ",") and not self._start.in_packets:
            before_digits = gap + self._notation.mark
            if run := _run_pattern(before_digits).match(self._text, self._message.at):
                digits = run[0].replace(before_digits, " ")
                self._edges.padded |= " 0" in digits
                self._add(bytes.fromhex(digits), run.end())

    def _read_repetition(self, gap: str, count: re.Match[str]) -> bool:
        """`00*8` and `(00 7F)*4` as in a spec, and `[0] * 8` as in Python."""
        times = r"\*|[)\]] ?\* ?" if self._notation.kind == "hex" else r",?\] ?\* ?"
        separates = gap == "*" and self._gaps.separator in (None, "*")
        if (
            separates
            or self._after_repetition
            or not (re.fullmatch(times, gap) and re.fullmatch(r"[1-9]\d{0,8}", count[0]))
        ):
            return False
        self._gaps.follow_brackets(gap, len(self._data))
        start = (
            len(self._data) - len(hex_bytes(self._words[-1].text) or b"") if gap == "*" else self._gaps.bracket_start
        )
        part, more = bytes(self._data[start:]), int(count[0]) - 1
        if not part or not part.isascii() or self._message.repeated + len(part) * more > self._start.may_repeat:
            raise LeftOverError(f"only data bytes can be repeated, to at most {MAX_REPEATED_BYTES >> 20} MiB")
        self._message.repeated += len(part) * more
        self._add(part * more, count.end())
        self._after_repetition = True
        return True

    def _add(self, data: bytes, end: int) -> None:
        message = self._message
        message.bytes.add(data, self._line)
        message.at, self._gap, self._after_repetition = end, "", False
        if not self._start.in_packets:
            message.closed = data.rfind(b"\xf7") > data.rfind(b"\xf0")
        elif len(self._data) % usb_midi.PACKET_SIZE == 0:
            last = bytes(self._data[-len(data) // 4 * 4 :])
            if not usb_midi.are_packets(last):
                raise LeftOverError("these bytes are no USB-MIDI packet")
            message.closed = b"\xf7" in last and self._data.count(0xF7) >= self._data.count(0xF0)


@cache
def _row_pattern(separator: str, mark: str) -> re.Pattern[str]:
    return re.compile(f"[ \\t]*{mark}([0-7][0-9A-Fa-f](?:{separator}{mark}[0-7][0-9A-Fa-f])*+),? *")


@lru_cache(maxsize=16)
def _run_pattern(before_digits: str) -> re.Pattern[str]:
    # The last byte of a run is left to the usual way, which checks what follows it.
    before = re.escape(before_digits)
    return re.compile(f"(?:{before}[0-7][0-9A-Fa-f](?={before}[0-9A-Fa-f]{{2}}))++")
