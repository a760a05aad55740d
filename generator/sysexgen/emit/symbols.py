"""One stable name for each set of values and each layout of a device, shared by code and docs."""

from ..compiler.device import Device, Variant
from ..compiler.words import unique
from ..runtime.model.layouts import Layout
from ..runtime.model.scales import Values
from .python.names import names_of


class Symbols:
    def __init__(self, device: Device) -> None:
        self.device = device
        taken = {"DEVICE", *map(names_of(device).class_name, device.labels)}
        self.layouts = {layout: unique(layout.name.upper(), taken) for layout in all_layouts(device)}
        self.values: dict[Values, str] = {}
        first_bits: dict[str, int] = {}
        for values, value_type in device.value_types.items():
            name = value_type.name.upper() or _anonymous(values)
            if first_bits.setdefault(name, values.bits) != values.bits:
                name += f"_{values.bits}_BIT"
            self.values[values] = unique(name + "_VALUES" if name in self.layouts.values() else name, taken)


def _anonymous(values: Values) -> str:
    if not values.limits:
        return "NO_VALUES"
    low, high = (
        f"{limit:f}".rstrip("0").rstrip(".").replace("-", "MINUS_").replace(".", "P") for limit in values.limits
    )
    return f"FROM_{low}_TO_{high}"


def variant_layouts(variant: Variant, device: Device) -> list[Layout]:
    """The classes that a variant adds, each base before its subclasses."""
    if variant.by_length:
        return []
    layouts = [layout for group in variant.groups for layout in (group.layout, *(case.layout for case in group.cases))]
    unknown = [variant.unknown] if variant.unknown in device.unknown_cases else []
    return [layout for layout in dict.fromkeys([*layouts, *unknown]) if layout]


def all_layouts(device: Device) -> list[Layout]:
    records = (
        layout
        for definition in device.definitions
        for layout in (variant_layouts(definition, device) if isinstance(definition, Variant) else [definition])
    )
    return [*records, *device.layout.messages, *device.layout.files]
