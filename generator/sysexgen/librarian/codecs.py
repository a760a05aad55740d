"""The generated packages at hand. Each has its own runtime, and so its own error classes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..common.errors import SysexgenError
from ..common.resources import BUNDLED_PACKAGE, SPECS
from ..runtime.errors import either, hex_text, near_miss, quoted
from .entries import Entry

if TYPE_CHECKING:
    from ..runtime.protocol import DeviceLayout, FileLayout, MessageLayout


class Codecs:
    """The given packages are tried before the bundled one."""

    def __init__(self, packages: Iterable[ModuleType] = (), *, ignore_checksum: bool = False) -> None:
        self.ignore_checksum = ignore_checksum
        self.packages: list[Any] = [*packages, import_module(BUNDLED_PACKAGE)]
        self.homes = {name: package for package in reversed(self.packages) for name in package.DEVICES}

    def device(self, name: str) -> DeviceLayout:
        layout: DeviceLayout = self.module(name)._CODEC.layout
        return layout

    def module(self, name: str) -> Any:
        known = _known(name, "device", sorted(self.homes))
        return getattr(self.homes[known], known)

    def message_class(self, device: str, name: str) -> Any:
        codec = self.module(device)._CODEC
        return codec.message_class(_known(name, "message", list(codec.layout.by_name)))

    def devices(self) -> Iterator[DeviceLayout]:
        return map(self.device, sorted(self.homes))

    def files(self) -> Iterator[tuple[str, FileLayout]]:
        return ((device.name, file) for device in self.devices() for file in device.files)

    def decode(self, entry: Entry, *, sender: str | None = None) -> None:
        """Fill in the entry's message, note or error."""
        for package in self.packages:
            try:
                message = package.decode(entry.data, sender=sender, ignore_checksum=self.ignore_checksum)
            except package.UnknownMessageError:
                continue
            except package.DecodeError as error:
                entry.error = f"{'; '.join(str(error).splitlines())}, at {entry.place}" if entry.place else str(error)
                return
            if self.homes[message.DEVICE] is package:
                entry.message = message
                return
        entry.note = "; ".join(filter(None, [_manufacturer(entry.data), "no spec matches"]))


def _known(name: str, what: str, known: list[str]) -> str:
    plain = name.strip().lower().replace("-", "_")
    if plain not in known:
        raise UnknownNameError(f"unknown {what} {quoted(name)}" + (near_miss(name, known) or f"; use {either(known)}"))
    return plain


class UnknownNameError(SysexgenError):
    """There is no device or message of this name."""


def layout_of(message: Any) -> MessageLayout:
    layout: MessageLayout = message._LAYOUT
    return layout


def is_file(message: Any) -> bool:
    return hasattr(message._LAYOUT, "extension")


def runtime_of(record: Any, module: str) -> Any:
    """A module of the runtime that a generated class or its instance belongs to."""
    return import_module(f"{type(record._LAYOUT).__module__.rpartition('.')[0]}.{module}")


def device_module(message: Any) -> Any:
    return import_module(f"{type(message._LAYOUT).__module__.rsplit('.', 2)[0]}.{message.DEVICE}")


def device_of(message: Any) -> DeviceLayout:
    layout: DeviceLayout = device_module(message)._CODEC.layout
    return layout


def sibling_class(message: Any, name: str) -> Any:
    return device_module(message)._CODEC.message_class(name)


def sibling(message: Any, name: str, fields: dict[str, Any]) -> Any:
    """Another message of the same device, from fields as `to_dict` writes them."""
    cls = sibling_class(message, name)
    return cls.from_dict({"device": cls.DEVICE, "message": name, "fields": fields})


def _manufacturer(data: bytes) -> str:
    identity = hex_text(data[1:4] if data[1:2] == b"\0" else data[1:2])
    return _manufacturers().get(identity, f"manufacturer {identity}") if data[0] == 0xF0 and len(data) > 2 else ""


@cache
def _manufacturers() -> dict[str, str]:
    lines = (SPECS / "shared" / "manufacturers.txt").read_text(encoding="utf-8").splitlines()
    return {identity: name for identity, _, name in (line.partition(": ") for line in lines if line[0] != "#")}
