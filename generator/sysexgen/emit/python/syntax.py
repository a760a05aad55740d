"""Python source text, laid out as ruff would format it. Text from specs only ever goes in through here."""

import re
import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from ...common.text import one_line
from ...runtime.errors import hex_text

WIDTH = 120
INDENT = "    "


class Bracket(NamedTuple):
    """Code that stands on one line if it fits, and else has one entry on each line."""

    opening: str
    entries: "tuple[Code, ...]"
    closing: str
    commas: bool = True
    whole: str = ""
    """For a string in several pieces: the same in one, which needs no brackets."""


Code = str | Bracket


def call(function: str, *arguments: Code) -> Bracket:
    only_a_tuple = len(arguments) == 1 and isinstance(arguments[0], Bracket) and arguments[0].opening == "("
    return Bracket(f"{function}(", arguments, ")", commas=not only_a_tuple)


def tuple_of(entries: Iterable[Code]) -> Bracket:
    return Bracket("(", tuple(entries), ")")


def prefixed(prefix: str, code: Code) -> Code:
    return prefix + code if isinstance(code, str) else code._replace(opening=prefix + code.opening)


def flat(code: Code) -> str:
    if isinstance(code, str):
        return code
    if code.whole:
        return code.opening[:-1] + code.whole
    single = code.commas and len(code.entries) == 1 and re.search(r"(^|[ =])\($", code.opening)
    return (
        code.opening + (", " if code.commas else " ").join(map(flat, code.entries)) + "," * bool(single) + code.closing
    )


def lines(code: Code, depth: int = 0, after: str = "") -> list[str]:
    indent = INDENT * depth
    if len(line := indent + flat(code) + after) <= WIDTH or (isinstance(code, Bracket) and not code.entries):
        return [line]
    if isinstance(code, str):
        first, *others = code.split(" | ") if '"' not in code and "'" not in code and "=" not in code else [code]
        parts = [indent + first, *(f"{indent}| {other}" for other in others)]
        return [*parts[:-1], parts[-1] + after]
    entries = (code.whole,) if code.whole and len(indent + INDENT + code.whole) <= WIDTH else code.entries
    inner = [line for entry in entries for line in lines(entry, depth + 1, "," * code.commas)]
    return [indent + code.opening, *inner, indent + code.closing + after]


def wrapped(prefix: str, expression: str, depth: int) -> list[str]:
    """An assignment whose right side goes in brackets if it is too long."""
    plain = len(INDENT * depth + prefix + expression) <= WIDTH
    return lines(prefix + expression if plain else Bracket(prefix + "(", (expression,), ")", commas=False), depth)


def string(text: str) -> str:
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + text.encode("unicode_escape").decode("ascii").replace(quote, "\\" + quote) + quote


def long_string(text: str) -> Code:
    parts = textwrap.wrap(
        text, 84, drop_whitespace=False, break_on_hyphens=False, replace_whitespace=False, expand_tabs=False
    )
    return (
        Bracket("(", tuple(map(string, parts)), ")", commas=False, whole=string(text))
        if len(parts) > 1
        else string(text)
    )


def bytes_literal(data: bytes) -> Code:
    if len(data) > 1 and len(set(data)) == 1:
        return f"bytes({len(data)})" if data[0] == 0 else f'b"\\x{data[0]:02x}" * {len(data)}'
    if len(data) > 20:
        return call("bytes.fromhex", long_string(hex_text(data)))
    return 'b"' + "".join(f"\\x{byte:02x}" for byte in data) + '"'


def docstring(paragraphs: Iterable[str], depth: int, attributes: Iterable[str] = ()) -> str:
    indent = INDENT * depth

    def fill(text: str, first: str, rest: str) -> str:
        safe = one_line(text).encode("ascii", "backslashreplace").decode().replace("\\", "\\\\")
        safe = re.sub(r'"(?="|$)|(?<=")"|^"', r'\\"', safe)
        return textwrap.fill(
            safe,
            WIDTH - 6,
            initial_indent=first,
            subsequent_indent=rest,
            break_long_words=False,
            break_on_hyphens=False,
        )

    blocks = [fill(text, indent, indent) for text in paragraphs if text]
    if entries := [fill(entry, indent + INDENT, indent + 2 * INDENT) for entry in attributes]:
        blocks.append("\n".join([f"{indent}Attributes:", *entries]))
    body = "\n\n".join(blocks).lstrip()
    return f'{indent}"""{body}' + (f'\n{indent}"""' if "\n" in body else '"""')
