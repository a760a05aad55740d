"""Standard MIDI Files, written from the specification."""

from tests.support.wire import hx

END = "00 FF 2F 00"


def variable_length(number):
    bits = f"{number:b}".zfill(-(-max(number.bit_length(), 1) // 7) * 7)
    groups = [int(bits[at : at + 7], 2) for at in range(0, len(bits), 7)]
    return bytes([*(group | 0x80 for group in groups[:-1]), groups[-1]])


def event(data, status="F0"):
    """A System Exclusive event as hex, without its time. `data` is what follows the length."""
    return f" {status} {variable_length(len(data)).hex()} {data.hex()} "


def midi_file(*tracks, end=END):
    chunks = (b"MTrk" + len(track).to_bytes(4) + track for track in (hx(f"{events} {end}") for events in tracks))
    return b"MThd" + hx(f"00000006 0001 {len(tracks):04X} 0060") + b"".join(chunks)


def riff(data):
    body = b"RMIDdata" + len(data).to_bytes(4, "little") + data + bytes(len(data) % 2) + b"LIST\4\0\0\0INFO"
    return b"RIFF" + len(body).to_bytes(4, "little") + body
