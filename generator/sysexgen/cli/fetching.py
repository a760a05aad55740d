"""request and backup."""

import sys
from collections.abc import Iterator
from contextlib import suppress

import click

from ..common.errors import SysexgenError
from ..common.text import counted
from ..librarian.codecs import Codecs, device_of, layout_of
from ..librarian.entries import Entry
from ..librarian.printing import yaml_document
from ..librarian.summaries import summary
from ..librarian.transfers.backups import backup_entries, backup_requests
from ..librarian.transfers.exchange import exchange
from ..librarian.transfers.line import Line
from ..librarian.transfers.planning import announced_length, awaited, on_channel, plan
from ..librarian.transfers.sending import check_line
from .connecting import Connection, channel_option, connection_options
from .console import remark
from .editing import build_entry
from .keeping import check_writable, save_partial, save_whole, signals_interrupt_once
from .options import codecs_options, names_from_the_call
from .outputs import Output
from .progress import progress
from .sending import confirm, yes_option


@click.command("request")
@click.argument("device")
@click.argument("message")
@click.argument("fields", nargs=-1, metavar="[FIELD=VALUE]...")
@click.option("-o", "--output", "file", metavar="FILE", help="Write the replies here. The name picks the format.")
@channel_option
@yes_option
@connection_options
@codecs_options
def request_command(
    device: str,
    message: str,
    fields: tuple[str, ...],
    file: str | None,
    channel: str | None,
    yes: bool,
    connection: Connection,
    codecs: Codecs,
) -> None:
    """Send one message, and print its replies as a document.

    \b
    Example:
      sysexgen request vox_valvetronix_x program_request bank=USER number=A1 -o a1.syx
    """
    output, request = Output(file, None), on_channel(build_entry(codecs, device, message, fields), channel)
    steps = plan([request], [])
    check_writable(output, codecs)
    with connection.line(codecs, needs_input=bool(awaited(request.message))) as line:
        check_line(line, steps)
        confirm(steps, yes)
        line.discard_input()
        with signals_interrupt_once():
            replies = _received(line, steps, (reply for step in steps for reply in exchange(line, step)), file)
            if not replies:
                remark(f"sent; the device does not answer {request.message.NAME}")
            elif file:
                save_whole(output, replies, codecs)
            else:
                sys.stdout.writelines(yaml_document(replies))


@click.command("backup")
@click.argument("device")
@click.option("-o", "--output", "file", required=True, metavar="FILE", help="A .syx, .mid, .txt, .yaml or .json file.")
@channel_option
@connection_options
@codecs_options
def backup_command(device: str, file: str, channel: str | None, connection: Connection, codecs: Codecs) -> None:
    """Read all that a device stores into a file, which send restores.

    If it fails, FILE stays as it was, and what did arrive goes to a file with .partial in its name.

    \b
    Example:
      sysexgen backup vox_valvetronix_x -o amp.syx
    """
    output, remarks = Output(file, None), list[str]()
    with names_from_the_call():
        requests = backup_requests(codecs, device, channel)
    if file == "-" or not isinstance(output.kind(codecs), str):
        raise click.UsageError(f"{file} cannot hold a whole backup; use a name that ends in .syx")
    check_writable(output, codecs)
    with connection.line(codecs) as line, signals_interrupt_once():
        entries = _received(line, requests, backup_entries(line, requests, remarks), file)
        save_whole(output, entries, codecs)
    for text in (*remarks, f"wrote {counted(len(entries), 'message')} to {file}"):
        remark(text)


def _received(line: Line, requests: list[Entry], replies: Iterator[Entry], file: str | None) -> list[Entry]:
    """All the replies. If the transfer fails, those that did come are kept before the error is raised."""
    layouts = [device_of(step.message).by_name[name] for step in requests for name in awaited(step.message)]
    sizes = {layout.name: layout.sizes[0][0] for layout in layouts}
    entries: list[Entry] = []
    total = sum(len(step.data) for step in requests) + sum(sizes[layout.name] for layout in layouts)
    try:
        with progress(len(layouts), total) as shown:
            line.on_bytes = shown.add_bytes
            for entry in replies:
                entries.append(entry)
                if entry.message is not None and (announces := layout_of(entry.message).announces):
                    usual = sizes.get(announces.message, 0)
                    shown.total_bytes += (announced_length(entry.message) or usual) - usual
                if len(layouts) > 1:
                    shown.add_message(summary(entry))
    except (Exception, KeyboardInterrupt) as error:
        line.on_bytes = lambda count: None
        entries += [entry for entry in line.leftovers() if any(layout.pattern.match(entry.data) for layout in layouts)]
        kept = _keep(entries, len(layouts), file, line.codecs)
        if not isinstance(error, SysexgenError | KeyboardInterrupt | OSError):
            remark(kept)
            raise
        raise SysexgenError("\n".join(filter(None, [str(error) or "interrupted", kept]))) from None
    return entries


def _keep(entries: list[Entry], expected: int, file: str | None, codecs: Codecs) -> str:
    if entries and entries[-1].message is not None and layout_of(entries[-1].message).announces:
        entries = entries[:-1]
    if file not in (None, "-"):
        return save_partial(file or "", entries, expected, codecs)
    with suppress(OSError):
        sys.stdout.writelines(yaml_document(entries) if entries and not file else ())
    return ""
