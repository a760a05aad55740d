"""The last pass over generated Python: it breaks lines that are too long, much as ruff would.

Templates write each statement on one line. This only ever breaks inside brackets, puts brackets around a whole value,
annotation or list of imports, or cuts a string in two at a space. None of those changes what the code means.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from .literals import INDENT, WIDTH

_STRING = r""""(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'"""
_TOKEN = re.compile(rf"{_STRING}|[(\[{{,]| \| | = |: | for ")
_BRACKET = re.compile(rf"{_STRING}|([()\[\]{{}}])")
_NO_BRACKETS = rf"""(?:[^()\[\]{{}}"']++|{_STRING})"""
# It passes over brackets that have no others inside.
_NEXT_BRACKET = re.compile(rf"(?:{_NO_BRACKETS}|[(\[{{]{_NO_BRACKETS}*+[)\]}}])*+([()\[\]{{}}])")
_STRING_PIECE = 84


class _Token(NamedTuple):
    """A separator, a string or a whole bracket that is not inside another bracket."""

    start: int
    end: int
    text: str


def wrap_lines(source: str, width: int = WIDTH) -> str:
    lines: list[str] = []
    in_docstring, depth = False, 0
    for line in source.split("\n"):
        text = line.lstrip(" ")
        if text.startswith('"""'):
            in_docstring = not in_docstring and not (len(text) > 3 and text.endswith('"""'))
        if in_docstring or text.startswith(('"""', "#")):
            lines.append(line)
            continue
        brackets = "".join(_BRACKET.findall(text))
        opened = sum(1 if bracket in "([{" else -1 for bracket in brackets)
        if len(line) <= width or opened or (depth and len(_cut_at(text.removesuffix(","), ",")) > 1):
            lines.append(line)
        elif depth:
            lines += _Wrapper(width).expression(
                text.removesuffix(","), line.removesuffix(text), "," if text.endswith(",") else ""
            )
        else:
            lines += _Wrapper(width).statement(text, line.removesuffix(text))
        depth += opened
    return "\n".join(lines)


@lru_cache(maxsize=16)
def _outermost(text: str) -> list[_Token]:
    tokens, at = [], 0
    while found := _TOKEN.search(text, at):
        at, depth = found.end(), int(found[0] in "([{")
        while depth and (bracket := _NEXT_BRACKET.match(text, at)):
            at, depth = bracket.end(), depth + (1 if bracket[1] in "([{" else -1)
        tokens.append(_Token(found.start(), at, found[0]))
    return tokens


def _cut_at(text: str, separator: str) -> list[str]:
    """The parts between the separators that are outside all brackets and strings."""
    cuts = [token for token in _outermost(text) if token.text == separator]
    starts, ends = [0, *(cut.end for cut in cuts)], [*(cut.start for cut in cuts), len(text)]
    return [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]


class _Wrapper:
    def __init__(self, width: int) -> None:
        self._width = width

    def statement(self, text: str, indent: str) -> list[str]:
        if text.startswith("from "):
            source, _, names = text.partition(" import ")
            return self._one_to_a_line(f"{source} import (", _cut_at(names, ","), ")", indent)
        target, *value = _cut_at(text, " = ")
        name, *annotation = _cut_at(target, ": ")
        if annotation and len(indent + target + (" = (" if value else "")) > self._width:
            return self._in_brackets(f"{name}: (", annotation[0], ")" + "".join(f" = {part}" for part in value), indent)
        lines = self._at_last_bracket(text, indent, "")
        if value and (not lines or len(lines[0]) > self._width):
            return self._in_brackets(f"{target} = (", value[0], ")", indent)
        return lines or [indent + text]

    def expression(self, text: str, indent: str, comma: str = "") -> list[str]:
        """It stands inside brackets, so it can be broken at its operators too."""
        if len(indent + text + comma) <= self._width:
            return [indent + text + comma]
        for operator_text in (" for ", " | "):
            first, *others = _cut_at(text, operator_text)
            if others:
                *parts, last = [first, *(operator_text.lstrip() + other for other in others)]
                lines = [line for part in parts for line in self.expression(part, indent)]
                return lines + self.expression(last, indent, comma)
        if re.fullmatch(_STRING, text) and not comma:
            pieces = re.findall(rf".{{1,{_STRING_PIECE}}}(?:(?<= )|$)|[^ ]* ?", text[1:-1])
            return [indent + text[0] + piece + text[0] for piece in filter(None, pieces)] or [indent + text]
        return self._at_last_bracket(text, indent, comma) or [indent + text + comma]

    def _at_last_bracket(self, text: str, indent: str, comma: str) -> list[str]:
        """A string at the end counts as a bracket. Without either, this gives no lines."""
        tokens = _outermost(text)
        if (
            tokens
            and re.fullmatch(_STRING, tokens[-1].text)
            and re.search(r"(^|[= ])$", text[: tokens[-1].start])
            and tokens[-1].end == len(text)
        ):
            return self._in_brackets(text[: tokens[-1].start] + "(", tokens[-1].text, ")" + comma, indent)
        brackets = [token for token in tokens if token.text in ("(", "[", "{") and token.end - token.start > 2]
        if not brackets:
            return []
        start, end, opening = brackets[0 if text.startswith("def ") else -1]
        head, body, tail = text[: start + 1], text[start + 1 : end - 1], text[end - 1 :] + comma
        entries, follows_a_value = _cut_at(body, ","), bool(re.search(r"[\w)\]]$", text[:start]))
        is_subscript, is_call = (follows_a_value and opening == kind for kind in "[(")
        takes_commas = not body.startswith("(") if is_call else not is_subscript and opening != "("
        if len(entries) > 1 or (takes_commas and len(_cut_at(body, " for ")) == 1):
            return self._one_to_a_line(head, entries, tail, indent)
        return self._in_brackets(head, body, tail, indent)

    def _one_to_a_line(self, head: str, entries: list[str], tail: str, indent: str) -> list[str]:
        inner = [line for entry in filter(None, entries) for line in self.expression(entry, indent + INDENT, ",")]
        return [indent + head, *inner, indent + tail]

    def _in_brackets(self, head: str, body: str, tail: str, indent: str) -> list[str]:
        return [indent + head, *self.expression(body, indent + INDENT), indent + tail]
