"""Numbers at either end of a row of bare hex that look unlike its bytes, and may be line numbers or times."""

from itertools import pairwise
from typing import NamedTuple

from .byte_rows import LeftOverError
from .gaps import is_wide
from .numerals import Notation


class Word(NamedTuple):
    text: str
    gap: str
    """What stands before it."""


class Edges:
    def __init__(self, notation: Notation) -> None:
        self.padded = notation.grouped or bool(notation.mark)
        """Whether the message writes small bytes with two digits."""
        self._grouped = notation.grouped
        self._starts: list[tuple[str, str]] = []
        """The first word of each later row, and the gap after it."""
        self._described = self._long_rows = False
        self._narrow = ""
        """The first number of one digit that starts a later row."""

    def check_row(self, words: list[Word], separator: str | None, *, first: bool, described: bool) -> None:
        """`described` says that a comment, a description or the end of the message follows the words."""
        self._described = self._described or (first and described and len(words) == 1)
        if words and not first and len(words[0].text) == 1 and words[0].text.isdigit():
            self._narrow = self._narrow or words[0].text
        if len(words) < 2:
            return
        self._long_rows = True
        self._starts += [] if first else [(words[0].text, words[1].gap)]
        last_apart = is_wide(words[-1].gap) and words[-1].gap != separator and not described
        pairs = pairwise(words[:3] if not first else ())
        offsets = [
            word.text for word, after in pairs if len(word.text) > 2 and is_wide(after.gap) and after.gap != separator
        ]
        for word in ([words[0].text] if not first else []) + offsets + ([words[-1].text] if last_apart else []):
            if word.isdigit() and (self.padded if len(word) == 1 else len(word) > 2 and not self._grouped):
                raise LeftOverError(f"{word[:24]!r} could be a line number or a time rather than a byte")
        if self._described and not described and any(is_wide(word.gap) or "|" in word.gap for word in words[1:]):
            raise LeftOverError(f"{words[-1].text[:24]!r} stands in the column of the descriptions")

    def note_plain_row(self, digits: str) -> None:
        """For a row of two-digit bytes, each after one space."""
        self.padded |= " 0" in digits
        if len(digits) > 3:
            self._long_rows = True
            self._starts.append(("", " "))

    def check_all_rows(self, separator: str | None) -> None:
        """Selecting a numbered listing with the mouse often leaves out the first number."""
        if self._narrow and self.padded and self._long_rows:
            raise LeftOverError(f"{self._narrow!r} at the start of a row could be a line or page number")
        starts = self._starts
        if not starts or not all(word.isdigit() and len(word) < 9 for word, _ in starts):
            return
        counting = all(int(word) == int(starts[0][0]) + index for index, (word, _) in enumerate(starts))
        tabbed = all("\t" in gap and "\t" not in (separator or "\t") for _, gap in starts)
        apart = all(is_wide(gap) and gap != separator for _, gap in starts)
        if counting and (tabbed or (apart and len(starts) > 1)):
            raise LeftOverError(f"the numbers from {starts[0][0]!r} on could be line numbers rather than bytes")
