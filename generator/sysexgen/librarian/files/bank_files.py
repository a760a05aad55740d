"""Turns a device's bank file into messages and back, as its spec declares."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.base_error import SysexgenError
from ...common.text import counted
from ..documents.defaults import paths_text
from ..entries import Entry, LeftOut
from ..messages.summaries import names_in
from ..packages.interfaces import facts_of, field_value, from_spec_fields, is_file, sibling

if TYPE_CHECKING:
    from ...runtime.model.messages import Bank, Call


def as_messages(entries: list[Entry], remarks: list[str]) -> list[Entry]:
    """The entries, with each bank file replaced by the messages that load it."""
    result = []
    for entry in entries:
        result += (
            _messages_of(entry.message, remarks) if entry.message is not None and is_file(entry.message) else [entry]
        )
    return result


def _bank_of(file: Any) -> Bank:
    bank: Bank | None = facts_of(file).bank
    if bank is None:
        raise SysexgenError(
            f"the spec of {file.DEVICE} does not say how a {facts_of(file).extension} file goes as messages"
        )
    return bank


def _messages_of(file: Any, remarks: list[str]) -> list[Entry]:
    bank = _bank_of(file)
    records = field_value(file, bank.entries)
    for index, record in enumerate(records[len(bank.slots) :], len(bank.slots)):
        name = "".join(f" {name!r}" for _, name in names_in(record))
        cause = f"the device has only {len(bank.slots)} user slots"
        remarks.append(LeftOut(f"{bank.entries}[{index}]{name} is left out: {cause}"))
    if empty := [slot for slot, record in zip(bank.slots, records, strict=False) if _is_empty(record, bank)]:
        slots = "; ".join(map(_slot_text, empty))
        remarks.append(
            f"these slots are empty in the file, and their dumps overwrite what the device has there: {slots}"
        )
    messages = (
        sibling(file, slot.message, {**slot.fields, bank.into: record.to_dict()})
        for slot, record in zip(bank.slots, records, strict=False)
    )
    return [
        Entry(data=message.encode(), place=f"{bank.entries}[{index}]", message=message)
        for index, message in enumerate(messages)
    ]


def _is_empty(record: Any, bank: Bank) -> bool:
    """An empty slot has the name of the blank one. Without names, it equals the blank one in all."""
    blank = from_spec_fields(record, bank.blank)
    names = list(names_in(record))
    return names == list(names_in(blank)) if names else bool(bank.blank) and record == blank


def fill_with_blanks(file: Any, given: dict[str, Any], remarks: list[str]) -> None:
    """Makes those entries of a newly built file blank for which nothing is `given`."""
    if bank := facts_of(file).bank:
        records = field_value(file, bank.entries)
        empty = [index for index, fields in enumerate(given.get(bank.entries, ())) if fields is None]
        for index in empty:
            records[index] = from_spec_fields(records[index], bank.blank)
        if empty:
            remarks.append(f"written blank: {paths_text(f'{bank.entries}[{index}]' for index in empty)}")


def as_file(cls: Any, entries: list[Entry], remarks: list[str]) -> bytes:
    """The file of class `cls` that holds these entries."""
    if len(entries) == 1 and isinstance(entries[0].message, cls):
        return entries[0].data
    bank, extension = _bank_of(cls), facts_of(cls).extension
    filled: dict[int, Any] = {}
    left_out = []
    on_the_way: list[str] = []
    messages = as_messages(entries, on_the_way)
    remarks += [remark for remark in on_the_way if isinstance(remark, LeftOut)]
    for number, entry in enumerate(messages, 1):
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
        count = counted(len(left_out), "message")
        remarks.append(LeftOut(f"left out {count} that a {extension} file cannot hold: {numbers}"))
    if empty := [_slot_text(slot) for index, slot in enumerate(bank.slots) if index not in filled]:
        remarks.append(f"these slots are not in the input and are written blank: {'; '.join(empty)}")
    records = [filled.get(index, bank.blank) for index in range(len(bank.slots))]
    return bytes(sibling(cls, cls.NAME, {bank.entries: records}))


def _is_in(plain: dict[str, Any], slot: Call) -> bool:
    return plain.get("message") == slot.message and slot.fields.items() <= plain["fields"].items()


def _slot_text(slot: Call) -> str:
    return " ".join([slot.message, *map(str, slot.fields.values())])
