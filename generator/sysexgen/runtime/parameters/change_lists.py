"""Works out which changes turn one program into another, and in which order they must go."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, assert_never

from ..classes.registry import case_of, value_of
from ..errors import Problem
from ..model.items import Blob, Number, Text
from ..model.layouts import AnyField, Choice, Layout, Nested, Repeat
from ..model.messages import ParameterScheme, SideEffect
from ..model.raw import Raw
from ..values.dependent_values import values_in
from ..values.paths import join_path
from .parameter_table import Parameter
from .value_parts import part_changes

_MOST_TIMES_SENT = 3
"""Side effects can go in a circle, so a parameter is not sent for ever."""

Change = tuple[Parameter, int]


class ChangeList:
    """`changes` are the parameters to send, each with its pattern. `left_out` is what no change can carry."""

    def __init__(self, scheme: ParameterScheme, holding: list[Parameter], before: Any, after: Any, prefix: str) -> None:
        # Decoding gives each value in its usual form, whatever earlier name or display it was given by.
        before, self._after = (one.decode(one.encode()) for one in (before, after))
        self._now, self._wanted = (dict(_patterns(one._LAYOUT, one, prefix)) for one in (before, self._after))
        self._effects = scheme.side_effects
        self._entries: dict[str, list[Parameter]] = {}
        for entry in holding:
            if entry.stored or entry.whole:
                self._entries.setdefault((entry.whole or entry.place).path, []).append(entry)
        differing = [path for path, pattern in self._wanted.items() if self._now.get(path) != pattern]
        self._changed, self._due = set(differing), set(differing)
        self._reset: list[str] = []
        self._outside_spec: list[str] = []
        self._times_sent = Counter[str]()
        self.changes: list[Change] = []
        self._send_all_that_is_due()
        self.left_out = [
            Problem(path, self._wanted[path], self._why_left_out(path))
            for path in dict.fromkeys([*differing, *self._outside_spec, *self._reset, *sorted(self._due)])
            if path in self._wanted and (path in self._due or not self._times_sent[path])
        ]

    def _why_left_out(self, path: str) -> str:
        if path in self._outside_spec:
            return "its value is outside the spec"
        return "other changes keep undoing it" if self._times_sent[path] else "it has no parameter"

    def _send_all_that_is_due(self) -> None:
        """Types go first, then what has side effects, then the rest, and last what ends the conversation."""
        last, with_effects = ({one.after for one in self._effects if one.last is flag} for flag in (True, False))
        order = sorted(
            self._entries, key=lambda path: (path in last, not self._entries[path][0].selects, path not in with_effects)
        )
        for _ in range(_MOST_TIMES_SENT):
            for path in order:
                if path in last and not self._due.isdisjoint(set(order) - last - set(self._outside_spec)):
                    break
                self._send_if_due(path)

    def _send_if_due(self, path: str) -> None:
        if path in self._outside_spec or (self._times_sent[path] and path not in self._due):
            return
        entries = self._entries[path]
        changes = self._changes_for(entries)
        # The device loads its own values after a type change, so equal ones are sent again.
        resetting = (other for entry in [entry for entry, _ in changes] or entries for other in entry.reset_by)
        if path not in self._due and self._changed.isdisjoint(resetting):
            return
        if not changes:
            self._outside_spec.append(path)
            return
        self.changes += changes
        self._times_sent[path] += 1
        self._due.discard(path)
        self._now[path] = self._wanted.get(path)
        if entries[0].selects:
            self._changed.add(path)
            block = path[: path.rfind(".") + 1]
            self._reset += [
                other for other, value in self._wanted.items() if other.startswith(block) and value is not None
            ]
        for effect in effects_of(self._effects, path, self._now.get):
            self._due |= {*effect.resets, *dict(effect.sets)}
            self._now |= dict(effect.sets)

    def _changes_for(self, entries: list[Parameter]) -> list[Change]:
        if entries[0].whole:
            path = entries[0].whole.path
            return part_changes(entries, self._now.get(path), entries[0].whole.pattern(self._after))
        pattern = entries[0].place.pattern(self._after)
        legal = (entry for entry in entries if not isinstance(entry.values.show(pattern), Raw))
        return [(entry, pattern) for entry in legal if entry.share is None or pattern in entry.share][:1]


def effects_of(effects: Iterable[SideEffect], path: str, pattern_at: Callable[[str], object]) -> list[SideEffect]:
    """Those that follow a change of `path`. `pattern_at` gives what the program holds just after it."""
    return [
        effect
        for effect in effects
        if effect.after == path and all(pattern_at(other) in patterns for other, patterns in effect.when)
    ]


def _patterns(layout: Layout, record: Any, path: str) -> Iterator[tuple[str, object]]:
    """Every stored value by path. A hidden field at its default gives None."""
    for name, item in layout.fields.items():
        yield from _patterns_of(item, value_of(record, item), record, join_path(path, name))


def _patterns_of(item: AnyField, value: Any, record: Any, path: str) -> Iterator[tuple[str, object]]:
    match item:
        case Blob() if item.is_incidental:
            pass
        case Number() | Blob() if item.hidden:
            yield path, None if value == item.default else value
        case Number():
            yield path, values_in(record, item).store(value)
        case Text() if item.address:
            yield from ((f"{path}[{index}]", code) for index, code in enumerate(item.codes_of(value)))
        case Text() | Blob():
            yield path, value
        case Nested():
            yield from _patterns(item.layout, value, path)
        case Repeat():
            for index, entry in enumerate(value):
                yield from _patterns_of(item.element, entry, record, f"{path}[{index}]")
        case Choice():
            case = case_of(item, value)
            yield join_path(path, item.key), case.pattern
            yield from _patterns(case.layout, value, path)
        case _:
            assert_never(item)
