"""A number that travels in several parameters, such as a transposition in octaves and semitones."""

from contextlib import suppress

from ..errors import Refusal
from ..model.items import Number
from ..model.raw import Raw
from ..model.scales import Values
from .parameter_table import Parameter


def part_changes(parts: list[Parameter], before: object, after: int) -> list[tuple[Parameter, int]]:
    """The changes that lead from one pattern of the whole to another. There are none if that is outside the spec."""
    values = _values_of_whole(parts)
    if isinstance(values.show(after), Raw):
        return []
    try:
        changes = [(part, part.values.store(number)) for part, number in _split(parts, values.show(after))]
    except Refusal:
        return []
    now = before if isinstance(before, int) else after
    for part, pattern in changes:
        with suppress(Refusal):
            now = with_part(parts, now, part, pattern)
    # The parts are not stored apart. From the very end of the range, the first change shifts what the others hold.
    return changes if now == after else changes * 2


def with_part(parts: list[Parameter], whole: int, changed: Parameter, pattern: int) -> int:
    """The pattern of the whole after one part has changed. Raises `Refusal` if that is outside the spec."""
    values, new = _values_of_whole(parts), changed.values.show(pattern)
    if isinstance(new, Raw):
        raise Refusal("a raw value is no part of anything")
    numbers = _split(parts, 0 if isinstance(values.show(whole), Raw) else values.show(whole))
    return values.store(sum(_weight(part) * (new if part.place == changed.place else old) for part, old in numbers))


def _split(parts: list[Parameter], number: int) -> list[tuple[Parameter, int]]:
    """Each part, from the weightiest, comes as near as it can to what is left."""
    found = []
    for part in sorted(parts, key=_weight, reverse=True):
        weight, (lowest, highest) = _weight(part), part.values.limits or (0, 0)
        nearest = (number + (weight - 1) // 2) // weight
        found.append((part, nearest if weight == 1 else int(min(max(nearest, lowest), highest))))
        number -= weight * found[-1][1]
    return found


def _weight(part: Parameter) -> int:
    item = part.place.item
    assert isinstance(item, Number)
    assert item.part_of
    return item.part_of[1]


def _values_of_whole(parts: list[Parameter]) -> Values:
    whole = parts[0].whole
    assert whole
    assert isinstance(whole.item, Number)
    return whole.item.values
