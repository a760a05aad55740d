"""Builds a checked record from a dict or from another record, and notes every problem with its path."""

from collections.abc import Mapping
from typing import Any

from .context import values_in
from .errors import EncodeError, Problem, Refusal, either, near_miss, quoted
from .items import Blob, Field, Number, Text
from .layout import CLASSES, Case, Choice, Layout, Nested, Repeat
from .paths import join
from .raw import Raw, RawText
from .values import Values, parse_number

MISSING = object()


def build(layout: Layout, source: object, *, typed_by_hand: bool = False) -> Any:
    """A record that is sure to encode. Raises `EncodeError`."""
    builder = Builder(typed_by_hand=typed_by_hand)
    record = builder.record(layout, source, "")
    if builder.problems:
        raise EncodeError(*builder.problems)
    return record


class Builder:
    """With `typed_by_hand`, text stands for any value and dicts for records. `raw_too` also reports raw values."""

    def __init__(self, *, typed_by_hand: bool = False, raw_too: bool = False) -> None:
        self.problems: list[Problem] = []
        self._typed_by_hand = typed_by_hand
        self._raw_too = raw_too
        self._parsed: dict[tuple[Field, str], object] = {}
        """A bank has the same few texts in the same fields over and over."""

    def record(self, layout: Layout, source: object, path: str, key: str = "") -> Any:
        given = self._given(layout, source, path, key)
        if given is None:
            return None
        record = object.__new__(CLASSES[layout])
        for item in layout.in_building_order:
            value = given.get(item.name, MISSING)
            parsed = self._parsed.get((item, value), MISSING) if type(value) is str else MISSING
            if parsed is MISSING:
                parsed = self._field(item, value, record, join(path, item.name))
                if type(value) is str and parsed is not None and self._typed_by_hand and item not in layout.dependents:
                    self._parsed[item, value] = parsed
            setattr(record, item.attribute, parsed)
        return record

    def _given(self, layout: Layout, source: object, path: str, key: str) -> Mapping[str, object] | None:
        if isinstance(source, CLASSES[layout]):
            return {name: getattr(source, item.attribute, None) for name, item in layout.fields.items()}
        if not (self._typed_by_hand and isinstance(source, Mapping)):
            wanted = f"the fields of {layout.name}" if self._typed_by_hand else layout.class_name
            self.problems.append(Problem(path, source, f"{quoted(source)} is not allowed; use {wanted}"))
            return None
        for name in source:
            if name not in layout.fields and not (key and name == key):
                reason = unknown_field(layout, name)
                self.problems.append(Problem(join(path, quoted(name).strip("'")), source[name], reason))
        return source

    def _field(self, item: Field, value: object, owner: Any, path: str) -> Any:
        try:
            if value is MISSING:
                # The default of a field that depends on others need not be legal with them.
                default = None if item.required else default_of(item, owner)
                if default is None or isinstance(default, Raw):
                    raise Refusal("a value is needed" + _hint(item, owner))
                return default
            if isinstance(item, Number):
                return self._number(values_in(owner, item), value, path)
            if isinstance(item, Nested):
                return self.record(item.layout, value, path)
            if isinstance(item, Repeat):
                elements = enumerate(item.elements(value))
                return [self._field(item.element, element, owner, f"{path}[{index}]") for index, element in elements]
            if isinstance(item, Choice):
                return self._choice(item, value, path)
            if isinstance(item, Text):
                return self._text(item, value, path)
            assert isinstance(item, Blob)
            return item.encode(_from_hex(value) if self._typed_by_hand and isinstance(value, str) else value)
        except Refusal as refusal:
            self.problems.append(Problem(path, None if value is MISSING else value, str(refusal)))
            return None

    def _number(self, values: Values, value: object, path: str) -> object:
        if self._typed_by_hand:
            value = _raw_number(value) if isinstance(value, Mapping) else values.parse(value)
        shown = values.show(values.store(value))
        if self._raw_too and isinstance(shown, Raw):
            reason = f"the stored value {shown.value} is outside the spec, which allows {values.allowed()}"
            self.problems.append(Problem(path, shown, reason))
        return shown

    def _text(self, item: Text, value: object, path: str) -> object:
        if self._typed_by_hand and isinstance(value, Mapping) and list(value) == ["raw"]:
            value = RawText(value["raw"])
        shown = item.decode(item.encode(value))
        if self._raw_too and isinstance(shown, RawText):
            reason = f"the stored text {quoted(shown.value)} is outside the spec, which allows {item.allowed()}"
            self.problems.append(Problem(path, shown, reason))
        return shown

    def _choice(self, item: Choice, value: object, path: str) -> Any:
        tag_path = join(path, item.key)
        if not (self._typed_by_hand and isinstance(value, Mapping)):
            case = item.case_of(value)
        elif item.key in value:
            tag = self._field(Number(values=item.tags), value[item.key], None, tag_path)
            if tag is None:
                return None
            pattern = item.tags.store(tag)
            layout = item.layouts.get(pattern) or item.unknown
            if layout is None:
                raise Refusal(f"there is no such {item.key}; use {item.tags.allowed()}")
            case = Case(pattern, layout)
        elif item.required and not item.by_length:
            raise Refusal(f"{item.key} is needed; use {item.tags.allowed()}")
        else:
            case = item.cases[0]
        record = self.record(case.layout, value, path, item.key)
        if case.layout is item.unknown and record is not None:
            setattr(record, item.key_attribute, Raw(case.pattern))
            self._number(item.tags, Raw(case.pattern), tag_path)
        return record


def default_of(item: Field, owner: Any = None) -> Any:
    if isinstance(item, Number):
        return (values_in(owner, item) if owner else item.values).show(item.default)
    if isinstance(item, Repeat):
        return [default_of(item.element) for _ in range(item.counts[0][0])]
    if isinstance(item, Nested | Choice):
        return CLASSES[item.layout if isinstance(item, Nested) else item.cases[0].layout]()
    assert isinstance(item, Text | Blob)
    return item.default


def unknown_field(layout: Layout, name: object) -> str:
    known = [known for known, item in layout.fields.items() if not item.hidden or isinstance(item, Blob)]
    return f"{layout.name} has no such field" + (near_miss(name, known) or f"; it has {either(known)}")


def _hint(item: Field, owner: Any) -> str:
    values = values_in(owner, item) if isinstance(item, Number) else None
    return f"; use {values.allowed()}" if values and next(values.patterns(), None) is not None else ""


def _raw_number(value: Mapping[Any, Any]) -> object:
    if list(value) != ["raw"]:
        return value
    number: Any = parse_number(value["raw"]) if isinstance(value["raw"], str) else None
    return Raw(value["raw"] if number is None else number)


def _from_hex(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise Refusal(f"{quoted(text)} is not hex; write bytes as in '00 7F'") from None
