"""Parameter changes by name on an address map, where a change is a write of the parameter's bytes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..classes.base_classes import Message, Record
from ..classes.registry import CLASSES, attribute_name, class_name, value_of
from ..edits.assignments import edited
from ..errors import DecodeError, EncodeError, Problem, either, near_miss, quoted
from ..model.address_maps import address_digits
from ..model.items import Blob, Text
from ..model.messages import DeviceLayout
from ..parameters.changes import other_fields, refused
from ..parameters.results import Changes, Meaning, ParameterInfo
from ..values.descriptions import FieldInfo, describe_values
from ..values.paths import is_within, value_at
from .leaves import Leaf, leaves_of
from .memory import Block, Image, Memory, Reach, memories


class MapParameters:
    def __init__(self, device: DeviceLayout) -> None:
        self._device = device

    def knows(self, path: str) -> bool:
        with suppress(EncodeError):
            return bool(self._block_of(path, None))
        return False

    def listing(self, program: Record | None) -> list[ParameterInfo]:
        blocks = [(memory, block) for memory, block in self._blocks.values() if not block.area.overwrites]
        if program is not None:
            self._check_program(program)
        return [
            self._info(memory, block, leaf, record, is_known=record is program)
            for memory, block in blocks
            for record in [_record_for(block, program)]
            for leaf in leaves_of(record)
        ]

    def build(self, path: str, value: object, program: Record | None, fields: dict[str, Any]) -> Any:
        messages = self.build_all([(path, value)], program, fields)
        if len(messages) > 1:
            raise refused(path, value, "this takes more than one message; use list_changes")
        return messages[0]

    def build_all(
        self, assignments: Sequence[tuple[str, object]], program: Record | None, fields: dict[str, Any]
    ) -> list[Any]:
        """A write for each, in their order. Parameters that only go together share one."""
        if program is not None:
            self._check_program(program)
        placed = [(*self._block_of(path, value), value) for path, value in assignments]
        messages = []
        for memory, block, path, value in placed:
            own = [(other, given) for _, same, other, given in placed if same == block]
            for write in memory.packets(self._image_of(block, path, value, own, program)):
                messages.append(memory.message(write, other_fields(memory.layout, memory.header_names, fields)))
        return list({message.encode(): message for message in messages}.values())

    def describe(self, change: Message, program: Record | None) -> list[Meaning]:
        if program is not None:
            self._check_program(program)
        found: list[Meaning] = []
        for block, reaches in self._reaches(change).items():
            before = _record_for(block, program)
            with suppress(DecodeError):
                after = _written(before, reaches)
                found += self._meanings(block, after, _offsets_of(reaches), is_known=before is program)
        return found

    def apply(self, change: Message, program: Record, area: str) -> bool:
        reaches = self._reaches(change).get(self._block_for(program, area)[1])
        if reaches:
            after = _written(program, reaches)
            for item in after._LAYOUT.fields.values():
                setattr(program, attribute_name(item.name), value_of(after, item))
        return bool(reaches)

    def between(self, before: Record, after: Record, area: str, fields: dict[str, Any]) -> Changes[Any]:
        memory, block = self._block_for(after, area)
        if not isinstance(before, CLASSES[block.area.layout]):
            raise refused("", before, f"both records must be {class_name(block.area.layout)}")
        old, new, addresses = before.encode(), after.encode(), block.addresses
        differing = {offset for offset, pair in enumerate(zip(old, new, strict=True)) if pair[0] != pair[1]}
        leaves = leaves_of(after)
        selectors = {leaf.depends_on for leaf in leaves}
        units = dict.fromkeys(
            leaf.written
            for leaf in sorted(leaves, key=lambda one: one.path not in selectors)
            if leaf.offsets & differing
        )
        header = other_fields(memory.layout, memory.header_names, fields)
        writes = (write for unit in units for write in memory.packets({addresses[at]: new[at] for at in unit}))
        messages = [memory.message(write, header) for write in writes]
        for message in messages[:1]:
            message.encode()
        left_out = [
            Problem(self._path(block, f"byte {at}"), new[at], "it has no parameter")
            for at in sorted(differing.difference(*units))
        ]
        return Changes(messages, left_out)

    def rewritten(self, change: Message, assignments: Sequence[tuple[str, object]]) -> Any:
        """The same write with new values, or None unless it covers all of them."""
        reaches, image = self._reaches(change), Image()
        placed = [(*self._block_of(path, value)[1:], value) for path, value in assignments]
        for block in dict.fromkeys(block for block, _, _ in placed):
            own = [(path, value) for same, path, value in placed if same == block]
            covered = _offsets_of(reaches.get(block, []))
            if not covered:
                return None
            after = self._edited(block, _written(_record_for(block, None), reaches[block]), own)
            for path, value in own:
                if not all(leaf.offsets <= covered for leaf in self._named(block, after, path, value)):
                    return None
            image |= block.image_of(after.encode())
        return memories(self._device)[change.NAME].overlaid(change, image)

    @cached_property
    def _blocks(self) -> dict[str, tuple[Memory, Block]]:
        return {path: (one, block) for one in memories(self._device).values() for path, block in one.blocks.items()}

    def _path(self, block: Block, inner: str) -> str:
        return (
            inner if block.area is self._device.maps[0].areas[0] and not block.area.count else f"{block.path}.{inner}"
        )

    def _block_of(self, path: object, value: object) -> tuple[Memory, Block, str]:
        """With the path inside its record."""
        first, _, rest = str(path).partition(".")
        if first in self._blocks and rest:
            return (*self._blocks[first], rest)
        memory, block = next(iter(self._blocks.values()))
        layout = block.area.layout
        if not block.area.count and re.split(r"\[", first)[0] in (*layout.fields, *layout.renamed):
            return memory, block, str(path)
        known = [*self._blocks, *(() if block.area.count else layout.fields)]
        raise refused(str(path), value, f"there is no such parameter{near_miss(first, known)}")

    def _block_for(self, program: Record, area: str) -> tuple[Memory, Block]:
        self._check_program(program)
        fitting = [pair for pair in self._blocks.values() if isinstance(program, CLASSES[pair[1].area.layout])]
        by_path = {block.path: (memory, block) for memory, block in fitting}
        if area in by_path:
            return by_path[area]
        if not area and not fitting[0][1].area.count:
            return fitting[0]
        paths = list(by_path)
        choices = [*paths[:4], "another"] if len(paths) > 4 else paths
        raise refused("area", area, f"say which record this is: {either(choices)}")

    def _check_program(self, program: object) -> None:
        layouts = dict.fromkeys(block.area.layout for _, block in self._blocks.values())
        if not any(isinstance(program, CLASSES[layout]) for layout in layouts):
            wanted = either(map(class_name, layouts))
            raise refused("", program, f"{quoted(program)} is not allowed as the program; use {wanted}")

    def _reaches(self, change: Message) -> dict[Block, list[Reach]]:
        by_name = memories(self._device)
        name = next((name for name in by_name if isinstance(change, CLASSES[self._device.by_name[name]])), None)
        if name is None:
            wanted = either(class_name(self._device.by_name[name]) for name in by_name)
            raise refused("", change, f"{quoted(change)} is not a {wanted} of this device")
        change.encode()
        found: dict[Block, list[Reach]] = {}
        for reach in by_name[name].reaches(by_name[name].write_in(change)):
            found.setdefault(reach.block, []).append(reach)
        return found

    def _edited(self, block: Block, record: Any, assignments: list[tuple[str, Any]]) -> Any:
        for path, value in assignments:
            if value is None:
                raise refused(self._path(block, path), value, "a value is needed")
        try:
            return edited(block.area.layout, record, assignments, keeps_bits=True).record
        except EncodeError as error:
            problems = (replace(problem, path=self._path(block, problem.path)) for problem in error.problems)
            raise EncodeError(*problems) from None

    def _named(self, block: Block, record: Any, path: str, value: object) -> list[Leaf]:
        if not (named := [leaf for leaf in leaves_of(record) if is_within(leaf.path, path)]):
            raise refused(self._path(block, path), value, "there is no such parameter")
        return named

    def _image_of(self, block: Block, path: str, value: object, all_own: list[tuple[str, Any]], program: Any) -> Image:
        before = _record_for(block, program)
        after = self._edited(block, before, all_own)
        named = self._named(block, after, path, value)
        offsets = {offset for leaf in named for offset in leaf.written}
        needed = [leaf.depends_on for leaf in named if leaf.depends_on]
        needed += [leaf.path for leaf in leaves_of(after) if not offsets.isdisjoint(leaf.offsets)]
        unknown = [one for one in needed if not any(is_within(one, given) for given, _ in all_own)]
        if unknown and before is not program:
            others = self._path(block, unknown[0]) + (" and more" if len(set(unknown)) > 1 else "")
            raise refused(self._path(block, path), value, f"its write needs {others} too; pass the program")
        data, addresses = after.encode(), block.addresses
        return {addresses[offset]: data[offset] for offset in offsets}

    def _meanings(self, block: Block, record: Any, covered: set[int], *, is_known: bool) -> Iterator[Meaning]:
        leaves = [leaf for leaf in leaves_of(record) if not covered.isdisjoint(leaf.offsets)]
        whole = {leaf.path for leaf in leaves if leaf.offsets <= covered}
        for leaf in leaves:
            values, when = leaf.values(record), ""
            if not is_known and leaf.path not in whole:
                when = "its other bytes hold their defaults"
            elif not is_known and leaf.depends_on and leaf.depends_on not in whole:
                when = f"{self._path(block, leaf.depends_on)} has its default"
            unit = values.unit if values else ""
            if leaf.path.rpartition("[")[0] != leaf.together or not leaf.together or not leaf.written <= covered:
                yield Meaning(self._path(block, leaf.path), leaf.value(record), unit, when)
            elif leaf.path.endswith("[0]"):
                entries = value_at(record, (*leaf.holder, *leaf.steps[:-1]))
                yield Meaning(self._path(block, leaf.together), entries, unit, when)

    def _info(self, memory: Memory, block: Block, leaf: Leaf, record: Any, *, is_known: bool) -> ParameterInfo:
        item, offset = leaf.item, min(leaf.written)
        name = leaf.path.rpartition(".")[2].partition("[")[0]
        if isinstance(item, Text | Blob):
            info = FieldInfo(name=name, kind="text" if isinstance(item, Text) else "bytes", allowed=item.allowed())
        else:
            values = leaf.values(record)
            assert values
            info = describe_values(name, values)
        address = block.address_of(offset)
        return ParameterInfo(
            self._path(block, leaf.path),
            tuple(address_digits(address, memory.map.digits)),
            replace(info, evidence=item.evidence),
            "" if is_known or not leaf.depends_on else f"{self._path(block, leaf.depends_on)} has its default",
            True,
            {attribute_name(memory.map.address): memory.address_value(address)},
        )


def _record_for(block: Block, program: Any) -> Any:
    cls = CLASSES[block.area.layout]
    return program if isinstance(program, cls) else cls()


def _offsets_of(reaches: list[Reach]) -> set[int]:
    return {reach.offset + index for reach in reaches for index in range(len(reach.data))}


def _written(record: Any, reaches: list[Reach]) -> Any:
    data = bytearray(record.encode())
    for reach in reaches:
        data[reach.offset : reach.offset + len(reach.data)] = reach.data
    return record._decode(bytes(data))
