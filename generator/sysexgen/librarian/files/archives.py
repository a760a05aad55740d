"""The files inside folders and ZIP archives, as collections of patches are shared."""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from ...common.base_error import FindingsError, NotMidiError, SysexgenError
from ...common.files import read_limited
from ...common.meters import counting
from ...common.text import one_line
from ..entries import Contents
from ..formats.binary import ZIP_SIGNATURES, other_kind
from ..packages.codecs import Codecs
from .reading import MAX_INPUT_BYTES, as_text, read_contents

MAX_FILES = 100_000
MAX_UNPACKED_BYTES = 1 << 30
MAX_NESTING = 3

_MIDI_NAMES = (".syx", ".sysex", ".mid", ".midi", ".smf", ".rmi", ".sds")


class Member(NamedTuple):
    """A file of a collection. `path` is the file on disk that it is, or is in. `load` raises `SysexgenError`."""

    name: str
    path: Path | None
    load: Callable[[], bytes]


def is_archive(data: bytes) -> bool:
    return data.startswith(ZIP_SIGNATURES)


def folder_members(folder: Path) -> Iterator[Member]:
    """By name, with the files of a folder before its folders. Links to folders are not followed."""
    found: list[Member] = []

    def unreadable(error: OSError) -> None:
        found.append(
            Member(str(error.filename), None, partial(_fail, f"cannot read {error.filename}: {error.strerror}"))
        )

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted((name for name in folders if not _is_hidden(name)), key=_natural_order)
        paths = (Path(parent, name) for name in sorted(names, key=_natural_order))
        found += [Member(one_line(str(path)), path, partial(_load_file, path)) for path in paths]
        if len(found) > MAX_FILES:
            raise SysexgenError(f"{folder} holds more than the limit of {MAX_FILES} files")
    for member in counting(found, "files"):
        yield from _with_archive_opened(member, _Allowance(), 0)


def archive_members(archive: Member) -> Iterator[Member]:
    return _unpacked(archive, _Allowance(), 1)


def read_member(
    member: Member, codecs: Codecs, *, sender: str | None = None, strict: bool = False
) -> tuple[bytes, Contents]:
    """Raises `NotMidiError` also for what merely looks like MIDI data here and there, as nobody named this file."""
    data = member.load()
    try:
        contents = read_contents(member.name, data, codecs, sender=sender, strict=strict)
    except FindingsError:
        text = as_text(data) or ""
        if re.search(r"(?m)^device:", text) or not re.search(r"\b(?:message|group|bytes)[\"']?\s*:", text):
            raise NotMidiError(f"{member.name} is no decoded document") from None
        raise
    # A readme with a template of a message, or another kind of file with an F0 by chance.
    found = sum(len(entry.data) for entry in contents.entries)
    all_short = all(entry.message is None and (entry.error or len(entry.data) < 12) for entry in contents.entries)
    doubtful = all_short if contents._format == "syx" else all(entry.error for entry in contents.entries)
    if (
        doubtful
        and contents._format != "midi"
        and 20 * found < len(data)
        and not member.name.lower().endswith(_MIDI_NAMES)
    ):
        raise NotMidiError(f"{member.name} is not MIDI data")
    return data, contents


class _Allowance:
    """What one archive may still unpack, with the archives inside it."""

    def __init__(self) -> None:
        self.files, self.bytes = MAX_FILES, MAX_UNPACKED_BYTES


def _with_archive_opened(member: Member, allowance: _Allowance, depth: int) -> Iterator[Member]:
    if not member.name.lower().endswith(".zip") or _is_hidden(member.name.rpartition("/")[2]):
        yield member
        return
    try:
        yield from _unpacked(member, allowance, depth + 1)
    except SysexgenError as error:
        yield member._replace(load=partial(_fail, str(error)))


def _unpacked(archive: Member, allowance: _Allowance, depth: int) -> Iterator[Member]:
    from zipfile import BadZipFile, ZipFile, ZipInfo

    def load(entry: ZipInfo, name: str) -> bytes:
        if any(map(_is_hidden, entry.filename.split("/"))):
            raise NotMidiError(f"{name} is a hidden file")
        if entry.flag_bits & 1:
            raise SysexgenError(f"cannot read {name}: it needs a password; unpack the archive first")
        try:
            with opened.open(entry) as file:
                start = file.read(512)
                _check_size(name, entry.file_size, start)
                return start + file.read(entry.file_size)
        except (SysexgenError, MemoryError):
            raise
        except Exception as error:  # Each kind of compression has errors of its own.
            raise SysexgenError(f"cannot unpack {name}: {error}") from None

    if depth > MAX_NESTING:
        raise SysexgenError(f"{archive.name} is nested in more than the limit of {MAX_NESTING} archives")
    try:
        opened = ZipFile(BytesIO(archive.load()))
    except (BadZipFile, OSError, ValueError, NotImplementedError):
        raise SysexgenError(f"{archive.name}: this ZIP archive is damaged or cut off") from None
    entries = [entry for entry in opened.infolist() if not entry.filename.endswith("/")]
    allowance.files -= len(entries)
    allowance.bytes -= sum(entry.file_size for entry in entries)
    if allowance.files < 0 or allowance.bytes < 0:
        limit = f"{MAX_FILES} files" if allowance.files < 0 else f"{MAX_UNPACKED_BYTES >> 30} GiB"
        raise SysexgenError(f"{archive.name} unpacks to more than the limit of {limit}")
    for entry in counting(sorted(entries, key=lambda entry: _folder_order(entry.filename)), "files"):
        name = one_line(f"{archive.name}/{entry.filename}")
        yield from _with_archive_opened(Member(name, archive.path, partial(load, entry, name)), allowance, depth)


def _load_file(path: Path) -> bytes:
    if _is_hidden(path.name) or (path.exists() and not path.is_file()):
        raise NotMidiError(f"{path} is a hidden or special file")
    if path.exists() and (size := path.stat().st_size) > MAX_INPUT_BYTES and path.suffix.lower() != ".zip":
        with path.open("rb") as file:
            _check_size(str(path), size, file.read(512))
    return read_limited(path, MAX_INPUT_BYTES)


def _check_size(name: str, size: int, start: bytes) -> None:
    """A recording or a video beside the patches is no failure, however large."""
    if size > MAX_INPUT_BYTES:
        midi = (start.startswith((b"\xf0", b"MThd")) or name.lower().endswith(_MIDI_NAMES)) and not other_kind(start)
        raise (SysexgenError if midi else NotMidiError)(
            f"{name} is larger than the limit of {MAX_INPUT_BYTES >> 20} MiB"
        )


def _fail(cause: str) -> bytes:
    raise SysexgenError(cause)


def _is_hidden(name: str) -> bool:
    return (name.startswith(".") and name not in (".", "..")) or name == "__MACOSX"


def _natural_order(name: str) -> tuple[str, str]:
    """Patch 2 comes before patch 10, whatever the case."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(20), name.casefold()), name


def _folder_order(name: str) -> list[tuple[bool, tuple[str, str]]]:
    *folders, last = name.split("/")
    return [*((True, _natural_order(folder)) for folder in folders), (False, _natural_order(last))]
