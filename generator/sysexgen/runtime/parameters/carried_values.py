"""What a change carries: a field's bits, the same number at another width, or the field's whole byte."""

from functools import cache
from typing import Any

from ..errors import Refusal, either
from ..model.items import Constant, Number, Selector
from ..model.layouts import Choice, Layout, Packed
from ..model.messages import ParameterScheme
from ..values.dependent_values import widened
from .parameter_table import Parameter, Place


class CarriedValues:
    def __init__(self, scheme: ParameterScheme) -> None:
        self._scheme = scheme
        self._width = scheme.message.find(Number, scheme.value).values.bits

    def shares_its_byte(self, entry: Parameter) -> bool:
        return self._scheme.whole_bytes and len(items_in_byte(entry)) > 1

    def to_send(self, entry: Parameter, pattern: int, program: Any) -> int:
        """`program` gives the other fields of a shared byte, and can be None. Raises `Refusal`."""
        values = entry.values
        if self.shares_its_byte(entry):
            return _whole_byte(entry, pattern, program)
        if not values.signed or not (self._scheme.sign_extended or values.bits > self._width):
            return pattern
        at_width = widened(values, self._width)
        if at_width.stored(at_width.pattern(stored := values.stored(pattern))) != stored:
            raise Refusal(f"the stored value {stored} does not fit the {self._width} bits of a change")
        return at_width.pattern(stored)

    def own_bits(self, entry: Parameter, value: int) -> int:
        """A negative number can arrive at the width of its own field, or at that of the message's."""
        values = entry.values
        if self.shares_its_byte(entry):
            return _bits_in(_number_of(entry), value)
        if values.signed and (self._width < values.bits or value >> values.bits):
            stored = widened(values, self._width).stored(value)
            return values.pattern(stored) if values.stored(values.pattern(stored)) == stored else value
        return value

    def others_set(self, entry: Parameter, value: int) -> list[tuple[Place, int]]:
        """The other fields that this value sets, each with its pattern."""
        others = _other_numbers(entry) if self.shares_its_byte(entry) else []
        return [(_place_of(item, entry), _bits_in(item, value)) for item in others]


def items_in_byte(entry: Parameter) -> tuple[Number | Selector | Constant, ...]:
    """All that is in the byte of a parameter's field, if that lies within one."""
    is_number = isinstance(entry.place.item, Number | Choice) and entry.stored
    return _items_in_byte(entry.holder, _number_of(entry)) if is_number else ()


@cache
def _items_in_byte(layout: Layout, item: Number | Selector) -> tuple[Number | Selector | Constant, ...]:
    sequences = (layout, *(packed for packed in layout.flat if isinstance(packed, Packed)))
    run = next(segment for sequence in sequences for segment in sequence.segments if item in segment.items)
    numbers = (one for one in run.items if isinstance(one, Number | Selector | Constant))
    return tuple(one for one in numbers if (one.start, one.size) == (item.start, 1) and item.size == 1)


def _number_of(entry: Parameter) -> Number | Selector:
    item = entry.place.item
    return item if isinstance(item, Number) else entry.holder.selectors[item.name]


def _other_numbers(entry: Parameter) -> list[Number | Selector]:
    return [item for item in items_in_byte(entry) if not isinstance(item, Constant) and item is not _number_of(entry)]


def _place_of(item: Number | Selector, beside: Parameter) -> Place:
    field = item if isinstance(item, Number) else beside.holder.find(Choice, item.name)
    return Place("", beside.place.attributes, field)


def _bits_in(item: Number | Selector, byte: int) -> int:
    return item.read(bytes(item.start) + bytes([byte & 0xFF]))


def _whole_byte(entry: Parameter, pattern: int, program: Any) -> int:
    own, others = _number_of(entry), _other_numbers(entry)
    if program is None and (named := [item.name for item in others if not getattr(item, "is_reserved", False)]):
        raise Refusal(f"its change also sets {either(named).replace(' or ', ' and ')}; pass the program")
    data = bytearray(own.start + 1)
    own.write(pattern, data)
    for item in others:
        item.write(getattr(item, "default", 0) if program is None else _place_of(item, entry).pattern(program), data)
    return data[-1] | sum(item.data[0] for item in items_in_byte(entry) if isinstance(item, Constant))
