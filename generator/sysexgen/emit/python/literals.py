"""Python literals and docstrings. Text from specs only ever goes into code through here."""

import re
import textwrap
from collections.abc import Iterable

from ...common.text import one_line
from ...runtime.errors import hex_text

WIDTH = 120
INDENT = "    "


def string_literal(text: str) -> str:
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + text.encode("unicode_escape").decode("ascii").replace(quote, "\\" + quote) + quote


def bytes_literal(data: bytes) -> str:
    if len(data) > 1 and len(set(data)) == 1:
        return f"bytes({len(data)})" if data[0] == 0 else f'b"\\x{data[0]:02x}" * {len(data)}'
    if len(data) > 20:
        return f'bytes.fromhex("{hex_text(data)}")'
    return 'b"' + "".join(f"\\x{byte:02x}" for byte in data) + '"'


def tuple_literal(entries: Iterable[str]) -> str:
    texts = list(entries)
    return f"({', '.join(texts)}{',' * (len(texts) == 1)})"


def docstring(paragraphs: Iterable[str], depth: int, attributes: Iterable[str] = ()) -> str:
    """With its quotes. The first line is not indented, since the template does that."""
    indent = INDENT * depth

    def fill(text: str, first: str, rest: str) -> str:
        safe = re.sub(r'"(?="|$)|(?<=")"|^"', r'\\"', one_line(text).replace("\\", "\\\\"))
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
    return f'"""{body}' + (f'\n{indent}"""' if "\n" in body else '"""')
