"""What reading an input gives."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(slots=True, kw_only=True)
class Entry:
    """One message of an input, whether it decodes or not.

    Attributes:
        data: Its bytes.
        place: Where it starts, such as "offset 18" or "line 3".
        message: What it decodes to, or None.
        note: Why a whole message is not decoded, with its manufacturer.
        error: How it is damaged, and where.
    """

    data: bytes
    place: str = ""
    message: Any = None
    note: str = ""
    error: str = ""
    _span: tuple[int, int] | None = field(default=None, repr=False, compare=False)


@dataclass(slots=True)
class Contents:
    """The messages of an input in their order, and remarks on what was skipped around them."""

    entries: list[Entry] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
