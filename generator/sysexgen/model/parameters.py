"""The parameter scheme of a device, and the checks on its addresses."""

from itertools import chain, combinations, product
from math import prod

from ..common.nodes import Node
from ..runtime.items import Field, Number, Selector
from ..runtime.layout import Choice, Layout
from ..runtime.parameter_table import Parameter, parameter_table
from ..runtime.protocol import ParameterScheme
from ..runtime.raw import Raw
from . import reading
from .choices import exclusive
from .context import Context, Room
from .conversations import Conversations
from .device import Variant
from .reading import SpecMistakeError
from .records import Records

MAX_PARAMETER_FIELDS = 20_000


def build_scheme(records: Records, conversations: Conversations, node: Node) -> ParameterScheme:
    context, keys = records.context, reading.mapping(node)
    message = conversations.message(keys["message"])
    address = [conversations.number(message, entry) for entry in reading.entries(keys["address"])]
    value = conversations.number(message, keys["value"])
    if any(item.depends for item in (*address, value)) or len({*address, value}) <= len(address):
        raise SpecMistakeError(node, "the address and the value must be different fields that depend on no other")
    roots = []
    for entry in reading.entries(keys["records"]):
        room, _ = context.built.get(reading.text(entry), (Room(8), None))
        roots.append(records.record(entry, room))
        if context.weights[roots[-1]] > MAX_PARAMETER_FIELDS:
            raise SpecMistakeError(entry, f"a record with parameters can hold at most {MAX_PARAMETER_FIELDS} fields")
        if len(roots) > 1 and (roots[-1].name in roots[0].fields or roots[-1] in roots[:-1]):
            raise SpecMistakeError(entry, f"paths that start with {roots[-1].name} would have two meanings")
    stale = (
        [conversations.message(entry).name for entry in reading.entries(keys["stale_after"])]
        if "stale_after" in keys
        else []
    )
    scheme = ParameterScheme(message, tuple(item.name for item in address), value.name, tuple(roots), tuple(stale))
    _check_variant_parts(context)
    _check_table(context, parameter_table(scheme), address, value)
    return scheme


def _layouts(context: Context) -> list[Layout]:
    return [
        layout
        for definition in context.definitions
        for layout in (
            [group.layout for group in definition.groups] if isinstance(definition, Variant) else [definition]
        )
    ]


def check_no_addresses(context: Context) -> None:
    for layout in _layouts(context):
        for item in (*layout.flat, *layout.unstored):
            if isinstance(item, Field | Selector) and item.address:
                cause = "this has an address, but no top-level 'parameters' says which message carries it"
                raise SpecMistakeError(context.nodes[item], cause)


def _check_variant_parts(context: Context) -> None:
    for layout in _layouts(context):
        for item in (*layout.flat, *layout.unstored):
            names = (
                [part for part in item.address if isinstance(part, str)] if isinstance(item, Field | Selector) else []
            )
            choice = layout.fields.get(names[0]) if names else None
            own = not isinstance(item, Selector) or names == [item.name]
            if names and not (len(names) == 1 and own and isinstance(choice, Choice) and choice.address_parts):
                cause = "an address can name one variant field of the same record, whose cases have an 'address_part'"
                raise SpecMistakeError(context.nodes[item], cause)


def _check_table(context: Context, table: list[Parameter], address: list[Number], value: Number) -> None:
    by_address: dict[tuple[int, ...], list[Parameter]] = {}
    for entry in table:
        with reading.reported(context.report):
            _check_entry(context.nodes[entry.place.item], entry, address, value)
            for numbers in product(*entry.address):
                by_address.setdefault(numbers, []).append(entry)
    for numbers, entries in by_address.items():
        shorter = [entry for skip in range(1, len(numbers)) for entry in by_address.get(numbers[skip:], ())]
        for one, other in chain(combinations(entries, 2), product(shorter, entries)):
            if one.place.path != other.place.path and not exclusive(one.conditions, other.conditions):
                cause = f"{other.place.path} and {one.place.path} have the same parameter address, {list(numbers)}"
                context.report.add(context.nodes[other.place.item], cause)
                break


def _check_entry(node: Node, entry: Parameter, address: list[Number], value: Number) -> None:
    path = entry.place.path
    if len(entry.address) > len(address) or prod(map(len, entry.address)) > 256:
        raise SpecMistakeError(node, f"the address of {path} has too many parts; the message has {len(address)}")
    padded = ((0,),) * (len(address) - len(entry.address)) + entry.address
    for item, numbers in zip(address, padded, strict=True):
        for number in numbers:
            if isinstance(item.values.show(number), Raw):
                raise SpecMistakeError(node, f"{number} in the address of {path} is not a stored value of {item.name}")
    values = entry.values
    ends = [*values.labels, *(end for span in values.spans for end in (span.first, span.last)), int(values.switch)]
    highest = (1 << values.bits) - 1 if values.signed else max(ends)
    if highest >> value.values.bits or value.values.raw is not None:
        raise SpecMistakeError(
            node, f"{path} needs {highest.bit_length()} bits, and {value.name} has {value.values.bits}"
        )
