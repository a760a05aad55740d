"""The rows of hex viewers: an offset, bytes, and often the same bytes as text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .byte_rows import Bytes, Row

MAX_REPEATED_BYTES = 1 << 24

_LONGEST_ROW = 400
_OFFSET = re.compile(r"\s*(?:0x)?([0-9a-f]{2,16})h?(\s*[:|]\s*|\s+)(?=[0-9a-f]{2})", re.IGNORECASE)
_GROUPS = r"(?i)(?:[0-9a-f]{2}){1,4}+(?:(?:\s+|\s?-\s?)(?:[0-9a-f]{2}){1,4}+(?![^\s-]))*+(?!\S)"
_BEFORE_TEXT = r"\s{2,}|\t|\s(?=[|>;])"
_HEADING = (
    r"(?i)\s*(?:offset\S*\s+(?:bytes\s+ascii)?)?0?0\s+0?1\s+0?2\s+0?3\s+0?4\s+0?5\s+0?6\s+0?7\b[^G-Z]*(?:[a-z ]+)?"
)
_BASES = (16, 10, 8)


class _ViewerRow(NamedTuple):
    offset: str
    data: bytes
    certain: bool
    """Whether it is a viewer's row even if no other follows."""


def with_dumps(rows: list[Row]) -> Iterator[Row]:
    """The rows, with those of each hex viewer replaced by their bytes."""
    index = repeated = 0
    while index < len(rows):
        first = _viewer_row(rows[index].text)
        if first and len(first.data) > 1 and (len(first.offset) > 2 or first.offset.lower() != "f0"):
            dump = _Dump(first, rows[index].line, MAX_REPEATED_BYTES - repeated)
            end = dump.read(rows, index + 1)
            if dump.certain:
                yield from dump.parts
                index, repeated = end, repeated + dump.repeated
                continue
        yield rows[index]
        index += 1


def is_heading(line: str) -> bool:
    return len(line) < _LONGEST_ROW and "f7" not in line.lower() and bool(re.fullmatch(_HEADING, line))


def without_text_column(line: str) -> str:
    """For rows that show their bytes as text too, but have no offset that a viewer would write."""
    for gap in re.finditer(_BEFORE_TEXT, line) if len(line) < _LONGEST_ROW else ():
        run = re.search(r"(?i)(?<!\S)[0-9a-f]{2}(?: {1,2}[0-9a-f]{2}){2,}$", line[: gap.start()])
        if run and _is_text_column(run[0], gap[0], line[gap.end() :]):
            return line[: gap.start()]
    return line


class _Dump:
    """Follows the offsets from row to row, in whichever base they count."""

    def __init__(self, first: _ViewerRow, line: int, may_repeat: int) -> None:
        self.certain, self.repeated = first.certain, 0
        self._bytes = Bytes()
        self._bytes.add(first.data, line)
        self.parts = [Row(line, dump=self._bytes)]
        self._last, self._bases, self._may_repeat = first, list(_BASES), may_repeat
        self._inside_message = first.data.rfind(b"\xf0") > first.data.rfind(b"\xf7")

    def read(self, rows: list[Row], start: int) -> int:
        """Takes the rows that belong to the dump, and returns the index of the first that does not."""
        end, repeating = start, False
        for index in range(start, len(rows)):
            text = rows[index].text.strip()
            if text in ("", "*") or (_viewer_row(text) is None and is_heading(text)):
                repeating = repeating or text == "*"
                continue
            closing = re.fullmatch(f"(?i)[0-9a-f]{{{max(len(self._last.offset), 4)}}}", text)
            row = _ViewerRow(text, b"", False) if closing else _viewer_row(text)
            if row is None or not self._follow(row, rows[index].line, repeating):
                break
            end, repeating = index + 1, False
            if closing:
                break
        return end

    def _follow(self, row: _ViewerRow, line: int, repeating: bool) -> bool:
        size = len(self._last.data)
        gaps = {base: _distance(self._last.offset, row.offset, base) - size for base in self._bases}
        if repeating:
            fitting = [base for base, gap in gaps.items() if 0 < gap <= self._room() and gap % size == 0]
        else:
            # A last row of 16-bit words is padded to an even length.
            fitting = [base for base, gap in gaps.items() if gap == 0 or (gap == -1 and not row.data)]
        if not fitting and not (self.certain and self._inside_message and row.offset.strip("0")):
            return False
        if repeating and len(fitting) > 1 and len(self._last.offset) == 7 and len({gaps[base] for base in fitting}) > 1:
            fitting = []  # od counts in octal, and hexdump in hex.
        if not fitting:
            cause = "does not tell how many rows * stands for" if repeating else "shows that rows are missing"
            self._bytes = Bytes()
            self.parts[-1].fault = f"the offset {cause}, at line {line}"
            self.parts.append(Row(line, dump=self._bytes))
        elif repeating:
            self.repeated += gaps[fitting[0]]
            self._bytes.add(self._last.data * (gaps[fitting[0]] // size), line)
        elif gaps[fitting[0]] < 0:
            del self._bytes.data[-1]
        self._bytes.add(row.data, line)
        opening, closing = row.data.rfind(b"\xf0"), row.data.rfind(b"\xf7")
        self._inside_message = self._inside_message if opening == closing else opening > closing
        self._last, self._bases, self.certain = row, fitting or list(_BASES), True
        return True

    def _room(self) -> int:
        return self._may_repeat - self.repeated


def _distance(earlier: str, later: str, base: int) -> int:
    try:
        return int(later, base) - int(earlier, base)
    except ValueError:
        return -2


def _viewer_row(line: str) -> _ViewerRow | None:
    found = _OFFSET.match(line) if len(line) <= _LONGEST_ROW else None
    if found is None or (len(found[1]) < 4 and found[2] in (" ", ":", "|")):
        return None
    offset, marked, rest = found[1], bool(found[2].strip()), line[found.end() :]
    first = rest.split()[0]
    if not marked and (len(offset) < 6 or len(first) >= len(offset)) and offset.strip("0") and len(first) != 2:
        return None
    for gap in [*re.finditer(_BEFORE_TEXT, rest), None]:
        groups, text = (rest[: gap.start()], rest[gap.end() :]) if gap else (rest.rstrip(), "")
        if re.fullmatch(_GROUPS, groups):
            data = bytes.fromhex(groups.replace("-", " "))
            # Plain hexdump and od -x print 16-bit words, low byte last.
            if not marked and not text and len(offset) == 7 and {len(group) for group in groups.split()} == {4}:
                return _ViewerRow(offset, b"".join(data[at : at + 2][::-1] for at in range(0, len(data), 2)), True)
            if gap and _is_text_column(groups, gap[0], text):
                return _ViewerRow(offset, data, True)
            # Where offset and bytes stand equally far apart, the offset may well be a byte.
            if not gap and (len(offset) > 2 or found[2] != rest[2 : 2 + len(found[2])] or not rest[2:].strip()):
                return _ViewerRow(offset, data, False)
    return None


def _is_text_column(groups: str, gap: str, text: str) -> bool:
    """Whether `text` shows the bytes before it. It can look like hex itself.

    Viewers differ in what they show for other bytes, but all show letters and digits as they are.
    """
    column, data = "".join(text.split()), bytes.fromhex(groups.replace("-", " "))
    if not column or (groups[2:].startswith(gap) and re.fullmatch(_GROUPS, text.strip())):
        return False
    letters = re.sub(rb"[^0-9A-Za-z]", b"", data).decode()
    return len(column) <= len(data) + 2 and re.sub("[^0-9A-Za-z]", "", column) == letters
