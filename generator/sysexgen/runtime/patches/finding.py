"""Finds the groups and the patches in a run of messages, and puts other patches in their places."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..classes.registry import attribute_name, value_of
from ..errors import EncodeError, Problem, either, near_miss, quoted
from ..model.items import Number
from ..model.messages import DeviceLayout
from ..model.patch_kinds import PatchKind, Slot, Way
from ..values.paths import value_at
from .carriers import converted, held_by, holding, is_carrier, steps_of
from .fingerprints import Fingerprints, bytes_reader
from .groups import BuiltGroup, Group
from .memory import area_named, memories
from .memory_dumps import MemoryDump, dump_from_dict, dumps_in
from .message_runs import MessageRun, run_from_dict, runs_in_messages, runs_of
from .slot_names import entry_names, slot_name, slot_ranks


@dataclass(slots=True, eq=False)
class FoundPatch:
    """`held` is its record as its message has it. That message has the index `start`, or is the first of `group`."""

    kind: PatchKind
    way: Way
    slot: Slot | None
    held: Any
    start: int
    message: Any
    place: int = 0
    """Its index in a bank or an area."""
    data: bytes | None = None
    """The bytes of the kind's own record, if they are at hand."""
    group: Group | None = None
    select: Any = None
    """The earlier message that its own `depends_on`."""

    @property
    def name(self) -> str:
        return str(value_at(self.held, steps_of(self.kind.name_path))) if self.kind.name_path else ""

    @property
    def record(self) -> Any:
        return converted(self.held, self.kind.layout, [])

    def editable_record(self) -> Any:
        """Changes to it count for this patch from now on."""
        self.held = self.record
        return self.held


class PatchFinder:
    """Its lists of messages have None for each that is not of this device."""

    def __init__(self, device: DeviceLayout) -> None:
        self.device = device
        ways = [(kind, way) for kind in device.patches for way in kind.ways]
        self._in_areas = {way.area: (kind, way) for kind, way in ways if way.area}
        self._in_messages: dict[str, list[tuple[PatchKind, Way]]] = {}
        for kind, way in ways:
            if len(way.carriers) == 1:
                self._in_messages.setdefault(way.carriers[0].message, []).append((kind, way))
        self._memories = list(dict.fromkeys(area_named(device, area)[0] for area in self._in_areas))
        self._has_groups = bool(self._memories or runs_of(device))
        self._fingerprints = {kind: Fingerprints(device.name, kind) for kind in device.patches}

    def groups(self, messages: list[Any]) -> list[Group]:
        found: list[Group] = [dump for one in self._memories for dump in dumps_in(one, self._in_areas, messages)]
        return sorted([*found, *runs_in_messages(self.device, messages)], key=lambda group: group.start)

    def group_from_dict(self, entry: Mapping[str, Any]) -> BuiltGroup:
        """Raises `EncodeError`, with paths that count from the entry."""
        name, fields = str(entry["group"]).strip().lower(), entry.get("fields") or {}
        by_map = {memory.map.name: memory for memory in memories(self.device).values()}
        by_way = {way.name: (kind, way) for kind, way in runs_of(self.device)}
        if not isinstance(fields, Mapping):
            raise EncodeError(Problem("fields", fields, "keys and values belong here"))
        if name in by_map:
            return dump_from_dict(by_map[name], entry, fields)
        if name not in by_way:
            hint = near_miss(name, by_map | by_way) or f"; use {either(by_map | by_way)}"
            raise EncodeError(Problem("group", name, f"unknown group {quoted(name)}{hint}"))
        if extra := next((key for key in ("packets", "rest") if key in entry), None):
            raise EncodeError(Problem(extra, entry[extra], "only a dump of an address map has this key"))
        return run_from_dict(self.device, *by_way[name], fields)

    def patches(self, messages: list[Any], data: list[bytes]) -> list[FoundPatch]:
        """By kind, and in the order of their slots. When a slot comes again, that order starts again."""
        found = [one for group in self.groups(messages) for one in self._in_group(group)] if self._has_groups else []
        latest: dict[str, Any] = {}
        for index, message in enumerate(messages):
            if message is not None:
                for kind, way in self._in_messages.get(message.NAME, ()):
                    if is_carrier(way.carriers[0], message):
                        select = latest.get(message._LAYOUT.depends_on)
                        found += self._in_message(kind, way, index, message, data[index], select)
                latest[message.NAME] = message
        return self._in_slot_order(found) if len(messages) > 1 else found

    def fingerprint(self, patch: FoundPatch) -> str:
        prints = self._fingerprints[patch.kind]
        return prints.of_bytes(patch.data) if patch.data and prints.takes_bytes else prints.of_record(patch.record)

    def replaced(self, pairs: list[tuple[FoundPatch, Any]]) -> dict[int, Any]:
        """By index, the messages that change when each of these patches gives way to the record beside it."""
        changed: dict[int, Any] = {}
        in_groups: dict[Group, dict[str, Any]] = {}
        for old, record in pairs:
            if old.group:
                path = area_named(self.device, old.way.area)[1].paths[old.place] if old.way.area else ""
                in_groups.setdefault(old.group, {})[path] = record
                continue
            carrier, message = old.way.carriers[0], changed.get(old.start, old.message)
            if old.way.counts:
                entries = held_by(carrier, message)
                record = [*entries[: old.place], record, *entries[old.place + 1 :]]
            changed[old.start] = holding(carrier, message, record)
        for group, records in in_groups.items():
            both = enumerate(zip(group.messages, group.with_records(records), strict=True), group.start)
            changed |= {index: new for index, (old, new) in both if new is not old}
        return changed

    def _in_message(
        self, kind: PatchKind, way: Way, index: int, message: Any, data: bytes, select: Any
    ) -> list[FoundPatch]:
        carrier = way.carriers[0]
        parts = [*selected_values(self.device, select), *(getattr(message, attribute_name(name)) for name in way.slot)]
        read = bytes_reader(message._LAYOUT, carrier.into) if carrier.held_as is kind.layout else None
        held, own = held_by(carrier, message), read(data) if read else b""
        if not way.counts:
            slot = slot_name(parts) if way.is_stored else None
            return [FoundPatch(kind, way, slot, held, index, message, 0, own, None, select)]
        size = len(own) // max(len(held), 1)
        return [
            FoundPatch(
                kind, way, slot, record, index, message, place, own[place * size : (place + 1) * size], None, select
            )
            for place, record in enumerate(held)
            for slot in [slot_name([*parts, *entry_names(way, place)])]
        ]

    def _in_group(self, group: Group) -> Iterator[FoundPatch]:
        start, first = group.start, group.messages[0]
        if isinstance(group, MessageRun) and not group.missing:
            slot = slot_name(group.header[name] for name in group.way.slot)
            yield FoundPatch(group.kind, group.way, slot, group.records[""], start, first, group=group)
        for area, (kind, way) in self._in_areas.items() if isinstance(group, MemoryDump) else ():
            assert isinstance(group, MemoryDump)
            for place, path in enumerate(area_named(self.device, area)[1].paths):
                if record := group.records.get(path):
                    data = group.bytes_of(path) if record._LAYOUT is kind.layout else None
                    slot = slot_name(entry_names(way, place))
                    yield FoundPatch(kind, way, slot, record, start, first, place, data, group)

    def _in_slot_order(self, found: list[FoundPatch]) -> list[FoundPatch]:
        times_seen, keys = Counter[tuple[PatchKind, Slot | None]](), {}
        rounds, selects = Counter[PatchKind](), dict[Slot | None, int]()
        for patch in sorted(found, key=lambda patch: patch.start):
            kind, ranks = patch.kind, slot_ranks(self.device, patch.kind)
            if patch.slot is not None and times_seen[kind, patch.slot] > rounds[kind]:
                rounds[kind] += 1
            times_seen[kind, patch.slot] = rounds[kind] + 1
            bank = selected_values(self.device, patch.select)
            own = slot_name(_own_parts(patch)) if bank else patch.slot
            order = (selects.setdefault(slot_name(bank), len(selects)), ranks.get(own, len(ranks)))
            keys[patch] = (self.device.patches.index(kind), patch.slot is not None, rounds[kind], *order, patch.start)
        return sorted(found, key=keys.__getitem__)


def selected_values(device: DeviceLayout, select: Any) -> list[Any]:
    """What a message such as a bank select adds to the name of a slot."""
    return [] if select is None else [value_of(select, item) for item in select_fields(device, select._LAYOUT.name)]


def select_fields(device: DeviceLayout, name: str) -> list[Number]:
    numbers = (item for item in device.by_name[name].fields.values() if isinstance(item, Number) and not item.hidden)
    return [item for item in numbers if not (device.channel and item.name == device.channel.field)]


def _own_parts(patch: FoundPatch) -> list[Any]:
    named = (getattr(patch.message, attribute_name(name)) for name in patch.way.slot)
    return [*named, *entry_names(patch.way, patch.place)]
