"""Ports of a JACK server, through JACK-Client."""

import sys
import time
from collections import deque
from contextlib import closing
from functools import partial
from typing import Any

import jack

from .base import CLIENT_NAME, Direction, InputPort, Listed, OutputPort, Port, PortError

_SWITCH_SECONDS = 0.0005
_PATIENCE_SECONDS = 30


def listed(direction: Direction) -> list[Listed]:
    opener = _Input if direction == "input" else _Output
    with closing(_client()) as client:
        ports = client.get_ports(is_midi=True, is_output=direction == "input", is_input=direction == "output")
        return [Listed(port.name, partial(opener, port.name)) for port in ports]


def _client() -> Any:
    # libjack prints several lines of its own when no server runs.
    jack.set_error_function(lambda text: None)
    return jack.Client(CLIENT_NAME, no_start_server=True)


class _JackPort(Port):
    def _connect(self, other: str, direction: Direction) -> None:
        self._pieces: deque[bytes] = deque()
        self._cycles = self._xruns = 0
        self._stopped = False
        self._client = _client()
        # JACK's thread needs the interpreter in every cycle, and Python hands it over only this often.
        self._switch_interval = sys.getswitchinterval()
        sys.setswitchinterval(min(self._switch_interval, _SWITCH_SECONDS))
        try:
            ports = self._client.midi_inports if direction == "input" else self._client.midi_outports
            self._port = ports.register(direction)
            self._client.set_process_callback(self._process)
            self._client.set_xrun_callback(self._note_xrun)
            self._client.set_shutdown_callback(self._note_shutdown)
            self._client.activate()
            self._port.connect(other)
            self._wait_for_cycles()
            self._xruns = 0
        except BaseException:
            _JackPort._release(self)
            raise

    def _process(self, frames: int) -> None:
        self._cycles += 1

    def _note_xrun(self, delay: float) -> None:
        self._xruns += 1

    def _note_shutdown(self, status: object, reason: str) -> None:
        self._stopped = True

    def _wait_for_cycles(self) -> None:
        """A new connection, and bytes that were written, take effect in the server's next cycles."""
        wanted, deadline = self._cycles + 3, time.monotonic() + _PATIENCE_SECONDS
        while self._cycles < wanted and not self._stopped:
            if time.monotonic() > deadline:
                raise PortError("the JACK server does not run its cycles")
            time.sleep(0.002)

    def _dropouts(self) -> int:
        return self._xruns

    def _is_present(self) -> bool:
        return not self._stopped and self._port.number_of_connections > 0

    def _release(self) -> None:
        if self._switch_interval > _SWITCH_SECONDS:
            sys.setswitchinterval(self._switch_interval)
        self._client.close()


class _Input(_JackPort, InputPort):
    def __init__(self, other: str, name: str) -> None:
        super().__init__(name)
        self._connect(other, "input")

    def _process(self, frames: int) -> None:
        super()._process(frames)
        self._pieces.extend(bytes(data) for _, data in self._port.incoming_midi_events())

    def _next_piece(self) -> bytes:
        return self._pieces.popleft() if self._pieces else b""


class _Output(_JackPort, OutputPort):
    """An event must fit the buffer of one cycle, and one that does not is dropped."""

    _in_pieces = True

    def __init__(self, other: str, name: str) -> None:
        super().__init__(name)
        self._connect(other, "output")

    def _process(self, frames: int) -> None:
        super()._process(frames)
        self._port.clear_buffer()
        while self._pieces and (room := self._port.max_event_size):
            piece = self._pieces.popleft()
            if len(piece) > room:
                self._pieces.appendleft(piece[room:])
            self._port.write_midi_event(0, piece[:room])

    def _write(self, piece: bytes) -> None:
        self._pieces.append(piece)

    def _release(self) -> None:
        try:
            while self._pieces and not self._stopped:
                self._wait_for_cycles()
            self._wait_for_cycles()
        finally:
            super()._release()
