"""What may stand between two bytes of a message, and what starts a comment or a description after one."""

import re

from .byte_rows import LeftOverError
from .numerals import WORD, Notation, is_prose

_QUOTES = "'\"\u2018\u2019\u201c\u201d"
_NEUTRAL = re.compile(rf"[\s,`\[\](){{}}\u200b{_QUOTES}]")
_SEPARATORS = frozenset("-:.;/_|+*")
_CONCATENATION = r"""(?s).*[\]'"][\s)]*[+&][\s_\\(]*[\['"].*"""
_BEFORE_DESCRIPTION = r"""[\s`'"]*?(?:(?:\s\s|\t)\s*|\s*[-=:|\u2013\u2014]\s*)[(\["']?"""
_BYTE_IN_LATER_CELL = r"(?i)(?:\s\s|\t|\|)\s*[0-7][0-9a-f]h?(?:\s\s|\s*$|\s*[\t|])|f7"


def is_wide(gap: str) -> bool:
    return "\t" in gap or "  " in gap


def check_nothing_left_out(gap: str) -> None:
    if re.search(r"\.{2,}|[\u2026\u22ee]", gap):
        raise LeftOverError("an ellipsis stands for bytes that are left out")
    if re.search(r"\n\s*\*\s*$", gap):
        raise LeftOverError("* stands for repeated rows, and no offsets say how many; run od or hexdump with -v")


class Gaps:
    """The first gap between two bytes on one line sets the `separator`. `before` is the text before the message."""

    def __init__(self, notation: Notation, before: str) -> None:
        self.separator: str | None = None
        self.quoted = before.endswith(tuple(_QUOTES)) or bool(before.count('"') % 2 or before.count("'") % 2)
        self.bracket_start: int | None = None
        """How many bytes had been read when the bracket opened that closed last."""
        self._notation = notation
        self._first_gap: str | None = None
        self._open_brackets: list[int] = []
        self._depth = 0

    def sign(self, gap: str = "") -> str:
        """The dash, colon or the like between the bytes. Before the first gap, `gap` stands in for it."""
        sign = _signs(gap if self._first_gap is None else self._first_gap)
        return sign if sign in _SEPARATORS else ""

    def comment_start(self, gap: str, rest: str, sign: str) -> int | None:
        """Where in the gap a comment starts. `rest` is the line from the next word on."""
        for mark in re.finditer(r"//|#|;|--|[%!]|\s'\s", gap):
            if mark[0] == ";":
                starts = sign != ";" and (gap != ";" or not rest)
            elif mark[0] in ("//", "#"):
                starts = True
            else:  # These are operators and placeholders too.
                starts = any(map(is_prose, WORD.findall(rest))) and not rest.rstrip().endswith(",")
            if starts:
                return mark.start()
        return None

    def starts_description(self, gap: str, word: str, rest: str) -> bool:
        """Whether the column of a table that explains its bytes starts with this word."""
        return bool(
            is_prose(word)
            and "," not in (self.separator or "")
            and re.fullmatch(_BEFORE_DESCRIPTION, gap)
            and (gap.strip() != self.sign() or is_wide(gap) or self.sign() == "|")
            and not re.search(_BYTE_IN_LATER_CELL, rest)
        )

    def check(self, gap: str, word: str, size: int, *, after_list: bool) -> None:
        """`word` comes next, after `size` bytes. `after_list` says that they end in a repeated list."""
        check_nothing_left_out(gap)
        if self._first_gap is None or (self.separator is None and "\n" not in gap and self._notation.kind == "hex"):
            self._first_gap = gap
        if self.separator is None and "\n" not in gap:
            self.separator = gap
        self.follow_brackets(gap, size)
        joined = bool(re.fullmatch(_CONCATENATION, ("]" if after_list else "") + gap))
        if not self.quoted and any(quote in gap for quote in _QUOTES):
            raise LeftOverError("text in quotes is not a byte")
        if self._unexplained_signs(gap, joined):
            raise LeftOverError(f"{_signs(gap)!r} is not a byte")
        if self._depth < 0 and self._notation.kind != "hex" and not joined:
            raise LeftOverError(f"{word[:24]!r} stands outside the brackets of the message")
        self._depth = max(self._depth, 0)
        cells = 0 if "\n" in gap else gap.count(",") + gap.count(";")
        if cells > max((self.separator or "").count(","), 1) or re.search(r"\(\s*\)|\[\s*\]|\{\s*\}|<\s*>", gap):
            raise LeftOverError("a place for a byte is empty")
        if self._notation.mark == "\\x" and "\n" not in gap and gap != self.separator:
            raise LeftOverError(f"{gap!r} stands among escaped bytes")

    def follow_brackets(self, gap: str, size: int) -> None:
        for bracket in re.findall(r"[\[({})\]]", gap):
            self._depth += 1 if bracket in "[({" else -1
            if bracket in "[({":
                self._open_brackets.append(size)
            else:
                self.bracket_start = self._open_brackets.pop() if self._open_brackets else None

    def _unexplained_signs(self, gap: str, joined: bool) -> bool:
        if gap in ("-", "/") and gap != self.separator:
            return True  # A range such as 00-7F.
        if self.sign() and self._notation.kind != "hex" and not _signs(gap) and "\n" not in gap:
            raise LeftOverError(f"{self.sign()!r} is not a byte")  # It was an operator, and no separator.
        allowed = self.sign() + ("+&" if joined else "")
        listed = "," in gap + (self.separator or "")
        if self._notation.kind == "hex" and not listed and not re.search("<<|>>", gap):
            allowed += "<>" + ("|" if gap != "|" else "")
        return bool(set(_signs(gap)) - set(allowed))


def _signs(gap: str) -> str:
    return _NEUTRAL.sub("", gap)
