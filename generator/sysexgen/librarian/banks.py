"""Turns a device's bank file into messages and back, as its spec declares."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..common.errors import SysexgenError
from ..common.text import counted
from .codecs import is_file, sibling
from .entries import Entry
from .summaries import names_in

if TYPE_CHECKING:
    from ..runtime.protocol import Bank, Call


def as_messages(entries: list[Entry], remarks: list[str]) -> list[Entry]:
    """The entries, with each bank file replaced by the messages that load it."""
    result = []
    for entry in entries:
        result += (
            _messages_of(entry.message, remarks) if entry.message is not None and is_file(entry.message) else [entry]
        )
    return result


def _bank_of(file: Any) -> Bank:
    bank: Bank | None = file._LAYOUT.bank
    if bank is None:
        raise SysexgenError(
            f"the spec of {file.DEVICE} does not say how a {file._LAYOUT.extension} file goes as messages"
        )
    return bank


def _messages_of(file: Any, remarks: list[str]) -> list[Entry]:
    bank = _bank_of(file)
    records = getattr(file, file._LAYOUT.fields[bank.entries].attribute)
    for index, record in enumerate(records[len(bank.slots) :], len(bank.slots)):
        name = "".join(f" {name!r}" for _, name in names_in(record))
        remarks.append(f"{bank.entries}[{index}]{name} is left out: the device has only {len(bank.slots)} user slots")
    messages = (
        sibling(file, slot.message, {**slot.fields, bank.into: record.to_dict()})
        for slot, record in zip(bank.slots, records, strict=False)
    )
    return [
        Entry(data=message.encode(), place=f"{bank.entries}[{index}]", message=message)
        for index, message in enumerate(messages)
    ]


def as_file(cls: Any, entries: list[Entry], remarks: list[str]) -> bytes:
    """The file of class `cls` that holds these entries."""
    if len(entries) == 1 and isinstance(entries[0].message, cls):
        return entries[0].data
    bank, extension = _bank_of(cls), cls._LAYOUT.extension
    filled: dict[int, Any] = {}
    left_out = []
    for number, entry in enumerate(as_messages(entries, remarks), 1):
        plain = {} if entry.message is None or cls.DEVICE != entry.message.DEVICE else entry.message.to_dict()
        index = next((index for index, slot in enumerate(bank.slots) if _is_in(plain, slot)), None)
        if index is None:
            left_out.append(str(number))
        elif filled.setdefault(index, plain["fields"][bank.into]) != plain["fields"][bank.into]:
            raise SysexgenError(f"two different messages are for {_slot_text(bank.slots[index])}; the file holds one")
    if not filled:
        raise SysexgenError(
            f"nothing here fits a {extension} file, which holds {_slot_text(bank.slots[0])} and the like"
        )
    if numbers := ", ".join(left_out[:30]):
        remarks.append(f"left out {counted(len(left_out), 'message')} that a {extension} file cannot hold: {numbers}")
    if empty := [_slot_text(slot) for index, slot in enumerate(bank.slots) if index not in filled]:
        remarks.append(f"these slots are not in the input and are written blank: {'; '.join(empty)}")
    file = sibling(cls, cls.NAME, {bank.entries: [filled.get(index, {}) for index in range(len(bank.slots))]})
    return bytes(file)


def _is_in(plain: dict[str, Any], slot: Call) -> bool:
    return plain.get("message") == slot.message and slot.fields.items() <= plain["fields"].items()


def _slot_text(slot: Call) -> str:
    return " ".join([slot.message, *map(str, slot.fields.values())])
