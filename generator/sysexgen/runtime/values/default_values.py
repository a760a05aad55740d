"""What a field holds when nothing is given."""

from collections.abc import Mapping
from typing import Any, assert_never

from ..classes.registry import CLASSES, attribute_name, value_of
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ..model.raw import Raw
from ..model.scales import Values
from .dependent_values import as_expected, values_in


class _FollowsOthers:
    def __repr__(self) -> str:
        return "<by the other fields>"


FOLLOWS_OTHERS: Any = _FollowsOthers()
"""In a constructor, this stands for a default that depends on other fields."""


def default_of(item: AnyField, record: Any = None) -> Any:
    """A default that depends on the other fields of `record` can be `Raw`: it need not be legal with them."""
    match item:
        case Number() if record and item.expected:
            return as_expected(record, item, item.values.show(item.default))
        case Number():
            return (values_in(record, item) if record else item.values).show(item.default)
        case Text() | Blob():
            return item.default
        case Nested():
            return CLASSES[item.layout]()
        case Repeat():
            return [default_of(item.element) for _ in range(item.counts[0][0])]
        case Choice():
            return CLASSES[item.cases[0].layout]()
        case _:
            assert_never(item)


def with_defaults(layout: Layout, values: Mapping[str, Any]) -> Any:
    """An unchecked record or message with these values by field name. Even a required field takes its default."""
    record = object.__new__(CLASSES[layout])
    for item in layout.in_building_order:
        setattr(
            record, attribute_name(item.name), values[item.name] if item.name in values else default_of(item, record)
        )
    return record


def usual_values(layout: Layout, item: Number) -> Values:
    """The values of a field while the one that it follows holds its own default."""
    return item.cases[layout.find(Number, item.by).default] if item.by else item.values


def fill_dependent_defaults(record: Any) -> None:
    """Gives a new record the same defaults as `from_dict` does."""
    for item in (*record._LAYOUT.with_expectations, *record._LAYOUT.dependents):
        if value_of(record, item) is FOLLOWS_OTHERS:
            default = default_of(item, record)
            usual = usual_values(record._LAYOUT, item).show(item.default)
            setattr(record, attribute_name(item.name), usual if isinstance(default, Raw) else default)
