"""The single values of a record of fixed size, each with the bytes that it is in."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, assert_never

from ..classes.registry import CLASSES, attribute_name, case_of
from ..model.items import Blob, Checksum, Constant, Count, Number, Selector, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Packed, Repeat, Sequence, innermost, layouts_in
from ..model.scales import Values
from ..values.dependent_values import values_in
from ..values.paths import Steps, join_path, value_at
from ..wire.origins import Origins


class Leaf(NamedTuple):
    """`holder` leads to its record, and `steps` on to its value. For a variant, that is the case."""

    path: str
    item: Number | Text | Blob | Choice
    holder: Steps
    steps: Steps
    offsets: frozenset[int]
    written: frozenset[int]
    """The offsets that a write of it covers: its own, or those of a field around it that goes `together`."""
    together: str
    """The path of that field."""
    depends_on: str
    """The path of a field that decides what it means."""

    def values(self, root: Any) -> Values | None:
        if isinstance(self.item, Number):
            return values_in(value_at(root, self.holder), self.item)
        return self.item.tags if isinstance(self.item, Choice) else None

    def value(self, root: Any) -> Any:
        value = value_at(root, (*self.holder, *self.steps))
        return self.item.tags.show(case_of(self.item, value).pattern) if isinstance(self.item, Choice) else value


class _Scope(NamedTuple):
    root: Any
    layout: Layout
    path: str = ""
    holder: Steps = ()
    written: frozenset[int] = frozenset()
    together: str = ""
    depends_on: str = ""

    def leaf(self, item: Number | Text | Blob | Choice, path: str, steps: Steps, offsets: tuple[int, ...]) -> Leaf:
        own, depends_on = frozenset(offsets), self.depends_on
        if isinstance(item, Number) and item.depends:
            depends_on = join_path(self.path, item.by or item.like) if item.by or item.like else "the other fields"
        return Leaf(path, item, self.holder, steps, own, self.written or own, self.together, depends_on)


def leaves_of(record: Any) -> list[Leaf]:
    """Without reserved ones. Those inside a variant are of the case that the record holds."""
    layout = record._LAYOUT
    return _leaves(layout, record) if _has_variants(layout) else _fixed_leaves(layout)


@cache
def _fixed_leaves(layout: Layout) -> list[Leaf]:
    return _leaves(layout, CLASSES[layout]())


@cache
def _has_variants(layout: Layout) -> bool:
    fields = map(innermost, layout.fields.values())
    return any(isinstance(item, Choice) or any(map(_has_variants, layouts_in(item))) for item in fields)


def _leaves(layout: Layout, record: Any) -> list[Leaf]:
    return list(_in_sequence(layout, Origins.of_message(layout.sizes[0][0]), _Scope(record, layout)))


def _in_sequence(sequence: Sequence, origins: Origins, scope: _Scope) -> Iterator[Leaf]:
    for item in sequence.items:
        path, steps = join_path(scope.path, item.name), (attribute_name(item.name),)
        match item:
            case Constant() | Checksum() | Count():
                pass
            case Packed():
                size = max(inner.start + inner.size for inner in item.items)
                yield from _in_sequence(item, origins.part(item.span).unpacked(item.transport, size), scope)
            case Selector():
                choice = scope.layout.find(Choice, item.name)
                yield scope.leaf(choice, f"{path}.{choice.key}", steps, origins.of(one.byte for one in item.all_pieces))
            case _:
                yield from () if item.is_reserved else _of_field(item, path, steps, origins, scope)


def _of_field(item: AnyField, path: str, steps: Steps, around: Origins, scope: _Scope) -> Iterator[Leaf]:
    origins = around.part(item.span)
    if item.together and not scope.together:
        scope = scope._replace(written=frozenset(origins.all()), together=path)
    if item.window or (isinstance(item, Repeat) and item.element_bits):
        # What does not keep to byte borders counts as being in all of the field's bytes.
        origins = origins.shared(0, item.size - 1, 8 * item.size)
    match item:
        case Number():
            yield scope.leaf(item, path, steps, around.of(piece.byte for piece in item.all_pieces))
        case Text() | Blob():
            yield scope.leaf(item, path, steps, origins.all())
        case Repeat():
            for index in range(item.counts[0][0]):
                entry = origins if item.element_bits else origins.part(slice(index * item.element.size, None))
                yield from _of_field(item.element, f"{path}[{index}]", (*steps, index), entry, scope)
        case Nested():
            inner = scope._replace(layout=item.layout, path=path, holder=(*scope.holder, *steps))
            yield from _in_sequence(item.layout, origins, inner)
        case Choice():
            holder = (*scope.holder, *steps)
            layout = case_of(item, value_at(scope.root, holder)).layout
            inner = scope._replace(layout=layout, path=path, holder=holder, depends_on=f"{path}.{item.key}")
            yield from _in_sequence(layout, origins, inner)
        case _:
            assert_never(item)
