"""Finds and opens the computer's MIDI ports through mido."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import mido

from ..common.errors import SysexgenError
from ..runtime.errors import quoted

Side = Literal["input", "output"]


class NoSuchPortError(SysexgenError):
    """No port has this in its name."""


@contextmanager
def _midi_system() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        if (error.name or "").startswith("rtmidi") and isinstance(error, ModuleNotFoundError):
            raise SysexgenError("MIDI ports need python-rtmidi; install it with: pip install python-rtmidi") from None
        raise SysexgenError(
            f"the MIDI backend does not load: {error}; check MIDO_BACKEND and the system's MIDI library"
        ) from None
    except Exception as error:  # Each backend has error classes of its own.
        advice = (
            "check that a MIDI system is running (ALSA's snd-seq or JACK on Linux) and no other program holds the port"
        )
        raise SysexgenError(f"the MIDI system failed: {error}; {advice}") from None


def port_names(side: Side) -> list[str]:
    with _midi_system():
        return list(dict.fromkeys(mido.get_input_names() if side == "input" else mido.get_output_names()))


def choose_port(side: Side, part: str | None, names: list[str]) -> str:
    """The port with this name or this in its name, whatever the case. Without a part, the only port."""
    matches = [name for name in names if name == part] or [
        name for name in names if (part or "").casefold() in name.casefold()
    ]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise SysexgenError(
            f"several {side} ports fit: {', '.join(map(repr, matches))}; give more of a name with --port"
        )
    listing = (
        f"there are: {', '.join(map(repr, names))}" if names else "there is none; check that the device is plugged in"
    )
    raise NoSuchPortError(f"no {side} port{f' has {quoted(part)} in its name' if part else ''}; {listing}")


def open_port(side: Side, part: str | None) -> Any:
    name = choose_port(side, part, port_names(side))
    with _midi_system():
        return mido.open_input(name) if side == "input" else mido.open_output(name)
