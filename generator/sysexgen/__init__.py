"""Generates MIDI System Exclusive codecs from specs, and reads, writes and sends what they decode."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .common.errors import SysexgenError
    from .librarian.entries import Contents, Entry
    from .librarian.reading import read
    from .librarian.session import NoReplyError, RefusedError, Session, TransferError
    from .librarian.writing import write

__version__ = "0.1.0"
__all__ = [
    "Contents",
    "Entry",
    "NoReplyError",
    "RefusedError",
    "Session",
    "SysexgenError",
    "TransferError",
    "read",
    "write",
]

_HOMES = {
    "SysexgenError": ".common.errors",
    "Contents": ".librarian.entries",
    "Entry": ".librarian.entries",
    "read": ".librarian.reading",
    "write": ".librarian.writing",
}


def _load(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, ".librarian.session"), __name__), name)


if not TYPE_CHECKING:
    # Loading on first use keeps the command line quick to start.
    __getattr__ = _load
