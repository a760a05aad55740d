"""ports, identify and monitor."""

import sys
import time
from contextlib import suppress

import click

from ..common.errors import SysexgenError
from ..common.text import one_line
from ..librarian.codecs import Codecs, device_of
from ..librarian.entries import Entry
from ..librarian.meanings import Meanings
from ..librarian.printing import yaml_document
from ..librarian.session import Session
from ..librarian.summaries import summary
from ..runtime.errors import hex_text
from .connecting import Connection, connection_options, port_option
from .console import remark, show, show_table
from .options import codecs_options


@click.command("ports")
def ports_command() -> None:
    """List the computer's MIDI ports.

    \b
    Example:
      sysexgen ports
    """
    from ..librarian.ports import port_names

    rows = [*(("input", name) for name in port_names("input")), *(("output", name) for name in port_names("output"))]
    show_table(rows)
    if not rows:
        remark("there is no MIDI port; check that the device is plugged in and switched on")


@click.command("identify")
@connection_options
@codecs_options
def identify_command(connection: Connection, codecs: Codecs) -> None:
    """Ask what is connected, and its version.

    \b
    Example:
      sysexgen identify --port valvetronix
    """
    with connection.session(codecs) as session:
        replies = session.identify()
    if not replies:
        raise SysexgenError("nothing answered; check both cables. Some devices do not know the identity request")
    for reply in replies:
        title = "A device without a spec" if device_of(reply).by_name[reply.NAME].fallback else device_of(reply).title
        show(
            f"{title} ({reply.DEVICE}): "
            + " ".join(f"{name}={value}" for name, value in reply.to_dict()["fields"].items())
        )


@click.command("monitor")
@port_option
@click.option("--full", is_flag=True, help="Print System Exclusive messages as a document, with every field.")
@click.option("--seconds", type=click.FloatRange(min=0), metavar="SECONDS", help="Stop after this long, not at Ctrl-C.")
@codecs_options
def monitor_command(port: str | None, full: bool, seconds: float | None, codecs: Codecs) -> None:
    """Print what arrives, decoded, as it comes.

    \b
    Example:
      sysexgen monitor --port valvetronix
    """
    from ..librarian.ports import open_port

    meanings = Meanings()
    with open_port("input", port) as input_port, suppress(KeyboardInterrupt):
        remark(f"listening on {input_port.name}; stop with Ctrl-C")
        arrivals = Session(
            input_port, None, packages=codecs.packages[:-1], ignore_checksum=codecs.ignore_checksum
        ).listen(seconds)
        texts = (
            yaml_document(entry for entry in arrivals if entry.data[0] == 0xF0)
            if full
            else (_line(entry, meanings) for entry in arrivals)
        )
        for text in texts:
            show(text.removesuffix("\n"))
            sys.stdout.flush()


def _line(entry: Entry, meanings: Meanings) -> str:
    remarks = meanings.note(entry.message) or (
        "" if entry.message else hex_text(entry.data[:16]) + " ..." * (len(entry.data) > 16)
    )
    text = summary(entry) if entry.data[0] == 0xF0 else entry.note
    return one_line(f"{time.strftime('%H:%M:%S')}  {text}" + (f"  ({remarks})" if remarks else ""))
