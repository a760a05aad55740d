"""Tables with a message down one column, as manuals and spreadsheets have them."""

import re
from functools import lru_cache

from .byte_rows import Row
from .counting import Numbered, what_it_does
from .numerals import WORD, decimal_byte, hex_bytes, is_bits, opening

_DELIMITERS = (r"\|", "\t", ";", ",", r"\s{2,}", r":\s", r"\s[-=\u2013]\s")
_LONGEST_ROW = 1000
_BYTE = r"(?![Cc]h)(?:0[xX]|&H|\\?x|\$)?[0-2]?[0-9a-fA-F]{1,2}[hHu]?(?![^\W_])"
_CELL_OF_BYTES = rf"[\s,'\"`]*(?:{_BYTE}[\s,'\"`]*)++"
_TIME = r"\d+(?::\d\d)*\.\d+"
_NO_ROW = r"[\s|:+=-]*|\s*(?://|#).*"


def reduce_tables(rows: list[Row]) -> None:
    """Leaves only the cell with the bytes in each row of a table. What is no clear table stays as it is."""
    for index, row in enumerate(rows):
        if len(row.text) < _LONGEST_ROW and re.search(r"(?i)f0|240", row.text):
            for delimiter in _DELIMITERS:
                if (column := _column_of_opening(_cells(row.text, delimiter))) is not None:
                    table = _Table(delimiter, column)
                    if table.read(rows, index):
                        table.reduce()
                        break


def _cells(text: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in re.split(delimiter, text if delimiter == "\t" else text.strip())]


def _words(cell: str) -> list[str]:
    """The words of a cell that holds nothing but numbers the size of a byte."""
    return WORD.findall(cell) if re.fullmatch(_CELL_OF_BYTES, cell) else []


@lru_cache(maxsize=1024)
def _may_be_bytes(cell: str) -> bool:
    words = WORD.findall(cell)
    return bool(words) and not re.fullmatch(_TIME, cell) and all(re.fullmatch(rf"[%#]?{_BYTE}", word) for word in words)


def _column_of_opening(cells: list[str]) -> int | None:
    starts = [index for index, cell in enumerate(cells) if (words := _words(cell)) and opening(words[0])]
    in_hex = [index for index in starts if _words(cells[index])[0] != "240"]
    return (in_hex or starts)[0] if starts and sum(map(bool, cells)) > 1 else None


class _Table:
    def __init__(self, delimiter: str, column: int) -> None:
        self._delimiter, self._column = delimiter, column
        self._rows: list[tuple[Row, list[str], bytes]] = []
        self._fault = ""

    def read(self, rows: list[Row], start: int) -> bool:
        """Whether the rows from `start` to an F7 are a table."""
        first = _cells(rows[start].text, self._delimiter)
        byte = decimal_byte if _words(first[self._column])[0] == "240" else hex_bytes
        numbers = {column for column in range(len(first)) if _is_number(first, column)}
        for index in range(start, len(rows)):
            row = rows[index]
            if row.dump is None and re.fullmatch(_NO_ROW, row.text):
                continue
            cells = _cells(row.text[:_LONGEST_ROW], self._delimiter)
            parts = [byte(word) for word in _words(cells[self._column])] if len(cells) > self._column else []
            data = b"".join(filter(None, parts))
            if not parts or None in parts or b"\xf0" in data[index == start :] or len(row.text) > _LONGEST_ROW:
                return False
            # Bytes in a column of words mean that these are not the columns.
            if any(_may_be_bytes(cell) for column, cell in enumerate(cells) if column not in numbers):
                return False
            self._rows.append((row, cells, data))
            if b"\xf7" in data:
                return len(self._rows) > 2 and all(map(self._is_accounted_for, range(len(first))))
        return False

    def reduce(self) -> None:
        for row, cells, _ in self._rows:
            row.text = cells[self._column]
        self._rows[0][0].fault = self._rows[0][0].fault or self._fault

    def _is_accounted_for(self, column: int) -> bool:
        """A column of numbers must repeat or count the bytes. If it does not, it may be more of them."""
        first = self._rows[0][1]
        if column == self._column or not _is_number(first, column):
            return True
        cells = [cells[column] if column < len(cells) else "" for _, cells, _ in self._rows]
        if (twin := _twin(cells[0], self._rows[0][2])) is not None:
            for (row, _, data), cell in zip(self._rows, cells, strict=True):
                words = WORD.findall(cell)
                if all(word.isdigit() for word in words) and words and _twin(cell, data) != twin:
                    self._fault = self._fault or f"the columns of line {row.line} give different bytes"
            return True
        numbered, before = [], 0
        for (row, _, data), cell in zip(self._rows, cells, strict=True):
            number = re.match(r"\W*((?:0x)?[0-9A-Fa-f]{1,20})[hH]?\s*(?:$|[-~.\u2013'\"`]|to\b)", cell)
            if number is None:
                return False
            numbered.append(Numbered(number[1], row.line, before, len(data)))
            before += len(data)
        verdict = what_it_does(numbered)
        if verdict == "skips":
            self._fault = self._fault or "the numbers beside the bytes show that bytes are missing"
        narrow = all(len(row.number) != 2 for row in numbered) and _words(first[self._column])[0] != "240"
        return verdict in ("counts", "skips", "times") or (verdict == "constant" and narrow and column < self._column)


def _is_number(cells: list[str], column: int) -> bool:
    cell = cells[column] if column < len(cells) else ""
    return _may_be_bytes(cell) or bool(re.fullmatch(r"[\s'\"`(]*\d[\d\s'\"`)-]*", cell))


def _twin(cell: str, data: bytes) -> int | None:
    """The base in which a cell says the same as these bytes, if it does."""
    words = WORD.findall(cell)
    if words and all(map(is_bits, words)) and bytes(int(word, 2) for word in words) == data:
        return 2
    return 10 if [decimal_byte(word) for word in words] == [bytes([byte]) for byte in data] else None
