"""The names of the members of an enum."""

import re
from collections import Counter
from typing import NamedTuple

from ...compiler.device import LabelSet
from ...compiler.words import unique, words_of

_SYMBOLS = {
    "-": "MINUS",
    "/": "DIV",
    "*": "TIMES",
    ".": "POINT",
    "<": "LESS",
    ">": "MORE",
    "=": "EQUALS",
    "%": "PERCENT",
    "&": "AND",
    ":": "TO",
    "!": "NOT",
    "?": "QUERY",
}


class Members(NamedTuple):
    by_label: dict[str, str]
    aliases: dict[str, str]
    """Other names that a label has had, each with its name now. Programs may use them."""


def member_names(labels: LabelSet) -> Members:
    automatic, taken = _automatic_names(labels.texts), set(labels.members.values())
    names = {label: labels.members.get(label) or unique(automatic[label], taken) for label in labels.texts}
    earlier = [*automatic.items(), *_names_in_0_1_0(labels.texts).items()]
    for renamed in labels.earlier:
        old_names = [*_automatic_names(list(renamed)).items(), *_names_in_0_1_0(list(renamed)).items()]
        earlier += [(label, name) for old, name in old_names if (label := renamed[old]) and label in names]
    return Members(names, {name: names[label] for label, name in reversed(earlier) if name not in taken})


def _automatic_names(texts: list[str]) -> dict[str, str]:
    """Punctuation is dropped, unless it is what tells a label apart or changes its meaning."""
    counts = Counter(map(_identifier, texts))
    has_notes = any(re.fullmatch(r"[A-G][#b]-?[0-9]", text) for text in texts)

    def needs_symbols(text: str) -> bool:
        low_note = has_notes and re.fullmatch(r"[A-G][#b]?-[0-9]", text)
        return bool(counts[_identifier(text)] > 1 or low_note or re.search(r"^[/*<>]|-$", text))

    names: dict[str, str] = {}
    taken: set[str] = set()
    for text in sorted(texts, key=lambda text: (needs_symbols(text), text != text.upper())):
        spelled = "".join(f" {_SYMBOLS[letter]} " if letter in _SYMBOLS else letter for letter in text)
        words = spelled if needs_symbols(text) else text
        name = _identifier(words) + ("_LOWER" if _identifier(words) in taken and text.islower() else "")
        if words_of(words) and name not in taken:
            names[text] = unique(name, taken)
    # The rest have no name of their own, and must not get one that programs know for another label.
    released = _names_in_0_1_0(texts)
    in_use = taken | set(released.values())
    for text in texts:
        names[text] = names.get(text) or (unique(released[text], in_use) if released[text] in taken else released[text])
    return names


def _names_in_0_1_0(texts: list[str]) -> dict[str, str]:
    taken: set[str] = set()
    return {text: unique(_identifier(text), taken) for text in texts}


def _identifier(text: str) -> str:
    words = words_of(text)
    return words if words[:1].isalpha() else f"N{words}" if words else "VALUE"
