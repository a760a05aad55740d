"""Puts patches into a new bank, or into the slots of one that is there."""

import os
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import Any

from ...common.base_error import SysexgenError
from ...common.files import write_atomically
from ...common.text import counted
from ...runtime.errors import either, ends_text, quoted
from ...runtime.patches.slot_names import is_called
from ..entries import Entry
from ..files.reading import load_source, read_contents
from ..files.writing import kind_of, render
from ..formats.splicing import can_splice, spliced
from ..messages.grouping import missing_parts
from ..packages.codecs import Codecs
from ..packages.interfaces import as_sysexgen_errors, package_of
from .extracting import lost_bits, patch_text
from .patch_search import Patch, Source, patches_in


def assemble(
    patches: Iterable[Patch],
    path: str | os.PathLike[str],
    *,
    into: Source | None = None,
    at: int | str | None = None,
    packages: Iterable[ModuleType] = (),
) -> list[str]:
    """Write the patches in their order, from the slot `at` or the first, as the device takes a bank.

    With `into`, all else in that file stays. Returns remarks on what was replaced or left blank. Raises `SysexgenError`
    for what does not fit, and then writes nothing.
    """
    given, remarks = list(patches), list[str]()
    codecs = Codecs([*packages, *(package_of(patch._found.message) for patch in given[:1])])
    kind = kind_of(Path(path), codecs)
    if into is None:
        data = render(kind, new_bank(given, at, Path(path).suffix, remarks), remarks)
    else:
        name, original = load_source(into)
        contents = read_contents(name, original, codecs)
        changed = put_into(name, contents.entries, given, at, remarks)
        is_spliced = can_splice(contents, kind)
        data = spliced(original, contents, changed) if is_spliced else render(kind, contents.entries, remarks)
    write_atomically(Path(path), data)
    return remarks


def new_bank(patches: list[Patch], at: object, extension: str, remarks: list[str]) -> list[Entry]:
    entries = []
    for kind, own in _by_kind(patches, at).items():
        lost: list[str] = []
        with as_sysexgen_errors(own[0]._found.message):
            bank = own[0]._access.bank([patch._found for patch in own], at, extension.lower(), lost)
            entries += [Entry(data=message.encode(), message=message) for message in bank.messages]
        where = "" if bank.filled[0] is None else f" in {_slots_text(bank.filled)}"
        remarks += [f"{kind}: {counted(len(own), 'patch', 'patches')}{where}", *lost_bits(kind, lost)]
        if runs := [_slots_text(run) for run in bank.blank if run]:
            remarks.append(f"left blank: {' and '.join(runs)}; sending the file overwrites these too")
        if bank.lacking:
            remarks.append(f"a whole dump also has {' and '.join(bank.lacking)}; give --into with one to keep them")
    return entries


def put_into(name: str, entries: list[Entry], patches: list[Patch], at: object, remarks: list[str]) -> list[Entry]:
    """Changes the entries of a bank, and returns those that it changed."""
    if damage := next((entry.error for entry in entries if entry.error), "") or "".join(missing_parts(entries)[:1]):
        raise SysexgenError(f"{name} is damaged, so nothing was written: {damage}")
    there = patches_in(name, entries)
    pairs = [
        pair for own in _by_kind(patches, at).values() for pair in zip(_places(name, there, own, at), own, strict=True)
    ]
    lost: list[str] = []
    with as_sysexgen_errors(pairs[0][0]._found.message):
        messages = pairs[0][0]._access.in_place_of([(old._found, new._found) for old, new in pairs], lost)
        changed = {index: data for index, one in messages.items() if (data := one.encode()) != entries[index].data}
    for index, data in changed.items():
        entries[index].message, entries[index].data = messages[index], data
    remarks += [f"replaced {patch_text(old)} by {_name_of(new)}" for old, new in pairs]
    remarks += lost_bits(name, lost)
    return [entries[index] for index in changed]


def _by_kind(patches: list[Patch], at: object) -> dict[str, list[Patch]]:
    if not patches:
        raise SysexgenError("there is no patch to write")
    if others := [patch for patch in patches if patch._access is not patches[0]._access]:
        first, other = (f"{patch.file} is for {patch.device}" for patch in (patches[0], others[0]))
        raise SysexgenError(f"a bank is for one device, but {first} and {other}")
    kinds: dict[str, list[Patch]] = {}
    for patch in patches:
        kinds.setdefault(patch.kind, []).append(patch)
    if at is not None and len(kinds) > 1:
        raise SysexgenError(f"a first slot is for one kind of patch; give only {either(kinds)}")
    return kinds


def _places(name: str, there: list[Patch], patches: list[Patch], at: Any) -> list[Patch]:
    """Those for the edit buffer count only in a file that has no stored ones."""
    kind = patches[0]._found.kind
    alike = [patch for patch in there if patch._found.kind is kind]
    places = [patch for patch in alike if patch._found.way.is_stored] or alike
    if not places:
        raise SysexgenError(f"{name} holds no {kind.name} of {patches[0].device}")
    start = next((index for index, patch in enumerate(places) if at is None or is_called(patch.slot, at)), None)
    slots = [patch.slot for patch in places]
    if start is None:
        raise SysexgenError(
            f"{name} has no slot {quoted(at)}; it has {'none' if slots[0] is None else _slots_text(slots)}"
        )
    if len(patches) > len(places) - start:
        where = "" if slots[0] is None else f": {_slots_text(slots[start:])}"
        raise SysexgenError(f"{len(patches)} patches do not fit; {name} has room for {len(places) - start}{where}")
    return places[start : start + len(patches)]


def _slots_text(slots: list[Any]) -> str:
    return f"slot{'s' if slots[1:] else ''} {ends_text(slots[0], slots[-1])}"


def _name_of(patch: Patch) -> str:
    return f'"{patch.name}"' if patch.name else f"{patch_text(patch)} of {patch.file}"
