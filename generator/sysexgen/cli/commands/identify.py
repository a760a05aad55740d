"""sysexgen identify."""

import click

from ...common.base_error import SysexgenError
from ...librarian.packages.codecs import Codecs
from ...librarian.packages.interfaces import device_of
from ...librarian.transfers.session import identity_replies
from ..connecting import Connection, connection_options
from ..console import show
from ..options import codecs_options


@click.command("identify")
@connection_options
@codecs_options
def identify_command(connection: Connection, codecs: Codecs) -> None:
    """Ask what is connected, and its version.

    \b
    Example:
      sysexgen identify --port valvetronix
    """
    with connection.line(codecs) as line:
        replies = identity_replies(line)
    if not replies:
        raise SysexgenError("nothing answered; check both cables. Some devices do not know the identity request")
    for reply in replies:
        title = "A device without a spec" if device_of(reply).by_name[reply.NAME].fallback else device_of(reply).title
        show(
            f"{title} ({reply.DEVICE}): "
            + " ".join(f"{name}={value}" for name, value in reply.to_dict()["fields"].items())
        )
