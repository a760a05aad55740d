"""The manuals' packing rules, written apart from the codecs under test."""

hx = bytes.fromhex


def korg_pack(data):
    packed = bytearray()
    for start in range(0, len(data), 7):
        group = data[start : start + 7]
        packed.append(sum((byte >> 7) << place for place, byte in enumerate(group)))
        packed.extend(byte & 0x7F for byte in group)
    return bytes(packed)


def korg_unpack(packed):
    groups = (packed[start : start + 8] for start in range(0, len(packed), 8))
    return bytes(byte | (group[0] >> place & 1) << 7 for group in groups for place, byte in enumerate(group[1:]))


def nybbles(data):
    return bytes(half for byte in data for half in divmod(byte, 16))


def from_nybbles(halves):
    return bytes(high * 16 + low for high, low in zip(halves[::2], halves[1::2], strict=True))


def sd1(kind, payload, model=0, channel=0):
    return bytes([0xF0, 0x0F, 0x05, model, channel, kind]) + nybbles(payload) + b"\xf7"


def vtx(body):
    return hx("F0 42 30 00 01 34") + bytes(body) + b"\xf7"


def tonelab(body, channel=0):
    return bytes([0xF0, 0x42, 0x30 + channel, 0x6D, 0x10]) + bytes(body) + b"\xf7"


def vs_midi(body, device_id=0x7F):
    covered = bytes([0x58, *body])
    return hx("F0 00 20 21") + bytes([device_id]) + covered + bytes([-sum(covered) % 128, 0xF7])


def vtx_record(name=b"Test", **bytes_at):
    """A legal program: a compressor, and a flanger at its slowest."""
    record = bytearray(name.ljust(16) + bytes(46))
    record[40] = 100
    for offset, byte in bytes_at.items():
        record[int(offset[1:])] = byte
    return bytes(record)


def vtx_dump(number=0, name=b"Test", **bytes_at):
    return vtx(bytes([0x4C, 0, number]) + korg_pack(vtx_record(name, **bytes_at)))


def usb_packets(message, cable=0):
    """USB-MIDI 1.0, table 4-1: code 4 carries three bytes on, and 5, 6 and 7 end with one, two or three."""
    groups = [message[at : at + 3] for at in range(0, len(message), 3)]
    codes = [4] * (len(groups) - 1) + [4 + len(groups[-1])]
    return b"".join(
        bytes([cable << 4 | code]) + group.ljust(3, b"\0") for code, group in zip(codes, groups, strict=True)
    )


def usbpcap_frame(data, endpoint=4, device=2, irp=bytes(8)):
    return (
        b"\x1b\0"
        + irp
        + bytes(4)
        + bytes([9, 0, 0, 1, 0, device, 0, endpoint, 3])
        + len(data).to_bytes(4, "little")
        + data
    )


def roland(model, address, data, device_id=0x10, digits=3):
    """A DT1 for an address that is counted in bytes."""
    covered = bytes(address >> 7 * place & 0x7F for place in reversed(range(digits))) + bytes(data)
    return bytes([0xF0, 0x41, device_id, model, 0x12, *covered, -sum(covered) % 128, 0xF7])


def d50(address, data, packet=256):
    return b"".join(roland(0x14, address + at, data[at : at + packet], 0) for at in range(0, len(data), packet))


def d50_name(text, size=18):
    return bytes(map(" ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz1234567890-".index, text.ljust(size)))


def matrix(opcode, number, data):
    nybbles = (half for byte in data for half in (byte & 15, byte >> 4))
    return bytes([0xF0, 0x10, 0x06, opcode, number, *nybbles, sum(data) % 128, 0xF7])
