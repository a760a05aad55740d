"""Every parameter of a device, worked out from the addresses on its fields."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from itertools import islice, product, zip_longest
from typing import Any, NamedTuple, assert_never

from ..classes.registry import attribute_name, case_of, value_of
from ..errors import either
from ..model.items import Address, Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat, layouts_in
from ..model.messages import ParameterScheme
from ..model.scales import Values
from ..values.dependent_values import picking, values_in, widened
from ..values.paths import Steps, join_path, value_at

Addressed = Number | Text | Repeat | Choice
"""The kinds of field that a parameter change can set."""
Numbers = tuple[tuple[int, ...], ...]


class Place(NamedTuple):
    """Where a value is: the attributes and indexes down to its record, its field, and its index in a list or text."""

    path: str
    attributes: Steps
    item: Addressed
    position: int | None = None

    def record_in(self, root: Any) -> Any:
        return value_at(root, self.attributes)

    def pattern(self, root: Any) -> int:
        record, item = self.record_in(root), self.item
        value = value_of(record, item)
        match item:
            case Number():
                return values_in(record, item).store(value)
            case Text():
                return item.codes_of(value)[self.position or 0]
            case Repeat():
                assert isinstance(item.element, Number)
                return item.element.values.store(value[self.position])
            case Choice():
                return case_of(item, value).pattern
            case _:
                assert_never(item)


class Condition(NamedTuple):
    place: Place
    patterns: frozenset[int]
    values: Values

    def __str__(self) -> str:
        return f"{self.place.path} is {either(self.values.show(pattern) for pattern in sorted(self.patterns))}"


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """One meaning of an address, and the conditions under which it holds."""

    root: Layout
    holder: Layout
    """The record that its field is in."""
    place: Place
    address: Numbers
    """Parts missing at the front are sent as 0 and ignored when read."""
    values: Values
    conditions: tuple[Condition, ...]
    reset_by: tuple[str, ...]
    stored: bool = True
    share: frozenset[int] | None = None
    """Set where several entries share out the patterns of one path: those of this entry."""
    whole: Place | None = None
    """Set where this is one part of the number at that place."""

    @property
    def selects(self) -> bool:
        item = self.place.item
        return isinstance(item, Choice) or (isinstance(item, Number) and item.resets)

    def holds(self, root: Any) -> bool:
        return all(condition.place.pattern(root) in condition.patterns for condition in self.conditions)


class _Scope(NamedTuple):
    root: Layout
    holder: Layout
    path: str
    attributes: Steps = ()
    base: Numbers = ()
    conditions: tuple[Condition, ...] = ()
    reset_by: tuple[str, ...] = ()

    def place(self, item: Addressed, position: int | None = None) -> Place:
        suffix = f".{item.key}" if isinstance(item, Choice) else "" if position is None else f"[{position}]"
        return Place(join_path(self.path, item.name) + suffix, self.attributes, item, position)

    def into(self, item: AnyField, base: Numbers = ()) -> "_Scope":
        path, attributes = join_path(self.path, item.name), (*self.attributes, attribute_name(item.name))
        return self._replace(path=path, attributes=attributes, base=_add(self.base, base))

    def given(self, place: Place, patterns: frozenset[int], values: Values) -> "_Scope":
        return self._replace(conditions=(*self.conditions, Condition(place, patterns, values)))

    def parameter(self, place: Place, address: Numbers, values: Values) -> Parameter:
        resets = (*self.reset_by, *(condition.place.path for condition in self.conditions))
        return Parameter(
            root=self.root,
            holder=self.holder,
            place=place,
            address=_add(self.base, address),
            values=values,
            conditions=self.conditions,
            reset_by=tuple(path for path in resets if path != place.path),
        )


def parameter_table(scheme: ParameterScheme) -> list[Parameter]:
    return [
        parameter
        for index, root in enumerate(scheme.records)
        for parameter in _in_record(root, _Scope(root, root, root.name if index else ""))
    ]


def _add(first: Numbers, second: Numbers) -> Numbers:
    pairs = zip_longest(reversed(first), reversed(second), fillvalue=(0,))
    return tuple(tuple(a + b for a in ones for b in others) for ones, others in pairs)[::-1]


def _numbers(address: Address) -> Numbers:
    return tuple(part for part in address if not isinstance(part, str))


def _in_record(layout: Layout, scope: _Scope) -> Iterator[Parameter]:
    resetting = [scope.place(item).path for item in layout.fields.values() if isinstance(item, Number) and item.resets]
    scope = scope._replace(holder=layout, reset_by=(*scope.reset_by, *resetting))
    for item in layout.fields.values():
        match item:
            case Number():
                yield from _of_number(layout, item, scope) if item.address else ()
            case Text():
                for index in range(item.length if item.address else 0):
                    address = _add(_numbers(item.address), tuple((step * index,) for step in item.address_step))
                    yield scope.parameter(scope.place(item, index), address, item.character)
            case Blob():
                pass
            case Nested():
                yield from _in_record(item.layout, scope.into(item, _numbers(item.address)))
            case Repeat():
                yield from _in_repeat(item, scope)
            case Choice():
                yield from _in_choice(layout, item, scope)
            case _:
                assert_never(item)
    for item in layout.unstored:
        inner = scope
        if item.when:
            earlier = layout.find(Number, item.when[0])
            inner = scope.given(scope.place(earlier), frozenset(item.when[1]), earlier.values)
        whole = scope.place(layout.find(Number, item.part_of[0])) if item.part_of else None
        yield from (replace(parameter, stored=False, whole=whole) for parameter in _of_number(layout, item, inner))


def _in_repeat(item: Repeat, scope: _Scope) -> Iterator[Parameter]:
    for index in range(item.counts[0][0]):
        address = _add(_numbers(item.address), tuple((step * index,) for step in item.address_step))
        if isinstance(item.element, Nested):
            inner = scope.into(item, address)
            inner = inner._replace(path=f"{inner.path}[{index}]", attributes=(*inner.attributes, index))
            found = list(_in_record(item.element.layout, inner))
            if not found:
                return
            yield from found
        elif isinstance(item.element, Number) and item.address:
            yield scope.parameter(scope.place(item, index), address, item.element.values)


def _case_scopes(item: Choice, scope: _Scope) -> Iterator[tuple[Layout, _Scope]]:
    for alike in item.alike_cases:
        inner = scope.given(scope.place(item), frozenset(pattern for pattern, _ in alike), item.tags)
        yield alike[0].layout, inner.into(item, _numbers(item.address))


def _in_choice(layout: Layout, item: Choice, scope: _Scope) -> Iterator[Parameter]:
    selector = layout.selectors.get(item.name)
    for address, _, patterns in _resolved(layout, selector.address) if selector and selector.address else ():
        yield replace(scope.parameter(scope.place(item), address, item.tags), share=patterns)
    for case_layout, inner in _case_scopes(item, scope):
        yield from _in_record(case_layout, inner)


def _resolved(layout: Layout, address: Address) -> Iterator[tuple[Numbers, Choice | None, frozenset[int] | None]]:
    """The address, once for each number that the cases of a variant named in it give."""
    name = next((part for part in address if isinstance(part, str)), None)
    if name is None:
        yield _numbers(address), None, None
        return
    choice = layout.find(Choice, name)
    parts = choice.address_parts or {}
    for sent in sorted(set(parts.values())):
        read = (*sorted(set(parts.values()) - {sent}), sent)
        patterns = frozenset(pattern for pattern, part in parts.items() if part == sent)
        yield tuple(read if isinstance(part, str) else part for part in address), choice, patterns


def _of_number(layout: Layout, item: Number, outer: _Scope) -> Iterator[Parameter]:
    place = outer.place(item)
    for address, choice, patterns in _resolved(layout, item.address):
        scope = outer.given(outer.place(choice), patterns, choice.tags) if choice and patterns else outer
        for inner, values in _value_sets(layout, item, scope):
            share = frozenset(values.patterns()) if item.picks else None
            yield replace(inner.parameter(place, address, values), share=share)


def _value_sets(layout: Layout, item: Number, scope: _Scope) -> Iterator[tuple[_Scope, Values]]:
    earlier = layout.find(Number, item.by or item.like) if item.by or item.like else item
    place = scope.place(earlier)
    if item.by:
        for pattern, values in item.cases.items():
            yield scope.given(place, frozenset({pattern}), earlier.values), values
        return
    yield scope.given(place, frozenset(earlier.values.patterns()), earlier.values) if item.like else scope, item.values
    for target, conditions in _all_targets(layout, scope) if item.depends else ():
        assert target.target
        code, named = target.target.code, picking(earlier, (target,))
        inner = scope._replace(conditions=conditions)
        if item.like:
            yield inner.given(place, frozenset({code}), named), widened(target.values, item.values.bits)
        else:
            yield inner, replace(named, spans=(), labels={code: named.labels[code]})


def _all_targets(layout: Layout, scope: _Scope) -> Iterator[tuple[Number, tuple[Condition, ...]]]:
    for item in layout.fields.values():
        if isinstance(item, Number) and item.target:
            yield item, scope.conditions
        elif isinstance(item, Nested):
            yield from _all_targets(item.layout, scope.into(item))
        elif isinstance(item, Choice):
            for case_layout, inner in _case_scopes(item, scope):
                yield from _all_targets(case_layout, inner)


def earlier_field_names(layout: Layout) -> dict[str, set[str]]:
    """By each name that a field in this record or below it had before: the names that such fields have now."""
    found = {old: {new} for old, new in layout.renamed.items()}
    for inner in {inner for item in layout.fields.values() for inner in layouts_in(item)}:
        for old, names in earlier_field_names(inner).items():
            found.setdefault(old, set()).update(names)
    return found


def todays_path(path: str, paths: Container[str], earlier_names: list[dict[str, set[str]]]) -> str:
    """The one of `paths` that this is when its fields get the names that they have now, or else the path itself."""
    options = [
        {word}.union(*(names.get(word, ()) for names in earlier_names)) for word in re.split(r"([.\[])", path)[:40]
    ]
    return next((new for words in islice(product(*options), 256) if (new := "".join(words)) in paths), path)


def all_targets(layout: Layout) -> list[tuple[Number, tuple[Condition, ...]]]:
    """Each field of a record that can be a target, with the variants under which it exists."""
    return list(_all_targets(layout, _Scope(layout, layout, "")))
