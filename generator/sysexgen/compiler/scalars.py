"""Gives the text of a node its type by its place: a number, a range, bytes, a name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from ..common.nodes import Node, Report
from ..runtime.errors import quoted
from ..runtime.model.sizes import Sizes

MAX_BYTES = 1 << 24
MAX_NAME = 48

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_HEX = r"(?:0[xX]|\$)?([0-9A-Fa-f]{2})[hH]?"


class SpecMistakeError(Exception):
    """Stops work on one part of a spec. Without a cause, the mistake has been reported already."""

    def __init__(self, node: Node, cause: str = "") -> None:
        self.node, self.cause = node, cause


@contextmanager
def reported(report: Report) -> Iterator[None]:
    """Note a mistake and carry on with the next part."""
    try:
        yield
    except SpecMistakeError as mistake:
        if mistake.cause:
            report.add(mistake.node, mistake.cause)


def text(node: Node) -> str:
    if node.broken or not isinstance(node.value, str):
        raise SpecMistakeError(node, "" if node.broken else "a single value belongs here")
    return node.value


def entries(node: Node) -> list[Node]:
    """A list. A single value counts as a list of one."""
    if node.broken:
        raise SpecMistakeError(node)
    return node.value if isinstance(node.value, list) else [node]


def mapping(node: Node) -> dict[str, Node]:
    if node.broken or not isinstance(node.value, dict):
        raise SpecMistakeError(node, "" if node.broken else "keys and values belong here")
    return node.value


def key_of(node: Node) -> Node:
    return node.key or node


def prose(keys: dict[str, Node], key: str, default: str = "") -> str:
    """Optional text, on one line."""
    return " ".join(text(keys[key]).split()) if key in keys and not keys[key].broken else default


def overwrites(keys: dict[str, Node]) -> str:
    """What is overwritten, in words. `true` and `false` stand for unnamed data and for none."""
    words = prose(keys, "overwrites")
    return {"true": "stored data", "false": ""}.get(words.lower(), words)


def flag(keys: dict[str, Node], key: str) -> bool:
    word = text(keys[key]).lower() if key in keys else "false"
    if word not in _FLAGS:
        raise SpecMistakeError(keys[key], f"{key!r} takes true or false")
    return _FLAGS[word]


def name(node: Node) -> str:
    word = text(node)
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", word) or len(word) > MAX_NAME:
        better = "_".join(re.findall("[a-z0-9]+", word.lower()))
        hint = f" (did you mean {better!r}?)" if better[:1].isalpha() and len(better) <= MAX_NAME else ""
        rule = f"a letter, then lower-case letters, digits and single underscores, at most {MAX_NAME} in all"
        raise SpecMistakeError(node, f"{quoted(word)} cannot be a name; use {rule}{hint}")
    return word


def label(node: Node) -> str:
    word = text(node)
    if not word.strip() or word != word.strip() or not word.isprintable() or len(word) > 60:
        raise SpecMistakeError(node, "a label is 1 to 60 printable characters, with no space at either end")
    return word


def integer(node: Node, word: str | None = None) -> int:
    word = (text(node) if word is None else word).strip()
    if re.fullmatch(r"[-+]?[0-9]{1,20}", word):
        return int(word)
    if re.fullmatch(r"[-+]?(0[xX][0-9a-fA-F]{1,16}|0[bB][01]{1,64})", word):
        return int(word, 0)
    hint = f" (did you mean 0x{word.rstrip('hH')}?)" if re.fullmatch("[0-9A-Fa-f]{1,8}[hH]?", word) else ""
    raise SpecMistakeError(node, f"{quoted(word)} is not a whole number{hint}")


def bounded(node: Node, lowest: int, highest: int) -> int:
    number = integer(node)
    if not lowest <= number <= highest:
        raise SpecMistakeError(node, f"{number} is outside the limits of {lowest} to {highest}")
    return number


def ends(node: Node) -> tuple[str, str]:
    """The two ends of `low..high`. One value is both."""
    word = text(node)
    if found := re.fullmatch(r"\s*(-?\w+)\s*(?:-|~|to)\s*(\w+)\s*", word):
        raise SpecMistakeError(node, f"a range has two dots (did you mean {found[1]}..{found[2]}?)")
    low, dots, high = word.partition("..")
    return low, high if dots else low


def integers(node: Node) -> range:
    low, high = (integer(node, end) for end in ends(node))
    if low > high:
        raise SpecMistakeError(node, f"a range goes from low to high (did you mean {high}..{low}?)")
    return range(low, high + 1)


def decimal(node: Node, word: str) -> tuple[Fraction, bool]:
    """An exact number, and whether it is written with a point."""
    if re.fullmatch(r"\s*[-+]?[0-9]{1,9}\.[0-9]{1,6}\s*", word):
        return Fraction(word), True
    if "." in word:
        raise SpecMistakeError(
            node, f"{quoted(word)} is not a number with 1 to 9 digits before the point, 1 to 6 after"
        )
    return Fraction(integer(node, word)), False


def sizes(node: Node, limit: int) -> Sizes:
    if isinstance(node.value, str) and re.fullmatch(r"[a-z]\w*", node.value) and not re.fullmatch(_HEX, node.value):
        remedy = "give a range here, and give that row 'counts' with the name of this one"
        raise SpecMistakeError(
            node, f"{quoted(node.value)} is not a whole number; to take it from another row, {remedy}"
        )
    options = tuple(integers(entry) for entry in entries(node))
    if not 0 < len(options) <= 16:
        raise SpecMistakeError(node, "give 1 to 16 numbers or ranges")
    if any(option[0] < 0 or option[-1] > limit for option in options):
        raise SpecMistakeError(node, f"this is outside the limits of 0 to {limit}")
    return options


def hex_bytes(node: Node) -> bytes:
    """Bytes in hex. `00*8` and `(00 7F)*4` repeat."""
    groups = [bytearray()]
    last = b""
    for token in re.findall(r"\*\s*[0-9]+|[()]|[^\s,()*]+|\*", text(node)):
        if token == "(" and len(groups) < 8:
            groups.append(bytearray())
            last = b""
        elif token == ")" and len(groups) > 1:
            last = bytes(groups.pop())
            groups[-1] += last
        elif token[0] == "*" and last and token[1:].strip("0 "):
            more = integer(node, token[1:]) - 1
            if sum(map(len, groups)) + len(last) * more > MAX_BYTES:
                raise SpecMistakeError(node, f"this is longer than the limit of {MAX_BYTES} bytes")
            groups[-1] += last * more
            last = b""
        elif found := re.fullmatch(_HEX, token):
            last = bytes.fromhex(found[1])
            groups[-1] += last
        else:
            raise SpecMistakeError(node, f"{quoted(token)} is not a byte; write two hex digits, as in 'F0 7E'")
    if len(groups) > 1 or not groups[0]:
        raise SpecMistakeError(node, "a bracket is not closed" if len(groups) > 1 else "hex bytes belong here")
    return bytes(groups[0])
