"""Tries on the code of today's spec what users did with that of an earlier one, and reports what no longer works."""

import warnings
from enum import Enum
from typing import Any

from ...common.nodes import Report
from ...compiler.device import Device
from ...emit.python.names import names_of
from ...emit.symbols import all_layouts
from ...runtime.classes.registry import value_of
from ...runtime.errors import hex_text, quoted
from ...runtime.model.items import Number
from ...runtime.model.layouts import AnyField, Layout, layouts_in, values_of
from ...runtime.model.messages import MessageLayout
from ...runtime.parameters.parameter_table import earlier_field_names, parameter_table, todays_path
from ..compiling import Compiled
from ..example_runs import from_todays_fields
from .probes import Fields, needed_fields, probes


def check_against(new: Compiled, old: Compiled, *, expects_all: bool) -> None:
    """Raises `SysexgenError` with each break. With `expects_all`, a device that is gone is one."""
    report, devices = Report(), {device.name: device for device in new.devices}
    shared = [device for device in old.devices if device.name in devices]
    for device in old.devices:
        if device.name not in devices and (expects_all or not shared):
            report.add(device.nodes[device.layout], f"the device {device.name} is gone; keep a spec with that name")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for device in shared:
            _Comparison(_Side(device, old.package), _Side(devices[device.name], new.package), report).run()
    report.raise_findings()


class _Side:
    def __init__(self, device: Device, package: Any) -> None:
        self.device, self.package, self.module = device, package, getattr(package, device.name)
        self.names = names_of(device)
        self.layouts = {getattr(self.module, self.names.class_name(one), None): one for one in all_layouts(device)}


class _Comparison:
    def __init__(self, old: _Side, new: _Side, report: Report) -> None:
        self._old, self._new, self._report = old, new, report
        self._broken: set[Layout] = set()
        """The earlier layouts with a break. It would show again in all that hold them."""
        self._compared: set[int] = set()

    def run(self) -> None:
        self._compare_names()
        for cls, layout in self._old.layouts.items():
            counterpart = cls and getattr(self._new.module, cls.__name__, None)
            if counterpart not in self._new.layouts or counterpart is None:
                self._broken.add(layout)
            elif id(layout.segments) not in self._compared:
                self._compared.add(id(layout.segments))
                self._compare_class(layout, cls, counterpart)
        if not self._report.findings:
            self._compare_parameters()

    def _compare_names(self) -> None:
        old, new = self._old, self._new
        for naming in old.device.namings:
            for name in old.names.all_names(naming.thing):
                if name in old.module.__all__ and name not in new.module.__all__:
                    remedy = "undo that, or give 'was' with the old name or labels to what took its place"
                    self._report.add(naming.node, f"the class {name} is gone; {remedy}")
        nodes = {new.names.all_names(naming.thing)[0]: naming.node for naming in new.device.namings}
        for name in set(old.module.__all__) & set(new.module.__all__):
            before, now = getattr(old.module, name), getattr(new.module, name)
            if isinstance(before, type) and issubclass(before, Enum):
                members = getattr(now, "__members__", {})
                if gone := [member for member in before.__members__ if member not in members]:
                    remedy = "keep the label, or list the old labels in 'was'; 'members' keeps a name"
                    self._report.add(nodes[now.__name__], f"the member {name}.{gone[0]} is gone; {remedy}")

    def _compare_class(self, layout: Layout, cls: Any, counterpart: Any) -> None:
        today = self._new.layouts[counterpart]
        usual = self._try(layout, cls, counterpart, needed_fields(layout))
        holds_a_break = any(
            inner.segments is one.segments
            for one in self._broken
            for item in layout.fields.values()
            for inner in layouts_in(item)
        )
        faults = []
        for item in layout.fields.values():
            successor = today.fields.get(today.renamed.get(item.name, item.name))
            place = self._new.device.nodes.get(successor) or self._new.device.nodes[today]
            if successor is None and item.name not in (former.item.name for former in today.formers):
                remedy = f"give 'was: {item.name}' to its new name, or put its row in a 'was' row before the new rows"
                faults.append((place, f"the field {item.name} of {layout.name} is gone; {remedy}"))
            elif not (usual or holds_a_break) or not layouts_in(item):
                faults += [
                    (place, fault)
                    for fault in [self._field_fault(layout, item, successor, cls, counterpart, usual)]
                    if fault
                ]
        if usual and not faults and not holds_a_break:
            faults.append((self._new.device.nodes[today], f"{layout.name}: {usual}; {_remedy(today, layout)}"))
        for place, cause in faults:
            self._report.add(place, cause)
        if faults or holds_a_break:
            self._broken.add(layout)

    def _field_fault(
        self, layout: Layout, item: AnyField, now: AnyField | None, cls: Any, counterpart: Any, usual: str
    ) -> str:
        """`usual` is what goes wrong whatever this field holds."""
        if now and now.required and not item.required:
            return f"{item.name} had a default, and has none now; keep it"
        if isinstance(item, Number) and item.target and getattr(now, "target", None) != item.target:
            return f"{item.name} was the target {item.target.label} with the code {item.target.code}; keep both"
        is_declared = now is None or any(values.earlier for values in values_of(now))
        is_declared |= any(former.item.name == item.name for former in self._new.layouts[counterpart].formers)
        for fields in probes(layout, item):
            given = f"{item.name}: {_short(fields[item.name])}"
            fault = self._try(layout, cls, counterpart, fields)
            if fault and (not usual or fault.startswith(f"is refused ({item.name}")):
                return f"a document with {given} {fault}; {_VALUES_REMEDY if values_of(item) else 'undo that'}"
            if not (fault or is_declared or layouts_in(item)) and (
                change := self._read_differently(cls, counterpart, item, fields)
            ):
                return f"programs read {item.name} as {change}; name a number with 'display', or say what it 'was'"
        if not (usual or item.required or layouts_in(item)) and (
            fault := self._try(layout, cls, counterpart, needed_fields(layout), without=item.name)
        ):
            return f"a document without {item.name} {fault}, as does a program; keep the default"
        return ""

    def _try(self, layout: Layout, cls: Any, counterpart: Any, fields: Fields, without: str = "") -> str:
        """What goes wrong with the dict that the earlier code gives for these fields, if it takes them."""
        record = self._built(cls, fields)
        if record is None:
            return ""
        plain, is_message = record.to_dict(), isinstance(layout, MessageLayout)
        (plain["fields"] if is_message else plain).pop(without, None)
        try:
            data = (self._new.package if is_message else counterpart).from_dict(plain).encode()
        except self._new.package.EncodeError as error:
            return f"is refused ({error.problems[0]})"
        before = record.encode()
        if data == before:
            return ""
        at = next((at for at, pair in enumerate(zip(data, before, strict=False)) if pair[0] != pair[1]), None)
        if at is None:
            return f"gives {len(data)} bytes, not {len(before)}"
        return f"gives {data[at]:02X} at offset {at}, not {before[at]:02X}"

    def _read_differently(self, cls: Any, counterpart: Any, item: AnyField, fields: Fields) -> str:
        record = self._built(cls, fields)
        if record is None:
            return ""
        try:
            before, now = (value_of(one, item) for one in (record, counterpart.decode(record.encode())))
        except self._new.package.DecodeError as error:
            return f"{_short(value_of(record, item))}, and those bytes no longer decode ({error})"
        # A raw value may get a meaning, which is what a spec grows for.
        pairs = (
            zip(before, now, strict=False) if isinstance(before, list) and isinstance(now, list) else [(before, now)]
        )
        changed = any(
            one != other
            for one, other in pairs
            if not isinstance(one, self._old.package.Raw | self._old.package.RawText)
        )
        return f"{_short(before)}, and get {_short(now)} now" if changed else ""

    def _built(self, cls: Any, fields: Fields) -> Any:
        try:
            return from_todays_fields(self._old.package, cls, fields)
        except self._old.package.EncodeError:
            return None

    def _compare_parameters(self) -> None:
        before, now = self._old.device.layout.parameters, self._new.device.layout.parameters
        if before is None:
            return
        table = parameter_table(now) if now else []
        earlier = [earlier_field_names(root) for root in now.records] if now else []
        paths = {entry.place.path for entry in table}
        for entry in parameter_table(before):
            if todays_path(entry.place.path, paths, earlier) not in paths:
                place = self._old.device.nodes[entry.place.item]
                self._report.add(
                    place, f"the parameter {entry.place.item.name} is gone; keep a 'parameter' of that name"
                )


_VALUES_REMEDY = "undo that, or put the old values in 'was', with a 'revision' if one of them means other bits now"


def _remedy(today: Layout, earlier: Layout) -> str:
    if any(item.required and item.name not in earlier.fields and not item.was for item in today.fields.values()):
        return "a new field of a message needs a 'default'"
    return "keep every byte where it is, and give new fields defaults that keep the bytes of old documents"


def _short(value: object) -> str:
    return hex_text(value[:8]) if isinstance(value, bytes) else str(value) if isinstance(value, str) else quoted(value)
