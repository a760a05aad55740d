"""The interface for packages that 0.1.0 generated, which have none. Only this module knows their insides."""

from functools import cache
from importlib import import_module
from typing import Any

from ...runtime.interface.facts import (
    SAME_AS_IN_LAYOUT,
    ChangeFacts,
    DeviceFacts,
    FieldFacts,
    MessageFacts,
    RecordFacts,
)
from ...runtime.model.messages import Bank

_KINDS: dict[str, Any] = {
    "Number": "number",
    "Text": "text",
    "Blob": "bytes",
    "Nested": "record",
    "Repeat": "list",
    "Choice": "variant",
}


@cache
def device_facts(module: Any) -> DeviceFacts:
    device, scheme = module._CODEC.layout, module._CODEC.layout.parameters
    classes = _runtime(device, "layout").CLASSES
    return DeviceFacts(
        name=device.name,
        title=device.title,
        notice=device.notice,
        classes={name: classes[layout] for name, layout in device.by_name.items()},
        by_name={name: _facts(layout) for name, layout in device.by_name.items()},
        renamed={},
        channel=device.channel,
        backup=device.backup,
        if_refused={},
        changes=scheme and ChangeFacts(scheme.message.name, classes.get(scheme.records[0]), scheme.stale_after),
    )


def record_facts(cls: Any) -> Any:
    return _facts(cls._LAYOUT)


def value_text(record: Any, name: str, value: object) -> Any:
    item = record._LAYOUT.fields[name]
    values = getattr(item, "tags", None) or _runtime(item, "context").values_in(record, getattr(item, "element", item))
    return values.with_unit(value)


def devices_with_files(package: Any) -> Any:
    return package.DEVICES


def tolerating_device(error: Exception) -> str:
    return ""


def remarks(message: Any, data: bytes) -> list[str]:
    return []


def build(cls: Any, fields: object, *, may_be_old: bool) -> tuple[Any, list[str]]:
    is_message = hasattr(cls, "DEVICE")
    return cls.from_dict({"device": cls.DEVICE, "message": cls.NAME, "fields": fields} if is_message else fields), []


def with_displays(message: Any, mark: object) -> Any:
    return message.to_dict()


def parse(cls: Any, name: str, text: object) -> object:
    return cls._LAYOUT.fields[name].values.parse(text)


def _runtime(part_of_the_model: Any, module: str) -> Any:
    return import_module(f"{type(part_of_the_model).__module__.rpartition('.')[0]}.{module}")


@cache
def _facts(layout: Any) -> Any:
    fields = {name: _field(item) for name, item in layout.fields.items()}
    if not hasattr(layout, "head"):
        return RecordFacts(name=layout.name, fields=fields)
    bank = getattr(layout, "bank", None)
    return MessageFacts(
        **{name: getattr(layout, name) for name in SAME_AS_IN_LAYOUT},
        fields=fields,
        wait_ms=0,
        extension=getattr(layout, "extension", ""),
        bank=bank and Bank(bank.entries, bank.into, bank.slots, {}),
    )


def _field(item: Any) -> FieldFacts:
    kind, classes = _KINDS[type(item).__name__], _runtime(item, "layout").CLASSES
    facts = FieldFacts(item.name, item.attribute, kind, item.required, item.hidden)
    if kind == "variant":
        facts = facts._replace(key=item.key, key_attribute=item.key_attribute, by_length=item.by_length)
        return facts._replace(classes=tuple(classes[layout] for _, layout in item.cases))
    if kind == "record":
        return facts._replace(classes=(classes[item.layout],))
    return facts._replace(element=_field(item.element)) if kind == "list" else facts
