"""The options by which commands write messages."""

import functools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ..common.errors import SysexgenError
from ..common.files import write_atomically
from ..librarian.codecs import Codecs
from ..librarian.entries import Entry
from ..librarian.writing import BYTE_FORMS, HexStyle, kind_of, render
from .console import remark

_DELIMITERS = {"space": " ", "comma": ",", "none": "", "tab": "\t"}


@dataclass
class Output:
    file: str | None
    style: HexStyle | None
    """Set if hex text is asked for."""

    def kind(self, codecs: Codecs, *, text_by_default: bool = False) -> Any:
        if self.file in (None, "-"):
            return "hex" if self.style or sys.stdout.isatty() or (text_by_default and self.file is None) else "syx"
        try:
            kind = kind_of(Path(self.file or ""), codecs)
        except SysexgenError as error:
            raise click.UsageError(str(error)) from None
        if self.style and kind != "hex" and Path(self.file or "").suffix:
            raise click.UsageError(f"{self.file} is not a name for hex text; end it in .txt")
        return "hex" if self.style else kind

    def write(self, entries: list[Entry], codecs: Codecs, *, text_by_default: bool = False) -> None:
        remarks: list[str] = []
        self.write_bytes(render(self.kind(codecs, text_by_default=text_by_default), entries, remarks, self.style))
        for text in remarks:
            remark(text)

    def write_bytes(self, data: bytes) -> None:
        if self.file in (None, "-"):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
        else:
            write_atomically(Path(self.file or ""), data)


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds -o and the hex options, and passes them on as `output`."""

    @click.option(
        "-o",
        "--output",
        "file",
        metavar="FILE",
        help="The name picks the format: .syx, .mid, .txt, .yaml, .json or a device's own.",
    )
    @click.option("--hex", "as_hex", is_flag=True, help="Write hex text, one message to a line.")
    @click.option(
        "--byte-form", type=click.Choice(list(BYTE_FORMS)), help="How hex text writes a byte. The default is FF."
    )
    @click.option(
        "--delimiter",
        metavar="TEXT",
        help="What stands between bytes: space (the default), comma, tab, none or any text.",
    )
    @functools.wraps(command)
    def with_output(
        file: str | None, as_hex: bool, byte_form: str | None, delimiter: str | None, **others: Any
    ) -> None:
        between = " " if delimiter is None else _DELIMITERS.get(delimiter, delimiter)
        if not between.replace("\t", "").isprintable() or (byte_form == "255" and not between):
            raise click.UsageError("the delimiter must be printable, and decimal bytes need one")
        style = HexStyle(byte_form or "FF", between) if as_hex or byte_form or delimiter is not None else None
        command(output=Output(file, style), **others)

    return with_output
