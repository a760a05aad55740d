"""Stored values that the spec does not define."""

from dataclasses import dataclass
from typing import TypeVar

from ..errors import DecodeError, quoted

_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Raw:
    """The bits of a field as an unsigned number. It encodes if it fits them."""

    value: int

    def __repr__(self) -> str:
        return f"Raw({self.value!r})"


@dataclass(frozen=True, slots=True)
class RawText:
    """A text with characters outside its character set: every stored byte as one character, padding included."""

    value: str

    def __repr__(self) -> str:
        return f"RawText({self.value!r})"

    def __str__(self) -> str:
        return self.value.rstrip(" \0").encode("unicode_escape").decode("ascii")


def known(value: _Value | Raw | RawText) -> _Value:
    """The value itself, so that type checkers know that it is not raw. Raises `DecodeError` if it is."""
    if isinstance(value, Raw | RawText):
        raise DecodeError(f"the stored value {quoted(value.value)} is outside the spec")
    return value
