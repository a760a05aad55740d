"""Lays out dicts and lists as YAML. PyYAML writes whatever needs quotes or does not fit a line.

PyYAML could write all of it, but takes many times as long over a bank, and writes no comments.
"""

import json
import re
from functools import lru_cache
from typing import Any

_WIDTH = 110
_ON_ONE_LINE = 4
_LONGEST_SHORT_TEXT = 40
_NEEDS_NO_QUOTES = re.compile(r"(?!(?:yes|no|on|off|true|false|null)\Z)[a-z_][\w ./+=()-]*(?<! )", re.I | re.A)


class _Commented(str):
    __slots__ = ()


@lru_cache(maxsize=4096, typed=True)
def with_comment(number: float, comment: str) -> object:
    return _Commented(f"{_scalar(number)}  # {comment}")


def yaml_lines(mapping: dict[str, Any]) -> list[str]:
    lines: list[str] = []
    _add_mapping(mapping, "", "", lines)
    return lines


def _add_mapping(mapping: dict[str, Any], start: str, indent: str, lines: list[str]) -> None:
    """`start` stands before the first key, and `indent` before the others."""
    for key, value in mapping.items():
        if type(value) is int:
            lines.append(f"{start}{_key(key)}: {value}")
        elif not _is_block(value):
            lines += _leaf(f"{start}{_key(key)}: ", value, indent, key)
        else:
            lines.append(f"{start}{_key(key)}:")
            if type(value) is dict:
                _add_mapping(value, indent + "  ", indent + "  ", lines)
            else:
                _add_list(value, indent, indent, lines)
        start = indent


def _add_list(entries: list[Any], start: str, indent: str, lines: list[str]) -> None:
    for entry in entries:
        if _is_block(entry):
            (_add_mapping if type(entry) is dict else _add_list)(entry, start + "- ", indent + "  ", lines)
        else:
            lines += _leaf(start + "- ", entry, indent, None)
        start = indent


def _is_block(value: Any) -> bool:
    if type(value) is dict:
        return len(value) > _ON_ONE_LINE or not all(map(_is_short, value.values()))
    return type(value) is list and not all(map(_is_short, value))


def _is_short(value: object) -> bool:
    return len(value) <= _LONGEST_SHORT_TEXT if type(value) is str else isinstance(value, int | float)


def _leaf(start: str, value: Any, indent: str, key: str | None) -> list[str]:
    """The lines of a scalar, or of a short dict or a list in brackets."""
    if type(value) is _Commented:
        return [start + value]
    if type(value) is dict:
        text = "{" + ", ".join([f"{_in_brackets(name)}: {_in_brackets(entry)}" for name, entry in value.items()]) + "}"
    elif type(value) is list:
        text = f"[{', '.join(map(_in_brackets, value))}]"
    else:
        text = _scalar(value) if type(value) is not str or len(value) < _WIDTH else value
    if len(start) + len(text) <= _WIDTH:
        return [start + text]
    first, *rest = _emitted([value] if key is None else {key: value}, _WIDTH - len(indent)).split("\n")
    return [start[: len(indent)] + first, *(indent + line for line in rest)]


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """A cache that need not tell types apart is quicker than that of `_scalar`."""
    return _scalar(name)


@lru_cache(maxsize=4096, typed=True)
def _scalar(value: str | float) -> str:
    if isinstance(value, str):
        return value if _NEEDS_NO_QUOTES.fullmatch(value) else _emitted([value], -1).removeprefix("- ")
    return f"{value:f}".rstrip("0") if isinstance(value, float) and "e" in repr(value) else json.dumps(value)


@lru_cache(maxsize=4096, typed=True)
def _in_brackets(value: str | float) -> str:
    if isinstance(value, str) and not _NEEDS_NO_QUOTES.fullmatch(value):
        return _emitted([[value]], -1)[3:-1]
    return _scalar(value)


def _emitted(block: list[Any] | dict[str, Any], width: int) -> str:
    """All that is inside the block goes in brackets."""
    import yaml

    resolver: Any = yaml.resolver.Resolver()
    events: list[yaml.Event] = [yaml.StreamStartEvent(), yaml.DocumentStartEvent(explicit=False)]

    def add(value: Any) -> None:
        if isinstance(value, dict):
            events.append(yaml.MappingStartEvent(None, None, True, flow_style=value is not block))
            for pair in value.items():
                add(pair[0])
                add(pair[1])
            events.append(yaml.MappingEndEvent())
        elif isinstance(value, list):
            events.append(yaml.SequenceStartEvent(None, None, True, flow_style=value is not block))
            for entry in value:
                add(entry)
            events.append(yaml.SequenceEndEvent())
        elif isinstance(value, str):
            # Text that another YAML reader would take for a number or a switch gets quotes.
            is_text = resolver.resolve(yaml.ScalarNode, value, (True, False)) == resolver.DEFAULT_SCALAR_TAG
            style = None if value.isprintable() else '"'
            events.append(yaml.ScalarEvent(None, None, (is_text, True), value, style=style))
        else:
            events.append(yaml.ScalarEvent(None, None, (True, False), _scalar(value)))

    add(block)
    events += [yaml.DocumentEndEvent(explicit=False), yaml.StreamEndEvent()]
    text: str = yaml.emit(events, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), width=width)
    return text.rstrip("\n")
