"""mido's ports, which take and give whole messages only."""

from collections.abc import Callable
from functools import partial
from typing import Any

from .base import Direction, InputPort, Listed, OutputPort, Port, longest_in_rtmidi


def listed(direction: Direction) -> list[Listed]:
    """Those of mido's current backend. It opens a port by name, so it cannot tell two of one name apart."""
    import mido

    names, open_port = (
        (mido.get_input_names, mido.open_input) if direction == "input" else (mido.get_output_names, mido.open_output)
    )
    adapter = MidoInput if direction == "input" else MidoOutput

    def opened(name: str, shown: str) -> Port:
        return adapter(open_port(name), lambda: name in names())

    return [Listed(name, partial(opened, name)) for name in dict.fromkeys(names())]


class _MidoPort(Port):
    def __init__(self, port: Any, is_listed: Callable[[], bool] = lambda: True) -> None:
        super().__init__(str(getattr(port, "name", None) or "of mido"))
        self._port, self._is_listed = port, is_listed

    def _is_present(self) -> bool:
        return getattr(self._port, "closed", False) is not True and self._is_listed()

    def _release(self) -> None:
        self._port.close()


class MidoInput(_MidoPort, InputPort):
    def _next_piece(self) -> bytes:
        message = self._port.poll()
        return b"" if message is None else bytes(message.bytes())


class MidoOutput(_MidoPort, OutputPort):
    def __init__(self, port: Any, is_listed: Callable[[], bool] = lambda: True) -> None:
        super().__init__(port, is_listed)
        # Only the ports of mido's rtmidi backend have an `api`.
        self._longest = longest_in_rtmidi(str(getattr(port, "api", "")))

    def _write(self, piece: bytes) -> None:
        import mido

        self._port.send(mido.Message.from_bytes(piece))
