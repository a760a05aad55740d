"""The `display` of a number: lists of names, note names, pan positions, flags and rounded scales."""

import re
from collections.abc import Callable

from ...common.nodes import Node
from ...runtime.errors import either, quoted
from ...runtime.model.displays import Display, Names, RoundedScale
from ...runtime.model.scales import Values
from .. import scalars
from ..scalars import SpecMistakeError

_MOST_NAMES = 4096
_KINDS = ("name", "names", "notes", "pan", "flags", "shows")
_NOTES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")


def read_displays(node: Node, values: Values) -> tuple[Display, ...]:
    if not values.spans:
        raise SpecMistakeError(scalars.key_of(node), "a display stands beside a number, and this has only labels")
    whole = range(values.spans[0].first, values.spans[-1].last + 1)
    displays: list[Display] = []
    for part in scalars.entries(node):
        keys = scalars.mapping(part)
        stored = scalars.integers(keys["range"]) if "range" in keys else whole
        display = _display(part, keys, stored)
        if any(display.first <= other.last and other.first <= display.last for other in displays):
            raise SpecMistakeError(keys.get("range", part), "an earlier part of the display has these stored numbers")
        for name in display.names if isinstance(display, Names) else (display.text(display.first),):
            if not isinstance(values.parse(name), str) or name.casefold() in map(str.casefold, values.labels.values()):
                raise SpecMistakeError(
                    part, f"{quoted(name)} could be taken for a value of this field; change the display"
                )
        displays.append(display)
    return tuple(displays)


def _display(part: Node, keys: dict[str, Node], stored: range) -> Display:
    kinds = [kind for kind in _KINDS if kind in keys]
    if len(kinds) != 1:
        raise SpecMistakeError(part, f"a part of a display has one of {either(map(repr, _KINDS))}")
    [kind], node = kinds, keys[kinds[0]]
    if ("unit" in keys) != (kind == "shows"):
        raise SpecMistakeError(keys.get("unit", node), "in a display, 'shows' and 'unit' go together")
    if kind == "shows":
        return _scale(node, stored, scalars.label(keys["unit"]))
    if kind == "name":
        return Names(stored[0], stored[-1], (scalars.label(node),))
    if kind == "names":
        names = tuple(map(scalars.label, scalars.entries(node)))
        if not 0 < len(names) <= len(stored) or ("range" in keys and len(names) != len(stored)):
            raise SpecMistakeError(node, f"there are {len(names)} names for {len(stored)} stored numbers")
        return Names(stored[0], stored[len(names) - 1], names)
    if len(stored) > _MOST_NAMES:
        raise SpecMistakeError(node, f"{kind!r} is for up to {_MOST_NAMES} numbers; give a 'range'")
    name_of = {"notes": _note_names, "pan": _pan_names, "flags": _flag_names}[kind](node, stored)
    return Names(stored[0], stored[-1], tuple(map(name_of, stored)))


def _scale(node: Node, stored: range, unit: str) -> RoundedScale:
    words = scalars.ends(node)
    start, end = (scalars.decimal(node, word)[0] for word in words)
    decimals = max(len(word.strip().partition(".")[2]) for word in words)
    if len(stored) == 1 and start != end:
        raise SpecMistakeError(node, "one stored number shows as one number")
    return RoundedScale(stored[0], stored[-1], int(start * 10**decimals), int(end * 10**decimals), decimals, unit)


def _note_names(node: Node, stored: range) -> Callable[[int], str]:
    found = re.fullmatch("C(-?[0-9])", scalars.text(node))
    if not found:
        raise SpecMistakeError(node, "give what the maker calls note 60, such as C3 or C4")
    return lambda number: f"{_NOTES[number % 12]}{number // 12 - 5 + int(found[1])}"


def _pan_names(node: Node, stored: range) -> Callable[[int], str]:
    centre = scalars.bounded(node, stored[0], stored[-1])
    return lambda number: "C" if number == centre else f"{'LR'[number > centre]}{abs(number - centre)}"


def _flag_names(node: Node, stored: range) -> Callable[[int], str]:
    names = list(map(scalars.label, scalars.entries(node)))
    if stored[0] < 0 or stored[-1] >> len(names):
        raise SpecMistakeError(node, f"give a name for each bit of the numbers 0 to {stored[-1]}, from bit 0 up")
    return lambda number: "+".join(name for bit, name in enumerate(names) if number >> bit & 1) or "none"
