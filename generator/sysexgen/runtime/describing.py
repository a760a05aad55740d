"""What an editor needs to know about fields to build its controls."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from .building import default_of
from .context import values_in
from .errors import either
from .items import Bits, Blob, Field, Item, Number, Text, sizes_text
from .layout import CLASSES, Choice, Nested, Packed, Repeat
from .record import Record
from .values import Values


@dataclass(frozen=True, slots=True, kw_only=True)
class FieldInfo:
    """One field of a record or message.

    Attributes:
        kind: What the field holds. A `number` may have labels, a range or both.
        allowed: The legal values in words.
        minimum: The lowest shown number, if there are numbers.
        maximum: The highest.
        step: The distance between neighbours, if it is the same everywhere.
        classes: What a `record` or `variant` field can hold.
        element: One entry of a `list`.
        offset: The first byte, counted in unpacked bytes inside a transport. Negative counts from the end.
        size: How many bytes the field touches, or None if that varies.
        bits: For a number, its (byte, lowest bit, width) pieces from the most significant down.
        transport: The transport that the field is inside of, if any.
        default: What the field holds when it is left out, or None if it must be given.
    """

    name: str
    kind: Literal["number", "switch", "text", "bytes", "record", "variant", "list"]
    allowed: str
    minimum: float | None = None
    maximum: float | None = None
    step: float | None = None
    unit: str = ""
    labels: tuple[str, ...] = ()
    classes: tuple[type[Record], ...] = ()
    element: "FieldInfo | None" = None
    offset: int = 0
    size: int | None = None
    bits: tuple[tuple[int, int, int], ...] = ()
    transport: str = ""
    default: Any = None
    doc: str = ""
    evidence: str = "manual"


def describe(record: Record | type[Record]) -> dict[str, FieldInfo]:
    """The fields of a record or message by attribute name, without the reserved ones.

    Where a field's values depend on other fields, an instance gives those that hold now.
    """
    owner = None if isinstance(record, type) else record
    return _describe_items(record._LAYOUT.items, owner, "")


def _describe_items(items: tuple[Item, ...], owner: Record | None, transport: str) -> dict[str, FieldInfo]:
    described = {}
    for item in items:
        if isinstance(item, Packed):
            described.update(_describe_items(item.items, owner, item.transport.name))
        elif isinstance(item, Field) and (not item.hidden or (isinstance(item, Blob) and not item.reserved)):
            described[item.attribute] = replace(_describe_field(item, owner), transport=transport)
    return described


def _describe_field(item: Field, owner: Record | None) -> FieldInfo:
    return replace(
        _describe_content(item, owner),
        offset=item.start,
        size=None if item.sizes else item.size,
        bits=tuple((byte, shift, width) for byte, shift, width in item.all_pieces) if isinstance(item, Bits) else (),
        default=None if item.required else default_of(item, owner),
        doc=item.doc,
        evidence=item.evidence,
    )


def _describe_content(item: Field, owner: Record | None) -> FieldInfo:
    if isinstance(item, Number):
        if owner is None and item.depends:
            return replace(describe_values(item.name, item.values), allowed=allowed_text(item))
        return describe_values(item.name, values_in(owner, item))
    info = FieldInfo(name=item.name, kind="text" if isinstance(item, Text) else "bytes", allowed=allowed_text(item))
    if isinstance(item, Nested):
        return replace(info, kind="record", classes=(CLASSES[item.layout],))
    if isinstance(item, Choice):
        classes = tuple(CLASSES[case.layout] for case in item.cases)
        return replace(info, kind="variant", classes=classes, labels=tuple(item.tags.labels.values()))
    if isinstance(item, Repeat):
        return replace(info, kind="list", element=_describe_field(item.element, None))
    return info


def describe_values(name: str, values: Values) -> FieldInfo:
    minimum, maximum = values.limits or (None, None)
    steps = {abs(span.step) for span in values.spans}
    return FieldInfo(
        name=name,
        kind="switch" if values.switch else "number",
        allowed=values.allowed(),
        minimum=minimum,
        maximum=maximum,
        step=values.number(steps.pop()) if len(steps) == 1 else None,
        unit=values.unit,
        labels=tuple(values.labels.values()),
    )


def allowed_text(item: Field, owner: dict[str, Field] | None = None) -> str:
    """What a field can hold, whatever the other fields hold. `owner` lets it name their values."""
    if isinstance(item, Number):
        if item.by:
            earlier = (owner or {}).get(item.by)
            shown = earlier.values.show if isinstance(earlier, Number) else None
            cases = (
                values.allowed() + (f" when {item.by} is {shown(pattern)}" if shown else "")
                for pattern, values in item.cases.items()
            )
            return "; ".join(cases) + ("" if shown else f", by {item.by}")
        if item.like:
            return f"as the field that {item.like} names, else {item.values.allowed()}"
        return item.values.allowed() + (", or a target that the other fields offer" if item.picks else "")
    if isinstance(item, Nested):
        return item.layout.class_name
    if isinstance(item, Choice):
        return either(case.layout.class_name for case in item.cases)
    if isinstance(item, Repeat):
        return f"a list of {sizes_text(item.counts)}, each {allowed_text(item.element)}"
    assert isinstance(item, Text | Blob)
    return item.allowed()
