"""What stands before a message's first byte, such as a label or a number, and again before each of its later rows."""

import re

from .byte_rows import LeftOverError
from .counting import Numbered, what_it_does
from .gaps import is_wide

_TIME = r"\d+(?:[.:]\d+)+"
_NUMBER = r"(?:0x)?[0-9A-Fa-f]{1,20}"
_PARTS = re.compile(rf"({_TIME})|(?<!\w)((?=\w*\d){_NUMBER})(?!\w)|(\d{{1,20}})|(\s+)|(.)")
_NUMBER_APART = r"\s*(\d+)(?:\t|  )\s*"
_OPENERS = "[({<'\"`\u2018\u201c"
_LONGEST = 300


class Margin:
    """`separator` stands between the bytes of the first row, which is on `line`."""

    def __init__(self, text: str, separator: str | None, line: int) -> None:
        self._column = len(text.expandtabs())
        text = text.rstrip(_OPENERS + " \t") if text.rstrip().endswith(tuple(_OPENERS)) else text
        end = re.search(rf"(?<![\w.:])(?=\w*\d){_NUMBER}(\W*)$", text[-60:])
        gap = end[1] if end else ""
        self._looks_like_byte = bool(end) and gap.strip() in ("", ",", (separator or "").strip()) and bool(gap)
        self._apart = self._looks_like_byte and is_wide(gap) and gap != separator
        self._numbered = bool(re.match(_NUMBER_APART + r"\S", text)) and not is_wide(separator or "")
        self._bare = not re.search(r"\w", re.sub(rf"(?<!\w){_NUMBER}(?!\w)", "", text, count=1))
        self._pattern = _pattern(text.strip()) if 0 < len(text.strip()) <= _LONGEST else None
        first = self._pattern.match(text + " ") if self._pattern else None
        self._rows = [(first.groups()[:-1], line, 0)] if first else []
        run = re.search(rf"(?<!\S)(?:[0-9A-Fa-f]{{2}}{re.escape(gap or ' ')}){{2,}}$", text[-_LONGEST:])
        self._several_bytes = run is not None
        self.without_stray_bytes = text[: len(text) - len(stray[0])] if (stray := run or end) else text

    def take(self, text: str, line: int, bytes_so_far: int) -> int:
        """Where the bytes of a later row start. Its numbers are kept for `fault`."""
        found = self._match(text)
        if found is None and self._numbered and (number := re.match(_NUMBER_APART, text)):
            raise LeftOverError(f"{number[1]!r} could be a line number or an offset rather than a byte")
        if found is None:
            return 0
        self._rows.append((found.groups()[:-1], line, bytes_so_far))
        return found.end()

    def end_in(self, text: str) -> int:
        return found.end() if (found := self._match(text)) else 0

    def _match(self, text: str) -> re.Match[str] | None:
        indent = len(text[: len(text) - len(text.lstrip())].expandtabs())
        found = self._pattern.match(text) if self._pattern and self._rows and indent < self._column else None
        return None if found and self._looks_like_byte and not self._is_number(found, text) else found

    def _is_number(self, found: re.Match[str], text: str) -> bool:
        *_, number, gap = found.groups()
        last = self._rows[-1][0][-1]
        if not text[found.end() :].strip():
            return number.isdigit() and last.isdigit() and int(number) == int(last) + 1
        aligned = len(text[: found.end()].expandtabs()) == self._column and len(number) > len(self._rows[0][0][-1])
        return not self._apart or is_wide(gap) or aligned

    def fault(self, size: int) -> str | None:
        """Why the rows are in doubt, or "". None says that the last numbers were stray bytes, and no margin."""
        if len(self._rows) < 2:
            return ""
        ends = [before for _, _, before in self._rows[1:]] + [size]
        for index in reversed(range(len(self._rows[0][0]))):
            column = [
                Numbered(numbers[index], line, before, end - before)
                for (numbers, line, before), end in zip(self._rows, ends, strict=True)
            ]
            last = index == len(self._rows[0][0]) - 1
            if (fault := self._column_fault(column, like_bytes=last and self._looks_like_byte)) != "":
                return fault
        return ""

    def _column_fault(self, column: list[Numbered], *, like_bytes: bool) -> str | None:
        verdict, numbers = what_it_does(column), [row.number for row in column]
        unlike_bytes = not like_bytes or self._apart or all(len(number) != 2 for number in numbers)
        if verdict == "skips":
            return "the numbers before the rows show that rows are missing"
        by_chance = not unlike_bytes and len(numbers) == 2 and numbers[0].startswith("0")
        if (verdict in ("counts", "times") and not by_chance) or (unlike_bytes and verdict == "constant"):
            return ""
        if verdict == "rises" and unlike_bytes and not self._bare:
            return ""
        narrow_first = len(numbers[0]) == 1 and any(number.startswith("0") for number in numbers[1:])
        unlike_first = (
            narrow_first or numbers[0][0].isalpha() or (numbers[0].isdigit() and not all(map(str.isdigit, numbers)))
        )
        if not unlike_bytes and (unlike_first or (self._several_bytes and verdict in ("rises", "other"))):
            return None
        return f"it is not clear what the numbers before the rows count, such as {numbers[1]!r}"


def _pattern(margin: str) -> re.Pattern[str]:
    """Matches the same margin with other numbers in it. The last group is the space after it."""
    parts = []
    for time, number, digits, space, other in _PARTS.findall(margin):
        if time or space:
            parts.append(r"\d+(?:[.:]\d+)*+" if time else r"\s*+")
        else:
            parts.append(rf"((?>{_NUMBER}))(?!\w)" if number else r"(\d{1,20}+)" if digits else re.escape(other))
    ends_in_word = r"(?![^\W_])" if margin[-1].isalnum() else ""
    return re.compile(rf"\s*+{''.join(parts)}{ends_in_word}(\s*)")
