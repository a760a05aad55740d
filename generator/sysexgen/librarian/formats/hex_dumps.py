"""The rows of hex viewers: an offset, bytes, and often the same bytes as text."""

import re

MAX_REPEATED_BYTES = 1 << 24

_ROW = re.compile(r"\s*(?:0x)?([0-9a-f]{4,16})h?(\s*[:|]\s*|\s+)(?=[0-9a-f]{2})", re.IGNORECASE)
_GROUPS = re.compile(r"(?:[0-9a-f]{2}){1,4}+(?:(?:\s+|-)(?:[0-9a-f]{2}){1,4}+(?![^\s-]))*+(?!\S)", re.IGNORECASE)
_HEADING = re.compile(
    r"\s*(?:offset\S*\s+(?:bytes\s+ascii)?)?(?:0?0\s+0?1\s+0?2\s+0?3\s+0?4\s+0?5\s+0?6\s+0?7\b.*)", re.IGNORECASE
)


class MissingRowsError(Exception):
    def __init__(self, data: bytes) -> None:
        self.data = data


class HexDump:
    """Follows the offsets from row to row, in whichever base they count."""

    def __init__(self) -> None:
        self._offset = ""
        self._row = b""
        self._bases = [16, 10, 8]
        self._repeating = False
        self._repeated = 0

    def read(self, line: str, *, inside_message: bool) -> bytes | None:
        """The bytes that a row stands for, or None if the line is no row. Raises `MissingRowsError`."""
        if len(line) > 400:
            return None
        if self._offset and line.strip() == "*":
            self._repeating = True
            return b""
        if self._offset and re.fullmatch(f"[0-9a-fA-F]{{{len(self._offset)}}}", line.strip()):
            return self._follow(line.strip(), b"", inside_message)
        if not inside_message and _HEADING.fullmatch(line):
            return b""
        row = _ROW.match(line)
        data = _row_bytes(row, line[row.end() :]) if row else None
        if row is None or data is None or (not self._offset and (inside_message or row[1].lower().startswith("f0"))):
            self._offset = "" if line.strip() else self._offset
            return None
        return self._follow(row[1], data, inside_message)

    def _follow(self, offset: str, data: bytes, inside_message: bool) -> bytes:
        gaps = {base: _distance(self._offset, offset, base) - len(self._row) for base in self._bases}
        previous, repeating = self._row, self._repeating
        # A last row of 16-bit words is padded to an even length.
        fitting = [base for base, gap in gaps.items() if gap == 0 or (gap == -1 and not data)]
        if repeating and previous:
            fitting = [base for base, gap in gaps.items() if gap > 0 and gap % len(previous) == 0]
        self._offset, self._row, self._repeating = offset if data else "", data, False
        self._bases = fitting or [16, 10, 8]
        if not fitting:
            if inside_message:
                raise MissingRowsError(data)
            return data
        self._repeated += max(gaps[fitting[0]], 0)
        if self._repeated > MAX_REPEATED_BYTES:
            raise MissingRowsError(data)
        return previous * (gaps[fitting[0]] // len(previous)) + data if repeating and previous else data


def _distance(earlier: str, later: str, base: int) -> int:
    try:
        return int(later, base) - int(earlier, base)
    except ValueError:
        return -2


def _row_bytes(row: re.Match[str], rest: str) -> bytes | None:
    marked, first = bool(row[2].strip()), rest.split()[0]
    if not marked and (len(row[1]) < 6 or len(first) >= len(row[1])) and row[1].strip("0") and len(first) != 2:
        return None
    for gap in [*re.finditer(r"\s{2,}|\t|\s(?=[|>])", rest), None]:
        groups, text = (rest[: gap.start()], rest[gap.end() :]) if gap else (rest.rstrip(), "")
        if _GROUPS.fullmatch(groups):
            data = bytes.fromhex(groups.replace("-", " "))
            # Plain hexdump and od -x print 16-bit words, low byte last.
            if not marked and not text and len(row[1]) == 7 and {len(group) for group in groups.split()} == {4}:
                return b"".join(data[at : at + 2][::-1] for at in range(0, len(data), 2))
            if not gap or _spells(text, data):
                return data
    return None


def _spells(text: str, data: bytes) -> bool:
    """Whether this is the text column of those bytes. It can look like hex itself."""
    wanted = "".join(chr(byte) if 0x20 < byte < 0x7F else " " if byte == 0x20 else "\0" for byte in data).strip(" ")
    text = text.strip()
    for column in (text, text[1:-1].strip() if text[:1] in "|>" else text, text.lstrip("|; ")):
        if len(column) == len(wanted) and all(b in (a, "\0") for a, b in zip(column, wanted, strict=True)):
            return True
    return False
