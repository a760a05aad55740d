"""The one-to-one map between the bits of a field and the value on the front panel."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import field
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import Refusal, either, near_miss, quoted
from .displays import Display, Names, display_of
from .parts import model_part
from .raw import Raw

_TABLE_BITS = 8
_CACHE_ENTRIES = 1 << 14
_FLOAT_NOISE = 1e-6
_RAW_BYTES = tuple(Raw(pattern) for pattern in range(1 << _TABLE_BITS))
_SWITCH_WORDS = {
    "on": True,
    "true": True,
    "yes": True,
    "1": True,
    "off": False,
    "false": False,
    "no": False,
    "0": False,
}


class Span(NamedTuple):
    """Stored numbers `first` to `last`, shown from `start` in even steps, both in units of the last decimal."""

    first: int
    last: int
    start: int
    step: int

    @property
    def end(self) -> int:
        return self.start + self.step * (self.last - self.first)


class EarlierValues(NamedTuple):
    """What the same bits read as in an earlier spec. Dicts up to `revision` mean these even where today's differ."""

    values: "Values"
    revision: int = 0


@model_part
class Values:
    """A pattern is a field's bits as an unsigned number; a stored number is the same with its sign."""

    bits: int
    spans: tuple[Span, ...] = ()
    decimals: int = 0
    unit: str = ""
    labels: Mapping[int, str] = field(default_factory=dict)
    signed: bool = False
    sign_bit: bool = False
    """Whether a negative number is its magnitude with the top bit set, and not in two's complement."""
    switch: bool = False
    raw: range | None = None
    """The patterns that `Raw` may hold, where others would make this another message."""
    displays: tuple[Display, ...] = ()
    earlier: tuple[EarlierValues, ...] = ()
    """From the oldest to the newest."""

    def pattern(self, stored: int) -> int:
        return -stored | 1 << self.bits - 1 if self.sign_bit and stored < 0 else stored & ((1 << self.bits) - 1)

    def stored(self, pattern: int) -> int:
        sign = 1 << self.bits - 1 if self.signed else 0
        if not pattern & sign:
            return pattern
        # Minus zero has bits of its own, so it gets a number that no range can hold.
        return (sign - pattern or -sign) if self.sign_bit else pattern - 2 * sign

    def can_hold(self, pattern: int) -> bool:
        """Whether bytes with this pattern are still the message or record that the field identifies."""
        return self.raw is None or pattern in self.raw or not isinstance(self.show(pattern), Raw)

    def show(self, pattern: int) -> Any:
        if pattern >> self.bits:
            return Raw(pattern)
        stored = self.stored(pattern)
        if self.switch and stored in (0, 1):
            return bool(stored)
        if stored in self.labels:
            return self.labels[stored]
        for first, last, start, step in self.spans:
            if first <= stored <= last:
                return self.number(start + step * (stored - first))
        return _RAW_BYTES[pattern] if pattern < len(_RAW_BYTES) else Raw(pattern)

    def store(self, value: object) -> int:
        """The pattern of a shown value, or else of what an earlier spec or a display calls one. Raises `Refusal`."""
        try:
            return self.store_shown(value)
        except Refusal:
            for earlier in reversed(self.earlier):
                with suppress(Refusal):
                    return earlier.values.store_shown(value)
            if isinstance(value, str) and (found := self._stored_for_display(value)):
                if len(found) > 1:
                    ends = " to ".join(str(self.show(self.pattern(stored))) for stored in (min(found), max(found)))
                    raise Refusal(f"{quoted(value)} stands for several values, from {ends}; give one") from None
                return self.pattern(found[0])
            raise

    def display(self, value: object) -> str:
        """What the front panel shows for a shown number, if the spec says."""
        if not self.displays or type(value) not in (int, float):
            return ""
        return display_of(self.displays, self.stored(self.store_shown(value)))

    def text(self, value: object) -> str:
        """A shown value with its unit and its display."""
        display = self.display(value)
        return self.with_unit(value) + (f" ({display})" if display else "")

    def store_shown(self, value: object) -> int:
        if isinstance(value, Raw):
            return self._store_raw(value)
        if isinstance(value, str):
            if value in self._by_label:
                return self._by_label[value]
        elif isinstance(plain := value if type(value) is int else _plain_scalar(value), bool):
            if self.switch:
                return int(plain)
        elif plain is not None:
            if self._has_numerals and abs(plain) < 1 << 64 and str(plain) in self._by_label:
                return self._by_label[str(plain)]
            if self.spans:
                return self._store_number(plain)
        raise self._not_allowed(value)

    def parse(self, value: object) -> object:
        """What a person meant by a typed value: `off`, `7.5`, `384 ms`, a label in another case."""
        if type(value) is int and not (self.switch or self.earlier):
            return value
        if isinstance(value, int) and not isinstance(value, bool) and abs(value) < 1 << 64:
            value = str(value)
        if not isinstance(value, str) or value in self._by_label:
            return value
        word = value.strip().casefold()
        if raw := re.fullmatch(r"\{?raw[:(] ?([0-9]{1,20})[)}]?", word):
            return Raw(int(raw[1]))
        if self.switch:
            return _SWITCH_WORDS.get(word, value)
        matches = [label for label in self._by_label if label.casefold() == word]
        matches = (
            matches or [old for one in self.earlier for old in one.values._by_label if old.casefold() == word][-1:]
        )
        if len(matches) == 1:
            return matches[0]
        number = parse_number(word.removesuffix(self.unit.casefold()))
        return value if number is None else number

    def number(self, scaled: int) -> float:
        # Dividing two integers rounds once, so 63 tenths is exactly the float 6.3.
        return scaled / 10**self.decimals if self.decimals else scaled

    def patterns(self) -> Iterator[int]:
        """Every pattern that has a shown value."""
        yield from (0, 1) if self.switch else ()
        for span in self.spans:
            yield from map(self.pattern, range(span.first, span.last + 1))
        yield from map(self.pattern, self.labels)

    @property
    def can_be_raw(self) -> bool:
        if self.raw is not None:
            return bool(self.raw)
        defined = 2 * self.switch + len(self.labels) + sum(span.last - span.first + 1 for span in self.spans)
        return defined < 1 << self.bits

    @property
    def limits(self) -> tuple[float, float] | None:
        ends = [end for span in self.spans for end in (span.start, span.end)]
        return (self.number(min(ends)), self.number(max(ends))) if ends else None

    def allowed(self) -> str:
        if self.switch:
            return "True or False"
        if len(self.spans) > 3 and len({span.step for span in self.spans}) > 1 and self.limits:
            numbers = [f"{self.limits[0]} to {self.with_unit(self.limits[1])} in uneven steps"]
        else:
            numbers = [self._span_text(span) for span in self.spans]
        return either([*numbers, *self.labels.values()])

    def with_unit(self, value: object) -> str:
        return f"{value} {self.unit}" if self.unit and isinstance(value, int | float) else str(value)

    def shown_table(self) -> Any:
        """Shown values by pattern, for generated decoders."""
        if self.bits > _TABLE_BITS:
            return LazyTable(self.show)
        return tuple(map(self.show, range(1 << self.bits)))

    def stored_table(self) -> dict[type, dict[Any, int]]:
        """Patterns by type and shown value, for generated encoders. The type keeps True from passing for 1."""
        if self.bits > _TABLE_BITS:
            patterns: dict[Any, int] = LazyTable(self.store)
        else:
            patterns = {self.show(pattern): pattern for pattern in self.patterns()}
        types = {bool} if self.switch else {int, float, str, *map(type, self.labels.values())}
        return {**dict.fromkeys(types, patterns), Raw: LazyTable(self._store_raw, remember=False)}

    @cached_property
    def _by_label(self) -> dict[str, int]:
        return {label: self.pattern(stored) for stored, label in self.labels.items()}

    @cached_property
    def _has_numerals(self) -> bool:
        """Whether a label reads like a number."""
        return any(parse_number(label) is not None for label in self._by_label)

    def _stored_for_display(self, text: str) -> list[int]:
        found = (stored for part in self.displays for stored in part.stored_for(text))
        return [stored for stored in found if type(self.show(self.pattern(stored))) in (int, float)]

    def _span_text(self, span: Span) -> str:
        low, high = sorted((self.number(span.start), self.number(span.end)))
        if low == high:
            return self.with_unit(low)
        step = self.number(abs(span.step))
        return f"{low} to {self.with_unit(high)}" + ("" if step == 1 else f" in steps of {step}")

    def _store_raw(self, raw: Raw) -> int:
        fitting = range(1 << self.bits) if self.raw is None else self.raw
        if type(raw.value) is int and raw.value in fitting:
            return raw.value
        if not fitting:
            raise Refusal(f"a raw value would make this another message; use {self.allowed()}")
        raise Refusal(f"Raw({quoted(raw.value)}) does not fit; the bits hold {fitting[0]} to {fitting[-1]}")

    def _store_number(self, value: float) -> int:
        scaled = value * 10**self.decimals
        if not -1e30 < scaled < 1e30:
            raise self._not_allowed(value)
        nearest = round(scaled)
        if abs(scaled - nearest) < _FLOAT_NOISE:
            for span in self.spans:
                steps, rest = divmod(nearest - span.start, span.step)
                if not rest and 0 <= steps <= span.last - span.first:
                    return self.pattern(span.first + steps)
        around = [shown for span in self.spans for shown in _around(span, scaled)]
        below = max((shown for shown in around if shown < scaled), default=None)
        above = min((shown for shown in around if shown > scaled), default=None)
        if below is None or above is None:
            raise self._not_allowed(value)
        neighbours = f"{self.number(below)} and {self.with_unit(self.number(above))}"
        raise Refusal(f"{quoted(value)} is not allowed; it lies between the steps {neighbours}")

    def _not_allowed(self, value: object) -> Refusal:
        names = (name for part in self.displays if isinstance(part, Names) for name in part.names)
        known = [*self._by_label, *names] if isinstance(value, str) else []
        return Refusal(f"{quoted(value)} is not allowed; use {self.allowed()}{near_miss(value, known)}")


def _plain_scalar(value: Any) -> float | None:
    """A bool, int or float for any kind of truth value or number, and None for all else."""
    if isinstance(value, bool) or type(value) is float:
        return value
    # NumPy's truth values are no bools, and its arrays and complex numbers turn into floats too.
    numpy_kind = getattr(getattr(value, "dtype", None), "kind", "")
    if not hasattr(value, "__float__") or getattr(value, "shape", None) or numpy_kind not in ("", "b", "i", "u", "f"):
        return None
    try:
        if numpy_kind == "b":
            return bool(value)
        if hasattr(value, "__index__"):
            return operator.index(value)
        # A narrow float goes by its digits, since 7.3 in 32 bits is not 7.3.
        return float(str(value)) if numpy_kind else float(value)
    except (TypeError, ValueError, ArithmeticError):
        return None


def _around(span: Span, scaled: float) -> list[int]:
    steps = math.floor((scaled - span.start) / span.step)
    return [span.start + span.step * min(max(near, 0), span.last - span.first) for near in (steps, steps + 1)]


def parse_number(text: str) -> float | None:
    """A decimal or 0x number. A leading zero does not make it octal."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[-+]?[0-9]{1,30}", text):
        return int(text)
    if re.fullmatch(r"[-+]?0[xX][0-9a-fA-F]{1,16}", text):
        return int(text, 16)
    if re.fullmatch(r"[-+]?([0-9]{1,30}\.[0-9]{0,30}|\.[0-9]{1,30}|[0-9]{1,30}(?=[eE]))([eE][-+]?[0-9]{1,2})?", text):
        return float(text)
    return None


class LazyTable(dict[Any, Any]):
    """Stands in for a table that is too large to build, or of which little is used."""

    def __init__(self, compute: Callable[[Any], Any], *, remember: bool = True) -> None:
        self._compute = compute
        self._room = _CACHE_ENTRIES if remember else 0

    def __missing__(self, key: Any) -> Any:
        value = self._compute(key)
        if len(self) < self._room:
            self[key] = value
        return value
