"""A line of text once its layout is known."""

from bisect import bisect_right
from dataclasses import dataclass, field


@dataclass(slots=True)
class Bytes:
    """Bytes that were read from text, and the line of each."""

    data: bytearray = field(default_factory=bytearray)
    _starts: list[int] = field(default_factory=list)
    _lines: list[int] = field(default_factory=list)

    def add(self, data: bytes | bytearray, line: int) -> None:
        if self._lines[-1:] != [line]:
            self._starts.append(len(self.data))
            self._lines.append(line)
        self.data += data

    def place(self, offset: int) -> str:
        return f"line {self._lines[bisect_right(self._starts, offset) - 1]}"


@dataclass(slots=True)
class Row:
    """A line, or the part of it that holds bytes.

    Attributes:
        line: Its number in the file.
        length: How many bytes a log says that it has, or the rows after it.
        fault: Why a message that it is part of is damaged.
        other_message: Whether a log shows another kind of MIDI message here.
        dump: The bytes of all the rows of a hex viewer that start here.
    """

    line: int
    text: str = ""
    length: int = 0
    fault: str = ""
    other_message: bool = False
    dump: Bytes | None = None


class LeftOverError(Exception):
    """Something inside a message is neither a byte nor part of the layout."""
