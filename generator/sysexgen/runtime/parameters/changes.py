"""Parameter changes by name: build them, read them, apply them, and list those between two programs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any, assert_never

from ..classes.base_classes import Message, Record
from ..classes.registry import CLASSES, attribute_name, class_name, value_of
from ..edits.side_effects import switched_record
from ..errors import DecodeError, EncodeError, Problem, Refusal, either, near_miss, quoted
from ..model.items import Number, Text
from ..model.layouts import Choice, Layout, Repeat
from ..model.messages import DeviceLayout
from ..model.raw import Raw
from ..model.scales import Values
from ..values.dependent_values import as_expected, expected_patterns, values_in
from ..values.descriptions import describe_values
from .carried_values import CarriedValues
from .change_lists import ChangeList, effects_of
from .parameter_table import Parameter, Place, earlier_field_names, parameter_table, todays_path
from .results import Changes, Meaning, ParameterInfo
from .value_parts import with_part


class Parameters:
    def __init__(self, device: DeviceLayout) -> None:
        assert device.parameters
        self._scheme = device.parameters
        self._address_fields = [self._scheme.message.find(Number, name) for name in self._scheme.address]
        self._value_field = self._scheme.message.find(Number, self._scheme.value)
        self._carried = CarriedValues(self._scheme)

    def listing(self, program: Record | None) -> list[ParameterInfo]:
        return [
            ParameterInfo(
                entry.place.path,
                self._sent_address(entry),
                replace(describe_values(entry.place.item.name, entry.values), evidence=entry.place.item.evidence),
                self._assumption(entry, program),
                entry.stored,
                self._address_keywords(entry),
            )
            for entry in self._holding(self._table, program)
        ]

    def build(self, path: str, value: object, program: Record | None, fields: dict[str, Any]) -> Any:
        known = self._by_path.get(self._todays_path(path)) if isinstance(path, str) else None
        if not known:
            has_parts = f"{path}[0]" in self._by_path
            hint = f"; give one part at a time, such as {path}[0]" if has_parts else near_miss(path, self._by_path)
            raise refused(str(path), value, f"there is no such parameter{hint}")
        entries = self._holding(known, program)
        if not entries:
            raise refused(path, value, f"this parameter exists only if {_assumptions(known)}")
        readings: dict[tuple[tuple[int, ...], int], Parameter] = {}
        refusals = []
        for entry in entries:
            try:
                pattern = entry.values.store(value)
            except Refusal as refusal:
                refusals.append((entry, str(refusal)))
            else:
                if entry.share is None or pattern in entry.share or isinstance(value, Raw):
                    readings[self._sent_address(entry), pattern] = entry
        if not readings:
            raise refused(path, value, _why_not(entries, value, refusals))
        if len(readings) > 1 or any(entry.share is None for entry, _ in refusals):
            depends_on = either(dict.fromkeys(part.place.path for entry in entries for part in entry.conditions))
            raise refused(path, value, f"its address or range depends on {depends_on}; pass the program")
        [((_, pattern), entry)] = readings.items()
        return self._message(entry, pattern, fields, program if self._in_context(entry, program) else None)

    def knows(self, path: str) -> bool:
        return self._todays_path(path) in self._by_path

    def is_no_field(self, path: str) -> bool:
        entries = self._by_path.get(path, [])
        return bool(entries) and all(not entry.stored or isinstance(entry.place.item, Text) for entry in entries)

    def build_all(
        self, assignments: Sequence[tuple[str, object]], program: Record | None, fields: dict[str, Any]
    ) -> list[Any]:
        """For typed values. Each change counts for those after it, so a type can come before its parameters."""
        first = CLASSES.get(self._scheme.records[0])
        state = program.decode(program.encode()) if program else first and first()
        messages, named = [], set[str]()
        for path, text in (pair for whole in assignments for pair in self._by_character(*whole)):
            entries = self._by_path.get(self._todays_path(path), [])
            conditions = {condition.place.path for entry in entries for condition in entry.conditions}
            is_settled = conditions and conditions <= named and not any(map(self._carried.shares_its_byte, entries))
            context = state if program or is_settled else None
            parsed = (entry.values.parse(text) for entry in self._holding(entries, context))
            messages.append(self.build(path, next((one for one in parsed if one != text), text), context, fields))
            named |= {entry.place.path for entry in entries}
            if state:
                self.apply(messages[-1], state)
        return messages

    def describe(self, change: Message, program: Record | None) -> list[Meaning]:
        readings: dict[tuple[str, str, str], tuple[object, list[Parameter]]] = {}
        for entry, pattern in self._readings(change, program):
            shown = entry.values.show(pattern)
            readings.setdefault((entry.place.path, repr(shown), entry.values.unit), (shown, []))[1].append(entry)
        return [
            Meaning(path, shown, unit, "" if self._in_context(entries[0], program) else _assumptions(entries))
            for (path, _, unit), (shown, entries) in readings.items()
        ]

    def apply(self, change: Message, program: Record) -> bool:
        self._root_of(program)
        for entry, pattern in self._readings(change, program):
            if (entry.stored or entry.whole) and self._in_context(entry, program):
                if pattern >> entry.values.bits:
                    raise DecodeError(f"{entry.place.path}: {pattern} does not fit its {entry.values.bits} bits")
                if entry.whole:
                    return self._apply_part(entry, entry.whole, pattern, program)
                _write(entry.place, program, pattern)
                for place, other in self._carried.others_set(entry, self._value_in(change)):
                    _write(place, program, other)
                self._follow_side_effects(entry.place.path, program)
                return True
        return False

    def between(self, before: Record, after: Record, fields: dict[str, Any]) -> Changes[Any]:
        root = self._root_of(after)
        if self._root_of(before) is not root:
            raise refused("", before, f"both records must be {class_name(root)}")
        holding = [entry for entry in self._holding(self._table, after) if entry.root is root]
        found = ChangeList(self._scheme, holding, before, after, "" if root is self._scheme.records[0] else root.name)
        messages: list[Message] = []
        for entry, pattern in found.changes:
            message = self._message(entry, pattern, fields, after)
            if not (self._carried.shares_its_byte(entry) and message in messages):
                messages.append(message)
        return Changes(messages, found.left_out)

    def _by_character(self, path: str, value: object) -> list[tuple[str, object]]:
        """Splits a text into one assignment for each character. Its padding is sent too, to clear a longer old text."""
        entries = self._by_path.get(f"{path}[0]")
        if not entries or not isinstance(text := entries[0].place.item, Text):
            return [(path, value)]
        try:
            codes = text.codes_of(value)
        except Refusal as refusal:
            raise refused(path, value, str(refusal)) from None
        return [(f"{path}[{index}]", Raw(code)) for index, code in enumerate(codes)]

    def _apply_part(self, part: Parameter, whole: Place, pattern: int, program: Record) -> bool:
        parts = [entry for entry in self._table if entry.whole == whole and entry.holds(program)]
        try:
            _write(whole, program, with_part(parts, whole.pattern(program), part, pattern))
        except Refusal:
            return False
        return True

    def _follow_side_effects(self, path: str, program: Record) -> None:
        def entry_at(other: str) -> Parameter | None:
            return next((entry for entry in self._by_path[other] if entry.holds(program)), None)

        def pattern_at(other: str) -> int | None:
            return entry.place.pattern(program) if (entry := entry_at(other)) else None

        for effect in effects_of(self._scheme.side_effects, path, pattern_at):
            for other, wanted in effect.sets:
                if entry := entry_at(other):
                    _write(entry.place, program, wanted if isinstance(wanted, int) else _end_of(entry.values, wanted))

    def _todays_path(self, path: str) -> str:
        if path in self._by_path:
            return path
        return todays_path(path, self._by_path, [earlier_field_names(root) for root in self._scheme.records])

    @cached_property
    def _table(self) -> list[Parameter]:
        return parameter_table(self._scheme)

    @cached_property
    def _by_path(self) -> dict[str, list[Parameter]]:
        entries: dict[str, list[Parameter]] = {}
        for entry in self._table:
            entries.setdefault(entry.place.path, []).append(entry)
        return entries

    @cached_property
    def _by_address(self) -> dict[tuple[int, ...], list[Parameter]]:
        entries: dict[tuple[int, ...], list[Parameter]] = {}
        for entry in self._table:
            for address in product(*entry.address):
                entries.setdefault(address, []).append(entry)
        return entries

    def _root_of(self, program: object) -> Layout:
        for root in self._scheme.records:
            if isinstance(program, CLASSES.get(root, ())):
                return root
        wanted = either(class_name(root) for root in self._scheme.records if root in CLASSES)
        raise refused("", program, f"{quoted(program)} is not allowed as the program; use {wanted}")

    def _in_context(self, entry: Parameter, program: Record | None) -> bool:
        return program is not None and self._root_of(program) is entry.root

    def _assumption(self, entry: Parameter, program: Record | None) -> str:
        return "" if self._in_context(entry, program) else _assumptions([entry])

    def _holding(self, entries: list[Parameter], program: Record | None) -> list[Parameter]:
        if program is None:
            return entries
        root = self._root_of(program)
        program.encode()
        return [entry for entry in entries if entry.root is not root or entry.holds(program)]

    def _sent_address(self, entry: Parameter) -> tuple[int, ...]:
        return (0,) * (len(self._address_fields) - len(entry.address)) + tuple(part[-1] for part in entry.address)

    def _address_keywords(self, entry: Parameter) -> dict[str, Any]:
        pairs = zip(self._address_fields, self._sent_address(entry), strict=True)
        return {attribute_name(item.name): item.values.show(number) for item, number in pairs}

    def _message(self, entry: Parameter, pattern: int, fields: dict[str, Any], program: Record | None) -> Message:
        layout = self._scheme.message
        try:
            pattern = self._carried.to_send(entry, pattern, program)
        except Refusal as refusal:
            raise refused(entry.place.path, entry.values.show(pattern), str(refusal)) from None
        value_field = self._value_field
        numbers = self._address_keywords(entry) | {attribute_name(value_field.name): value_field.values.show(pattern)}
        others = [name for name in layout.fields if attribute_name(name) not in numbers]
        given = {attribute_name(name): value for name, value in other_fields(layout, others, fields).items()}
        message: Message = CLASSES[layout](**numbers, **given)
        message.encode()
        return message

    def _readings(self, change: Message, program: Record | None) -> list[tuple[Parameter, int]]:
        if not isinstance(change, CLASSES[self._scheme.message]):
            raise refused("", change, f"{quoted(change)} is not a {class_name(self._scheme.message)} of this device")
        change.encode()
        address = [item.values.store(value_of(change, item)) for item in self._address_fields]
        value = self._value_in(change)
        found = [entry for skip in range(len(address)) for entry in self._by_address.get(tuple(address[skip:]), ())]
        readings = [(entry, self._carried.own_bits(entry, value)) for entry in self._holding(found, program)]
        claimed = [(entry, pattern) for entry, pattern in readings if entry.share is None or pattern in entry.share]
        return claimed or readings[:1]

    def _value_in(self, change: Message) -> int:
        return self._value_field.values.store(value_of(change, self._value_field))


def other_fields(layout: Layout, names: list[str], keywords: dict[str, Any]) -> dict[str, Any]:
    """By name: what the keywords give for those fields of a change that are neither its address nor its value."""
    known = {attribute_name(name): name for name in names}
    earlier = {attribute_name(old): new for old, new in layout.renamed.items() if new in names}
    for keyword, value in keywords.items():
        if keyword not in known | earlier:
            raise refused(keyword, value, f"there is no such field to set; there is {either(known)}")
    given = {(known | earlier)[keyword]: value for keyword, value in keywords.items()}
    for name in names:
        if layout.fields[name].required and name not in given:
            raise refused(name, None, "a value is needed")
    return given


def refused(path: str, value: object, reason: str) -> EncodeError:
    return EncodeError(Problem(path, value, reason))


def _end_of(values: Values, which: str) -> int:
    if values.limits:
        return values.store(values.limits[which == "highest"])
    return (max if which == "highest" else min)(values.patterns())


def _why_not(entries: list[Parameter], value: object, refusals: list[tuple[Parameter, str]]) -> str:
    if any(entry.share is not None for entry in entries):
        shown = dict.fromkeys(entry.values.show(pattern) for entry in entries for pattern in sorted(entry.share or ()))
        return f"{quoted(value)} is not allowed; use {either(shown)}"
    return refusals[0][1]


def _assumptions(entries: list[Parameter]) -> str:
    """What must hold for one of the entries to exist, with alternatives of one field merged."""
    merged: dict[object, Parameter] = {}
    for entry in entries:
        if not entry.conditions:
            return ""
        *outer, last = entry.conditions
        key = (*map(str, outer), last.place.path, last.values)
        if key in merged:
            last = last._replace(patterns=last.patterns | merged[key].conditions[-1].patterns)
        merged[key] = replace(entry, conditions=(*outer, last))
    texts = [
        " and ".join(str(part) for part in entry.conditions if not _always(part.patterns, part.values.bits))
        for entry in merged.values()
    ]
    more = f", or in {len(texts) - 3} other cases" if len(texts) > 3 else ""
    return ", or if ".join(texts[:3]) + more if all(texts) else ""


def _always(patterns: frozenset[int], bits: int) -> bool:
    return len(patterns) == 1 << bits


def _write(place: Place, root: Record, pattern: int) -> None:
    # As in the device, fields that depend on this one keep their bits and take the meaning those have now.
    records = [
        place._replace(attributes=place.attributes[:depth]).record_in(root)
        for depth in range(len(place.attributes) + 1)
    ]
    kept = [
        (record, item, values_in(record, item).store(value_of(record, item)))
        for record in records
        if isinstance(record, Record)
        for item in record._LAYOUT.dependents
        if item is not place.item
    ]
    record, item = records[-1], place.item
    current = value_of(record, item)
    match item:
        case Number():
            current = values_in(record, item).show(pattern)
        case Text():
            current = item.with_code(current, place.position or 0, pattern)
        case Repeat():
            assert isinstance(item.element, Number)
            current = list(current)
            current[place.position or 0] = item.element.values.show(pattern)
        case Choice():
            current = switched_record(item, current, pattern)
        case _:
            assert_never(item)
    with_expectations = {number: expected_patterns(record, number) for number in record._LAYOUT.with_expectations}
    setattr(record, attribute_name(item.name), current)
    for number, patterns in with_expectations.items():
        if expected_patterns(record, number) != patterns:
            setattr(record, attribute_name(number.name), as_expected(record, number, value_of(record, number)))
    for record, dependent, bits in kept:
        setattr(record, attribute_name(dependent.name), values_in(record, dependent).show(bits))
