"""The slots of a way: what each is called, and in which order they stand."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from ..model.items import Number
from ..model.layouts import Layout
from ..model.messages import DeviceLayout
from ..model.patch_kinds import PatchKind, Slot, Way
from ..model.raw import Raw


class SlotPlace(NamedTuple):
    """A slot, the values of the fields that name it, and in a bank or an area its place."""

    slot: Slot | None
    header: dict[str, Any]
    place: int


def slot_name(parts: Iterable[Any]) -> Slot | None:
    """Several parts make one text. A way without slots has none."""
    words = [f"raw:{one.value}" if isinstance(one, Raw) else one if type(one) is int else str(one) for one in parts]
    return " ".join(map(str, words)) if words[1:] else words[0] if words else None


def entry_names(way: Way, place: int) -> tuple[Slot, ...]:
    """The last part of the name of a slot in a bank or an area, or nothing."""
    return (way.slots[place] if place < len(way.slots) else place + 1,) if way.counts else ()


def is_called(slot: Slot | None, typed: object) -> bool:
    return slot is not None and _plain(slot) == _plain(typed)


@cache
def positions_of(device: DeviceLayout, way: Way) -> list[SlotPlace]:
    carriers = [one for one in way.carriers if device.by_name[one.message].fields.keys() >= set(way.slot)]
    headers = _headers(device.by_name[carriers[0].message], way.slot, carriers[0].fields) if carriers else [{}]
    return [
        SlotPlace(slot_name([*(header[name] for name in way.slot), *entry_names(way, place)]), header, place)
        for header in headers
        if all(header[name] in values for one in way.carriers for name, values in one.among.items())
        for place in range(max((option[-1] for option in way.counts), default=1))
    ]


@cache
def slot_ranks(device: DeviceLayout, kind: PatchKind) -> dict[Slot | None, int]:
    """The edit buffer is first. The slots follow in the order in which the ways have them."""
    slots = dict.fromkeys([None, *(position.slot for way in kind.ways for position in positions_of(device, way))])
    return {slot: rank for rank, slot in enumerate(slots)}


def _headers(layout: Layout, names: tuple[str, ...], fixed: Mapping[str, Any]) -> list[dict[str, Any]]:
    headers = [dict(fixed)]
    items = sorted((layout.find(Number, name) for name in names if name not in fixed), key=lambda item: item.depends)
    for item in items:
        headers = [header | {item.name: value} for header in headers for value in _values(layout, item, header)]
    return headers


def _values(layout: Layout, item: Number, header: Mapping[str, Any]) -> list[Any]:
    values = item.cases[layout.find(Number, item.by).values.store(header[item.by])] if item.by else item.values
    return [values.show(pattern) for pattern in sorted(set(values.patterns()), key=values.stored)]


def _plain(slot: object) -> list[str]:
    return [word.lstrip("0") or "0" if word.isdecimal() else word for word in str(slot).casefold().split()]
