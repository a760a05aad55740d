"""Makes the messages that carry patches: one for the edit buffer, or several for their slots."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..classes.registry import CLASSES, attribute_name
from ..errors import Refusal, ends_text, quoted
from ..model.layouts import Layout
from ..model.messages import DeviceLayout, FileLayout
from ..model.patch_kinds import PatchKind, Slot, Way
from ..shortcuts.dict_reading import from_fields
from ..values.default_values import with_defaults
from .carriers import converted, holding, new_message
from .finding import FoundPatch, select_fields
from .memory import Image, area_named
from .message_runs import run_messages
from .slot_names import SlotPlace, is_called, positions_of


class NewBank(NamedTuple):
    """The messages, the slots that got the patches and those left blank, and the areas that belong with them."""

    messages: list[Any]
    filled: list[Slot | None]
    blank: tuple[list[Slot | None], list[Slot | None]]
    """Those before the patches, and those after them."""
    lacking: list[str]


class _Plan(NamedTuple):
    way: Way
    filled: list[SlotPlace]
    written: list[SlotPlace]


def held_as(device: DeviceLayout, kind: PatchKind, way: Way) -> Layout:
    """The record that a way has for a whole patch."""
    if way.area:
        return area_named(device, way.area)[1].layout
    return (len(way.carriers) == 1 and way.carriers[0].held_as) or kind.layout


def single_ways(device: DeviceLayout, kind: PatchKind) -> list[Way]:
    return [way for way in kind.ways if way.can_be_new and not _is_file(device, way) and not _is_bank(way)]


def single_messages(device: DeviceLayout, patch: FoundPatch, lost: list[str]) -> list[Any]:
    """For the edit buffer if there is one, and else for the patch's own slot. Raises `Refusal` and `EncodeError`."""
    ways = single_ways(device, patch.kind)
    if not ways:
        raise Refusal(f"a {patch.kind.name} of the {device.title} travels only in a bank")
    places = [
        (way, place) for way in ways[: 1 if not ways[0].is_stored else None] for place in positions_of(device, way)
    ]
    fitting = ((way, place) for way, place in places if not way.is_stored or place.slot == patch.slot)
    way, place = next(fitting, places[0])
    record = converted(patch.held, held_as(device, patch.kind, way), lost)
    if patch.way is way and not way.area:
        own = (
            patch.group.with_records({"": record}) if patch.group else [holding(way.carriers[0], patch.message, record)]
        )
        return [patch.select, *own] if patch.select else own
    return _messages(device, way, {place.place: (place, record)}, _channel_of(device, patch))


def new_bank(device: DeviceLayout, patches: list[FoundPatch], at: object, extension: str, lost: list[str]) -> NewBank:
    """The patches are of one kind. Raises `Refusal` and `EncodeError`."""
    kind, header = patches[0].kind, _channel_of(device, patches[0])
    ways = [way for way in kind.ways if way.is_stored and way.can_be_new]
    ways = [way for way in ways if _extension(device, way) == extension] or [w for w in ways if not _is_file(device, w)]
    if not ways:
        remedy = " on its own; give --into with a dump that has some" if any(w.is_stored for w in kind.ways) else ""
        raise Refusal(f"the spec of {device.name} has no way to store a {kind.name}{remedy}")
    select, at = _select_for(device, ways, at, header)
    way, filled, written = _best_plan(device, ways, len(patches), at)
    layout = held_as(device, kind, way)
    records = [converted(patch.held, layout, lost) for patch in patches]
    blanks = [place for place in written if place not in filled]
    blank = converted(from_fields(CLASSES[kind.layout], kind.blank, may_be_old=False)[0], layout, [])
    pairs = [*zip(filled, records, strict=True), *((place, blank) for place in blanks)]
    messages = _messages(
        device, way, {one.place if way.counts else n: (one, r) for n, (one, r) in enumerate(pairs)}, header
    )
    others = area_named(device, way.area)[0].map.areas if way.area and way.is_whole else ()
    lacking = [area.name for area in others if area.overwrites and area.count and area.name != way.area]
    slots, first = [place.slot for place in written], written.index(filled[0])
    own, around = slots[first : first + len(filled)], (slots[:first], slots[first + len(filled) :])
    return NewBank([*select, *messages], own, around, lacking)


def _best_plan(device: DeviceLayout, ways: list[Way], count: int, at: object) -> _Plan:
    """A bank that the patches fill is best, and one that has to be filled up with blanks is worst."""
    plans, room = [], list[list[SlotPlace]]()
    for way in ways:
        places = positions_of(device, way) * (1 if way.slot or way.counts else count)
        start = next((n for n, place in enumerate(places) if at is None or is_called(place.slot, at)), None)
        if start is not None:
            own = [place for place in places if place.header is places[start].header] if way.counts else places
            room.append(own[own.index(places[start]) :])
            if len(room[-1]) >= count:
                plans.append(_Plan(way, room[-1][:count], _written(way, own, room[-1][:count])))
    if not room:
        known = [positions_of(device, way) for way in ways if way.slot or way.counts]
        hint = ", ".join(dict.fromkeys(ends_text(places[0].slot, places[-1].slot) for places in known))
        raise Refusal(
            f"there is no slot {quoted(at)}" + (f"; there are {hint}" if hint else "; these patches have none")
        )
    if not plans:
        most = max(room, key=len)
        raise Refusal(f"{count} patches do not fit the {len(most)} slots {ends_text(most[0].slot, most[-1].slot)}")
    return min(plans, key=lambda plan: (len(plan.written) > count, not _is_bank(plan.way)))


def _written(way: Way, places: list[SlotPlace], filled: list[SlotPlace]) -> list[SlotPlace]:
    if not _is_bank(way) and not way.is_whole:
        return filled
    needed = filled[-1].place + 1
    if range(needed, needed + 1) in way.counts:
        return places[:needed]
    return places[: next(next(n for n in option if n >= needed) for option in way.counts if option[-1] >= needed)]


def _messages(
    device: DeviceLayout, way: Way, records: Mapping[int, tuple[SlotPlace, Any]], header: dict[str, Any]
) -> list[Any]:
    ordered = [records[key] for key in sorted(records)]
    if way.area:
        (memory, area), image = area_named(device, way.area), Image()
        for place, record in ordered:
            image |= memory.blocks[area.paths[place.place]].image_of(record.encode())
        return [memory.message(write, header) for write in memory.packets(image)]
    carrier, layout = way.carriers[0], device.by_name[way.carriers[0].message]
    if way.counts:
        return [new_message(carrier, layout, header | ordered[0][0].header, [record for _, record in ordered])]
    if len(way.carriers) == 1:
        return [new_message(carrier, layout, header | place.header, record) for place, record in ordered]
    return [one for place, record in ordered for one in run_messages(device, way, header | place.header, record)]


def _select_for(device: DeviceLayout, ways: list[Way], at: object, header: dict[str, Any]) -> tuple[list[Any], object]:
    """Where the name of a slot starts with its bank: the message that selects that, and the rest of the name."""
    name = device.by_name[ways[0].carriers[0].message].depends_on if ways[0].carriers else ""
    items, words = select_fields(device, name) if name else [], str(at).split()
    if not items or len(words) <= len(items) or any(is_called(one.slot, at) for one in positions_of(device, ways[0])):
        return [], at
    values = {item.name: item.values.parse(word) for item, word in zip(items, words, strict=False)}
    return [with_defaults(device.by_name[name], header | values)], " ".join(words[len(items) :])


def _channel_of(device: DeviceLayout, patch: FoundPatch) -> dict[str, Any]:
    name = device.channel.field if device.channel else ""
    return {name: getattr(patch.message, attribute_name(name))} if name in patch.message._LAYOUT.fields else {}


def _extension(device: DeviceLayout, way: Way) -> str:
    layout = device.by_name[way.carriers[0].message] if way.carriers else None
    return layout.extension if isinstance(layout, FileLayout) else ""


def _is_file(device: DeviceLayout, way: Way) -> bool:
    return bool(_extension(device, way))


def _is_bank(way: Way) -> bool:
    return bool(way.counts and not way.area)
