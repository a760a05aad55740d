"""What the functions for parameters by name return."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ..classes.base_classes import Message
from ..errors import Problem, hex_text, quoted
from ..values.descriptions import FieldInfo

_Change = TypeVar("_Change", bound=Message)


@dataclass(frozen=True, slots=True)
class Meaning:
    """One reading of a parameter change. `when` says what it assumes, if no program settled that."""

    path: str
    value: Any
    unit: str = ""
    when: str = ""

    def __str__(self) -> str:
        shown = quoted(self.value) if self.value in (" ", "") else self.value
        if isinstance(shown, list):
            shown = ", ".join(map(str, shown[:16])) + (", ..." if len(shown) > 16 else "")
        elif isinstance(shown, bytes):
            shown = hex_text(shown[:8]) + (" ..." if len(shown) > 8 else "")
        unit = f" {self.unit}" if self.unit and isinstance(self.value, int | float | list) else ""
        return f"{self.path} = {shown}{unit}" + (f" if {self.when}" if self.when else "")


@dataclass(frozen=True, slots=True)
class ParameterInfo:
    """One parameter: its path, the address sent, its values, when it exists, and whether a field stores it.

    `address` has stored numbers. `address_fields` has the same as the keywords that the change message takes.
    """

    path: str
    address: tuple[int, ...]
    values: FieldInfo
    when: str
    stored: bool
    address_fields: dict[str, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Changes(Generic[_Change]):
    """The messages to send, in order, and the differences that no parameter change can carry."""

    messages: list[_Change]
    left_out: list[Problem]
