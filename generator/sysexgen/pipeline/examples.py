"""Runs the examples of a spec through its generated codec, in both directions."""

from types import ModuleType
from typing import Any

from ..common.nodes import Report, node_at
from ..model.device import Device, Example
from ..runtime.errors import hex_text
from ..runtime.layout import Nested
from ..runtime.protocol import FileLayout, MessageLayout
from ..runtime.tracing import trace


def check_examples(device: Device, package: ModuleType, report: Report) -> None:
    module = getattr(package, device.name)
    for name, examples in device.examples.items():
        layout = device.layout.by_name[name]
        for example in examples:
            _check(example, layout, module, package, report)
    for file in device.layout.files:
        _check_blank(file, device, package, report)


def _check_blank(file: FileLayout, device: Device, package: Any, report: Report) -> None:
    if file.bank is None or not file.bank.blank:
        return
    record = device.layout.by_name[file.bank.slots[0].message].find(Nested, file.bank.into).layout
    try:
        getattr(getattr(package, device.name), record.class_name).from_dict(file.bank.blank)
    except package.EncodeError as error:
        for problem in error.problems[:20]:
            report.add(node_at(device.nodes[file.name, "blank"], problem.path), str(problem))


def _check(example: Example, layout: MessageLayout, module: Any, package: Any, report: Report) -> None:
    cls, bytes_node = getattr(module, layout.class_name), node_at(example.node, "bytes")
    try:
        message = cls.from_dict({"device": cls.DEVICE, "message": cls.NAME, "fields": example.fields})
        encoded = message.encode()
    except package.EncodeError as error:
        for problem in error.problems[:20]:
            report.add(node_at(example.node, f"fields.{problem.path}"), str(problem))
        return
    if encoded != example.data:
        report.add(bytes_node, _difference(layout, example.data, encoded))
        return
    sender = "device" if layout.direction == "from_device" else "host"
    try:
        decoded = cls.decode(encoded) if isinstance(layout, FileLayout) else module.decode(encoded, sender=sender)
    except package.DecodeError as error:
        report.add(bytes_node, f"these bytes do not decode: {error}")
        return
    if decoded != message:
        report.add(
            bytes_node,
            f"these bytes decode as another {'message, ' + decoded.NAME if type(decoded) is not cls else 'variant'}",
        )


def _difference(layout: MessageLayout, stated: bytes, encoded: bytes) -> str:
    pairs = enumerate(zip(stated, encoded, strict=False))
    offset = next((offset for offset, (one, other) in pairs if one != other), min(len(stated), len(encoded)))
    names = [step.path or "a constant" for step in trace(layout, encoded) if offset in step.offsets]
    field = f" ({', '.join(names)})" if names else ""
    found, wanted = (hex_text(data[offset : offset + 1]) or "nothing" for data in (stated, encoded))
    lengths = f"; it has {len(stated)} bytes, and they give {len(encoded)}" if len(stated) != len(encoded) else ""
    return f"the example has {found} at offset {offset}{field}, but its fields give {wanted}{lengths}"
