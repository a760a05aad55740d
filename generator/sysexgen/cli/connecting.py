"""The options by which commands reach a device."""

import functools
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import click

from ..librarian.codecs import Codecs
from ..librarian.session import Session

channel_option = click.option("--channel", metavar="CHANNEL", help="The device's MIDI channel or device id.")
port_option = click.option(
    "-p", "--port", metavar="NAME", help="Part of the port's name. Not needed if there is only one."
)


@dataclass
class Connection:
    port: str | None
    input_port: str | None
    timeout: float

    @contextmanager
    def session(self, codecs: Codecs, *, needs_input: bool = True) -> Iterator[Session]:
        from ..librarian.ports import NoSuchPortError, open_port

        with ExitStack() as ports:
            output = ports.enter_context(open_port("output", self.port))
            try:
                input_port = ports.enter_context(open_port("input", self.input_port or self.port))
            except NoSuchPortError as error:
                if needs_input or self.input_port:
                    raise NoSuchPortError(f"{error}; name another with --input-port") from None
                input_port = None
            yield Session(
                input_port,
                output,
                packages=codecs.packages[:-1],
                timeout=self.timeout,
                ignore_checksum=codecs.ignore_checksum,
            )


def connection_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the port and time-out options, and passes them on as `connection`."""

    @port_option
    @click.option("--input-port", metavar="NAME", help="Part of the input port's name, if that differs.")
    @click.option(
        "--timeout",
        type=click.FloatRange(0, 3600),
        default=2.0,
        show_default=True,
        metavar="SECONDS",
        help="How long the device gets to answer, on top of the time on the cable.",
    )
    @functools.wraps(command)
    def with_connection(port: str | None, input_port: str | None, timeout: float, **others: Any) -> None:
        command(connection=Connection(port, input_port, timeout), **others)

    return with_connection
