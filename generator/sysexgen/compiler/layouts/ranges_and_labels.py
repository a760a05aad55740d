"""Ranges, labels and tables to a one-to-one map of values."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

from ...common.nodes import Node
from ...runtime.errors import Refusal, quoted
from ...runtime.model.raw import Raw
from ...runtime.model.scales import EarlierValues, Span, Values, parse_number
from .. import scalars
from ..context import Context
from ..device import LabelSet, ValueType
from ..history import check_can_be_told_apart, earlier_names, without_revision
from ..rows import Row, read_row
from ..scalars import SpecMistakeError
from .display_rows import read_displays
from .label_sets import new_label_set

MAX_LABELS = 4096
MAX_SEGMENTS = 256
_MAX_DECIMALS = 6
_VALUE_KEYS = ("range", "shows", "labels", "table", "unit", "offset", "only", "identifies", "display", "negative")
_EARLIER_KEYS = {"type", "range", "shows", "labels", "table", "unit", "offset", "only", "negative", "doc"}


class _Segment(NamedTuple):
    stored: range
    start: Fraction
    step: Fraction
    pointed: bool
    node: Node


def build_values(context: Context, row: Row, bits: int, *, on_wire: bool = False) -> Values:
    """The values of a number or switch of `bits` bits."""
    values, labels = _values(row, bits, on_wire), read_labels(row["labels"]) if "labels" in row else {}
    if "display" in row:
        values = replace(values, displays=read_displays(row["display"], values))
    values = replace(values, earlier=earlier_values(context, row.earlier_values, values))
    if row.kind == "switch":
        return registered(context, values, ValueType("switch"))
    enum = _enum(context, row, labels)
    if enum:
        note_earlier_labels(enum, values)
    return registered(context, values, _value_type(context, row, enum))


def earlier_values(context: Context, nodes: list[Node], today: Values) -> tuple[EarlierValues, ...]:
    found = []
    for node in nodes:
        plain, revision = without_revision(node)
        row = read_row(context, plain, "")
        row.refuse(set(row.own) - _EARLIER_KEYS, "does not apply to earlier values; for other bits, use a 'was' row")
        if row.kind not in ("number", "switch"):
            raise SpecMistakeError(node, "earlier values are those of a number or a switch")
        found.append(EarlierValues(registered(context, _values(row, today.bits, False), ValueType("")), revision))
        check_can_be_told_apart(today, found[-1], node)
    return tuple(sorted(found, key=lambda earlier: earlier.revision))


def note_earlier_labels(enum: LabelSet, today: Values) -> None:
    for earlier, _ in today.earlier:
        now = {label: today.show(earlier.pattern(stored)) for stored, label in earlier.labels.items()}
        enum.earlier.append({old: new if isinstance(new, str) else None for old, new in now.items()})


def _values(row: Row, bits: int, on_wire: bool) -> Values:
    if row.kind == "switch":
        return Values(bits=bits, switch=True)
    labels = read_labels(row["labels"]) if "labels" in row else {}
    segments = _segments(row) or (
        [] if labels else [_Segment(range(1 << bits), Fraction(0), Fraction(1), False, row.node)]
    )
    decimals = max((_decimals(segment) for segment in segments), default=0)
    spans = _spans(segments, decimals)
    if "only" in row:
        spans, labels = _narrowed(row["only"], spans, labels)
    spans = [part for span in spans for part in _without(span, labels)]
    offset = scalars.integer(row["offset"]) if "offset" in row else 0
    stored = [number + offset for number in (*labels, *(end for span in spans for end in (span.first, span.last)))]
    sign_bit = scalars.prose(row.keys, "negative") == "sign_and_magnitude"
    if "negative" in row.own and min(stored) >= 0:
        raise SpecMistakeError(row["negative"], "no stored number here is negative; give a 'range' such as -63..63")
    _check_fit(row, min(stored), max(stored), bits, on_wire, sign_bit)
    values = Values(
        bits=bits,
        spans=tuple(span._replace(first=span.first + offset, last=span.last + offset) for span in spans),
        decimals=decimals,
        unit=scalars.label(row["unit"]) if "unit" in row else "",
        labels={number + offset: label for number, label in labels.items()},
        signed=min(stored) < 0,
        sign_bit=sign_bit and min(stored) < 0,
    )
    _check_labels_against_numbers(row, values)
    return values


def registered(context: Context, values: Values, value_type: ValueType) -> Values:
    """Equal values under one name become one object, and so one table in generated code."""
    key: tuple[object, ...] = (
        value_type.name,
        value_type.labels,
        *values.labels.items(),
    )
    key += (values.bits, values.spans, values.decimals, values.unit, values.signed, values.switch, values.raw)
    key += (values.displays, values.earlier, values.sign_bit)
    values = context.values.setdefault(key, values)
    context.value_types.setdefault(values, value_type)
    return values


def identifying(context: Context, row: Row, values: Values) -> tuple[Values, frozenset[int]]:
    """The values of a field with `identifies`, and the patterns with which the message is this one."""
    node = row["identifies"]
    if values.bits > 8:
        raise SpecMistakeError(node, "only a field within one byte can identify a message")
    defined = frozenset(values.patterns())
    raw = range(0) if scalars.text(node).lower() == "true" else scalars.integers(node)
    if raw and not (raw[0] >= 0 and raw[-1] < 1 << values.bits and defined <= set(raw)):
        raise SpecMistakeError(node, "this range must fit the field's bits and hold all of its stored values")
    narrowed = registered(
        context, replace(values, raw=raw if defined != set(raw) else range(0)), context.value_types[values]
    )
    return narrowed, frozenset(raw) or defined


def pattern_of(values: Values, node: Node) -> int:
    """The pattern of a shown value that a spec names."""
    try:
        return values.store(values.parse(scalars.text(node)))
    except Refusal as refusal:
        raise SpecMistakeError(node, str(refusal)) from None


def natural_default(values: Values) -> int:
    """Zero as shown if that is legal, or else the lowest stored value."""
    if not isinstance(values.show(0), Raw) and 0 in values.labels:
        return 0
    try:
        return values.store(0)
    except Refusal:
        return values.pattern(min([*values.labels, *(span.first for span in values.spans)], default=0))


def read_labels(node: Node) -> dict[int, str]:
    if isinstance(node.value, dict):
        numbered = [(scalars.integer(scalars.key_of(entry)), entry) for entry in scalars.mapping(node).values()]
    else:
        numbered = list(enumerate(scalars.entries(node)))
    if not 0 < len(numbered) <= MAX_LABELS:
        raise SpecMistakeError(node, f"give 1 to {MAX_LABELS} labels")
    labels: dict[int, str] = {}
    numbers: dict[str, int] = {}
    for number, entry in numbered:
        label = scalars.label(entry)
        if number in labels:
            raise SpecMistakeError(entry, f"{number} already has the label {labels[number]!r}")
        if label in numbers:
            raise SpecMistakeError(
                entry, f"the values are not one to one: {label!r} is both {numbers[label]} and {number}"
            )
        labels[number], numbers[label] = label, number
    return dict(sorted(labels.items()))


def _enum(context: Context, row: Row, labels: dict[int, str]) -> LabelSet | None:
    beside = "labels" in row and "members" in row and row.origins.get("members") == row.origins.get("labels")
    if "members" in row.own and not beside:
        raise SpecMistakeError(scalars.key_of(row["members"]), "'members' stands beside the 'labels' that it names")
    if not labels:
        return None
    node = row["labels"]
    if node not in context.labels:
        found = context.labels[node] = new_label_set(context, labels.values(), row["members"] if beside else None)
        if name := row.origins.get("labels"):
            context.name(found, name, scalars.key_of(context.spec.tables["types"][name]), was=context.names_ever(name))
        else:
            fields = (row.optional_name, *earlier_names(row.own))
            was = (f"{holder}_{name}" for holder in context.names_ever(row.written_in) for name in fields)
            context.name(found, f"{row.written_in}_{row.optional_name}", node, by_the_spec=False, was=was)
    return context.labels[node]


def _value_type(context: Context, row: Row, enum: LabelSet | None) -> ValueType:
    origins = [row.origins[key] for key in _VALUE_KEYS if key in row.origins]
    if not origins:
        name = "_".join(filter(None, (row.written_in, row.optional_name)))
        return ValueType(name if enum or "table" in row or "display" in row else "", enum)
    name = scalars.text(row["type"])
    keys = scalars.mapping(context.spec.tables["types"][name])
    return ValueType(name, enum, scalars.prose(keys, "doc"), scalars.prose(keys, "evidence", "manual"))


def _segments(row: Row) -> list[_Segment]:
    if "table" in row:
        row.refuse(("range", "shows"), "cannot stand beside 'table'; narrow a table with 'only'")
        parts = scalars.entries(row["table"])
        if not 0 < len(parts) <= MAX_SEGMENTS:
            raise SpecMistakeError(row["table"], f"a table has 1 to {MAX_SEGMENTS} rows")
        return [_segment(scalars.mapping(part)) for part in parts]
    if "shows" in row and "range" not in row:
        raise SpecMistakeError(row["shows"], "'shows' needs a 'range' of stored numbers beside it")
    return [_segment(row.keys)] if "range" in row else []


def _segment(keys: dict[str, Node]) -> _Segment:
    stored = scalars.integers(keys["range"])
    if "shows" not in keys:
        return _Segment(stored, Fraction(stored[0]), Fraction(1), False, keys["range"])
    node = keys["shows"]
    (start, pointed), (end, end_pointed) = (scalars.decimal(node, word) for word in scalars.ends(node))
    steps = stored[-1] - stored[0]
    if (start == end) != (steps == 0):
        raise SpecMistakeError(node, "the values are not one to one: one of 'range' and 'shows' is a single number")
    return _Segment(stored, start, (end - start) / steps if steps else Fraction(1), pointed or end_pointed, node)


def _decimals(segment: _Segment) -> int:
    for decimals in range(int(segment.pointed), _MAX_DECIMALS + 1):
        if all((number * 10**decimals).denominator == 1 for number in (segment.start, segment.step)):
            return decimals
    steps = segment.stored[-1] - segment.stored[0]
    cause = f"{steps} equal steps of {float(segment.step):.7g} have no exact shown values"
    raise SpecMistakeError(segment.node, f"{cause}; check both ranges, use a 'table', or leave out 'shows'")


def _spans(segments: list[_Segment], decimals: int) -> list[Span]:
    scale = 10**decimals
    spans = [
        (Span(part.stored[0], part.stored[-1], int(part.start * scale), int(part.step * scale)), part.node)
        for part in sorted(segments, key=lambda part: part.stored[0])
    ]
    for span, node in spans:
        if max(abs(span.start), abs(span.end)) > 10 ** (9 if decimals else 15):
            raise SpecMistakeError(node, "shown values can have at most 15 digits, or 9 with decimals")
    for (before, _), (after, node) in pairwise(spans):
        if after.first <= before.last:
            raise SpecMistakeError(node, f"the table is not one to one: the stored number {after.first} is in two rows")
    for (one, _), (other, node) in combinations(spans, 2):
        low = max(min(one.start, one.end), min(other.start, other.end))
        if low <= min(max(one.start, one.end), max(other.start, other.end)):
            shown = low / scale if decimals else low
            raise SpecMistakeError(node, f"the table is not one to one: the shown values of two rows meet at {shown}")
    return [span for span, _ in spans]


def _part(span: Span, first: int, last: int) -> list[Span]:
    first, last = max(first, span.first), min(last, span.last)
    return [Span(first, last, span.start + span.step * (first - span.first), span.step)] if first <= last else []


def _narrowed(node: Node, spans: list[Span], labels: dict[int, str]) -> tuple[list[Span], dict[int, str]]:
    if isinstance(node.value, list):
        raise SpecMistakeError(node, "on a number, 'only' takes one range of stored numbers")
    kept = scalars.integers(node)
    spans = [part for span in spans for part in _part(span, kept[0], kept[-1])]
    labels = {number: label for number, label in labels.items() if number in kept}
    if not spans and not labels:
        raise SpecMistakeError(node, "none of the field's stored numbers is in this range")
    return spans, labels


def _without(span: Span, labels: dict[int, str]) -> list[Span]:
    cuts = [span.first - 1, *(number for number in labels if span.first <= number <= span.last), span.last + 1]
    return [part for before, after in pairwise(cuts) for part in _part(span, before + 1, after - 1)]


def _check_fit(row: Row, lowest: int, highest: int, bits: int, on_wire: bool, sign_bit: bool) -> None:
    room = range(sign_bit - (1 << bits - 1), 1 << bits - 1) if lowest < 0 else range(1 << bits)
    if lowest in room and highest in room:
        return
    place = next((row.own[key] for key in ("range", "table", "labels", "type") if key in row.own), row.node)
    cause = f"{lowest}..{highest} does not fit {bits} bits, which hold {room[0]}..{room[-1]}"
    if on_wire and bits == 7:
        cause += "; a byte above 7F cannot go on the wire, so give the field 'size: 2' or a transport"
    raise SpecMistakeError(place, cause)


def _check_labels_against_numbers(row: Row, values: Values) -> None:
    for label in values.labels.values():
        number = parse_number(label)
        try:
            stored = values.store(number) if values.spans and number is not None else None
        except Refusal:
            continue
        if stored is not None:
            cause = f"the values are not one to one: the label {quoted(label)} is also the shown value of {stored}"
            raise SpecMistakeError(row["labels"], cause)
