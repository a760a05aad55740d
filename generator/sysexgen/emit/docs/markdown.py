"""Markdown that reads well as it is. Text from specs only ever goes in through `escaped`."""

import re
from collections.abc import Sequence

from ...common.text import one_line

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "~": "&#126;"}
_SPECIAL = re.compile(
    r"[\\`*\[\]{}&<>|~]|(?<![^\W_])_|_(?![^\W_])|^[#+!-]|(?<=\s)#|^(?P<number>[0-9]+)(?=[.)](?:\s|$))"
)


def escaped(text: str) -> str:
    def escape(found: re.Match[str]) -> str:
        if found["number"]:
            return f"{found[0]}\\"
        harmless = found[0] in "+-" and found.string[found.end() : found.end() + 1].isalnum()
        return found[0] if harmless else _ENTITIES.get(found[0], "\\" + found[0])

    return _SPECIAL.sub(escape, one_line(text))


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Takes finished Markdown. Columns that are empty in every row are left out."""
    used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
    lines = [
        [headings[index] for index in used],
        ["---"] * len(used),
        *([row[index] for index in used] for row in rows),
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) if rows else ""


def heading(title: str, anchor: str) -> str:
    """Links use the name from the spec as the anchor, however the heading reads."""
    own_anchor = "" if title.lower() == anchor else f'<a id="{anchor}"></a>\n\n'
    return f"{own_anchor}## {escaped(title)}"


def evidence_mark(evidence: str) -> str:
    return "" if evidence == "manual" else f"*({evidence})*"


def joined(*parts: str) -> str:
    return " ".join(filter(None, parts))


def code(text: str) -> str:
    return f"`{text}`" if text else ""


def tidied(page: str) -> str:
    """Without the blank lines and spaces that a template leaves where it has nothing to say."""
    parts = re.split(r"(?ms)(^```.*?^```$)", page)
    parts[::2] = [re.sub(r"\n{3,}", "\n\n", re.sub(r"(?m)^ +| +$", "", part)) for part in parts[::2]]
    return "".join(parts).strip() + "\n"
