"""Decides how the end of each part of varying length is found, and which sizes a sequence can have."""

from typing import assert_never

from ...runtime.model.items import Blob, Constant, Count, Number, Text
from ...runtime.model.layouts import (
    AnyField,
    Choice,
    Counted,
    Filler,
    Layout,
    Nested,
    Packed,
    Remainder,
    Repeat,
    Run,
    Segment,
    SelfSized,
    Sequence,
)
from ...runtime.model.sizes import Sizes
from ...runtime.model.texts import CodedText
from ..context import Context
from ..scalars import SpecMistakeError
from . import size_sets
from .computed_fields import fixed_bytes, items_in

WAYS_TO_END = "an earlier row that 'counts' it, or for a text a 'terminator'"


def with_ends(context: Context, sequence: Sequence) -> tuple[Segment, ...]:
    """The sequence has a `Remainder` for each part that varies. Only the last can stay one."""
    segments = tuple(
        segment if isinstance(segment, Run) else _with_end(sequence, index, segment.item)
        for index, segment in enumerate(sequence.segments)
    )
    for segment, following in zip(segments[1::2], segments[3::2], strict=False):
        if isinstance(segment, Remainder):
            [item], [other] = segment.items, following.items
            cause = f"{_name(item)} and {_name(other)} both vary in length, so the first needs {WAYS_TO_END}"
            raise SpecMistakeError(context.nodes[other], cause)
    return segments


def sizes_of(segments: tuple[Segment, ...]) -> Sizes:
    sizes = size_sets.exactly(0)
    for segment in segments:
        if isinstance(segment, Filler):
            sizes = size_sets.rounded_up(sizes, segment.item.multiple)
        else:
            sizes = size_sets.added(
                sizes, size_sets.exactly(segment.size) if isinstance(segment, Run) else segment.item.sizes
            )
    return sizes


def ends_itself(item: AnyField | Packed) -> bool:
    """Whether its own bytes tell its length. For a variant with cases, that is once its case is known."""
    if not item.sizes:
        return True
    match item:
        case CodedText():
            return item.terminator is not None
        case Nested():
            return _has_an_end(item.layout)
        case Packed():
            return _has_an_end(item)
        case Repeat():
            return size_sets.fixed(item.counts) is not None
        case Choice():
            told_apart = not item.by_length or all(_is_recognisable(form) for _, form in item.cases[:-1])
            return told_apart and all(_has_an_end(layout) for _, layout in item.cases)
        case Number() | Text() | Blob():
            return False
        case _:
            assert_never(item)


def _has_an_end(sequence: Sequence) -> bool:
    return not any(isinstance(segment, Remainder) for segment in sequence.segments)


def _is_recognisable(form: Layout) -> bool:
    return any(
        isinstance(item, Constant) or (isinstance(item, Number) and item.values.raw is not None) for item in form.items
    )


def _with_end(sequence: Sequence, index: int, item: AnyField | Packed) -> Segment:
    if isinstance(item, Blob) and item.multiple:
        return Filler(item=item)
    for counter, (place, count) in enumerate(sequence.counts):
        if place < index and (extra := _extra_bytes(sequence, count, item)) is not None:
            return Counted(item=item, counter=counter, extra=extra)
    waits_for_case = isinstance(item, Choice) and not item.by_length
    case_is_known = not waits_for_case or sequence.own_selectors.get(item.name, (index, None))[0] < index
    return SelfSized(item=item) if case_is_known and ends_itself(item) else Remainder(item=item)


def _extra_bytes(sequence: Sequence, count: Count, item: AnyField | Packed) -> int | None:
    """How many bytes the item has besides those that the count says. None if the count does not tell its length."""
    holder = sequence.holder(count.within)
    varying = [one for one in items_in(holder, count.over) if one.sizes]
    uncounted = -fixed_bytes(holder.segments, count.over)
    if count.within is None:
        return uncounted if varying == [item] else None
    if holder is item and count.step and len(varying) == 1 and len(holder.segments) == 3:
        return uncounted + sum(run.size for run in holder.segments if isinstance(run, Run))
    return None


def _name(item: object) -> str:
    return "filler" if getattr(item, "multiple", 0) else getattr(item, "name", "") or "a transport"
