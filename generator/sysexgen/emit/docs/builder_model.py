"""The model as JSON, for the message builder."""

import json
from dataclasses import fields, is_dataclass
from typing import Any

from ...compiler.device import Device
from ...runtime.model.items import Text
from ...runtime.model.layouts import Layout
from ...runtime.model.scales import Values
from ...runtime.model.transports import Transport

_NOT_NEEDED = {
    "address",
    "address_step",
    "address_parts",
    "unstored",
    "resets",
    "when",
    "parameters",
    "maps",
    "patches",
    "backup",
    "if_refused",
    "wait_ms",
    "reply_counts",
    "twin_of",
    "announces",
    "shares_bytes",
    "case_key",
    "was",
    "formers",
    "earlier",
}


def model_json(device: Device) -> str:
    """Layouts, sets of values and lists of segments stand once in `shared`, and elsewhere as {"ref": index}."""
    indexes: dict[int, int] = {}
    shared: list[object] = []

    def plain(value: Any, *, shareable: bool = False) -> object:
        if shareable or isinstance(value, Layout | Values | Transport):
            if id(value) not in indexes:
                content = contents(value)
                indexes[id(value)] = len(shared)
                shared.append(content)
            return {"ref": indexes[id(value)]}
        return contents(value)

    def contents(value: Any) -> object:
        if isinstance(value, Transport):
            return {
                "name": value.name,
                "bits": value.bits,
                "sent_for": value.sent_for,
                "spare_masks": value.spare_masks,
            }
        if is_dataclass(value):
            wanted = [field.name for field in fields(value) if field.name not in _NOT_NEEDED]
            parts = {name: plain(getattr(value, name), shareable=name == "segments") for name in wanted}
            return {
                "kind": "Text" if isinstance(value, Text) else type(value).__name__,
                **{
                    name: part for name, part in parts.items() if part not in (None, "", False, []) or type(part) is int
                },
            }
        if isinstance(value, range):
            return [value.start, value.stop, value.step]
        if isinstance(value, tuple | bytes):
            return [plain(entry) for entry in value]
        if isinstance(value, dict):
            return [[key, plain(entry)] for key, entry in value.items()]
        return value

    root = plain(device.layout)
    lines = ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in shared)
    return f'{{"device":{json.dumps(root, separators=(",", ":"))},"shared":[\n{lines}\n]}}'
