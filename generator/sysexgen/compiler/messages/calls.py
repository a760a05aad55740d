"""Messages that a spec names with values for their fields: the steps of a backup, or the slots of a bank."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from ...common.nodes import Node
from ...runtime.model.items import Number
from ...runtime.model.layouts import Layout
from ...runtime.model.messages import Call
from ...runtime.model.raw import Raw
from ...runtime.model.scales import Values
from ...runtime.values.dicts import plain_value
from .. import scalars
from ..layouts.ranges_and_labels import pattern_of
from ..scalars import SpecMistakeError

MAX_CALLS = 4096


def calls_of(layout: Layout, given: dict[Number, Node | None], node: Node) -> list[Call]:
    """One call for each way to pick the values. None stands for all legal ones. The last field changes fastest."""
    items = sorted(given, key=lambda item: item.depends)
    found = list(islice(_fields(layout, items, given, {}, node), MAX_CALLS + 1))
    if len(found) > MAX_CALLS:
        raise SpecMistakeError(node, f"this makes more than the limit of {MAX_CALLS} messages")
    if not found:
        raise SpecMistakeError(node, "there are no values to run through")
    return [Call(layout.name, fields) for fields in found]


def _fields(
    layout: Layout, items: list[Number], given: dict[Number, Node | None], chosen: dict[str, int], node: Node
) -> Iterator[dict[str, Any]]:
    if not items:
        yield {}
        return
    item, *rest = items
    if item.picks or item.like:
        raise SpecMistakeError(node, f"{item.name} depends on a target, so it cannot be given here")
    values = item.cases[chosen.get(item.by, layout.find(Number, item.by).default)] if item.by else item.values
    for pattern in _patterns(values, given[item]):
        for others in _fields(layout, rest, given, chosen | {item.name: pattern}, node):
            yield {item.name: plain_value(values.show(pattern)), **others}


def _patterns(values: Values, node: Node | None) -> list[int]:
    if node is None:
        return sorted(islice(values.patterns(), MAX_CALLS + 1))
    if not isinstance(node.value, dict):
        return [pattern_of(values, entry) for entry in scalars.entries(node)]
    if list(node.value) != ["range"]:
        raise SpecMistakeError(node, "give a value, a list of values, or a 'range' of stored numbers")
    numbers = scalars.integers(node.value["range"])[: MAX_CALLS + 1]
    for number in numbers:
        if values.stored(values.pattern(number)) != number or isinstance(values.show(values.pattern(number)), Raw):
            raise SpecMistakeError(node.value["range"], f"{number} is no stored number of this field")
    return list(map(values.pattern, numbers))
