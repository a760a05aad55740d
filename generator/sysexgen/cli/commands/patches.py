"""sysexgen patches."""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import click

from ...common.text import one_line
from ...librarian.packages.codecs import Codecs
from ..console import show, show_document
from ..options import codecs_options, inputs_argument
from ..patch_inputs import PatchInputs, name_option


class _Row(NamedTuple):
    file: str
    device: str
    kind: str
    slot: int | str | None
    name: str
    fingerprint: str


@click.command("patches")
@inputs_argument
@name_option
@click.option("--duplicates", is_flag=True, help="Only sounds that are there more than once, side by side.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list.")
@codecs_options
def patches_command(inputs: tuple[str, ...], name: str | None, duplicates: bool, as_json: bool, codecs: Codecs) -> None:
    """Print one row for each patch, with its slot, name and fingerprint.

    The fingerprint is the same for the same sound under another name, slot or channel. It goes on after a file that it
    cannot read, and then exits with 1.

    \b
    Examples:
      sysexgen patches bank.syx
      sysexgen patches collection.zip --name piano --duplicates
    """
    found = PatchInputs(inputs, codecs, name=None if duplicates else name)
    rows: Iterable[_Row] = (
        _Row(one.file, one.device, one.kind, one.slot, one.name, one.fingerprint) for one in found.patches()
    )
    if duplicates:
        rows = _duplicates(rows, name or "")
    if as_json:
        show_document(_json(rows))
    else:
        for row in rows:
            slot, title = "-" if row.slot is None else row.slot, f'"{row.name}"'
            show(one_line(f"{row.fingerprint}  {row.device} {row.kind}  {slot!s:>4}  {title:20}  {row.file}"))
    found.exit_if_failed()


def _duplicates(rows: Iterable[_Row], name: str) -> Iterator[_Row]:
    """A sound counts if any of its copies has the name."""
    alike: dict[str, list[_Row]] = {}
    for row in rows:
        alike.setdefault(row.fingerprint, []).append(row)
    for copies in alike.values():
        if copies[1:] and any(name.casefold() in row.name.casefold() for row in copies):
            yield from copies


def _json(rows: Iterable[_Row]) -> Iterator[str]:
    opening = "[\n  "
    for row in rows:
        yield opening + json.dumps(row._asdict()).replace("\x7f", "\\u007f")
        opening = ",\n  "
    yield "[]\n" if opening.startswith("[") else "\n]\n"
