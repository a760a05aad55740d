import struct

import pytest

from sysexgen import SysexgenError, read
from tests.support.wire import hx, usb_packets, usbpcap_frame, vtx_dump

A, B = vtx_dump(), hx("F0 7E 7F 06 01 F7")
KEYBOARD = hx("00 00 04 00 00 00 00 00")


def usbmon_frame(data, endpoint=4, device=2, order="<"):
    header = struct.pack(
        f"{order}QcBBBHcc16xII24x", 0xF0F7, b"S", 3, endpoint, device, 1, b"-", b"\0", *[len(data)] * 2
    )
    return header + data


def pcap(link_type, frames, order="<"):
    start = struct.pack(f"{order}IHH8xII", 0xA1B2C3D4, 2, 4, 65535, link_type)
    return start + b"".join(struct.pack(f"{order}8xII", len(frame), len(frame)) + frame for frame in frames)


def pcapng(link_type, frames):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    start = block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)) + block(
        1, struct.pack("<HHI", link_type, 0, 0)
    )
    return start + b"".join(block(6, struct.pack("<12xII", len(frame), len(frame)) + frame) for frame in frames)


def conversation(frame):
    """A long message out, with a short one coming in and another device in between."""
    packets = usb_packets(A)
    return [frame(packets[:64]), frame(usb_packets(B), 0x83), frame(KEYBOARD, 0x81, 7), frame(b""), frame(packets[64:])]


def found(data):
    return [(entry.data, entry.error) for entry in read(data).entries]


@pytest.mark.parametrize(
    "capture",
    [
        pcap(249, conversation(usbpcap_frame)),
        pcapng(249, conversation(usbpcap_frame)),
        pcap(220, conversation(usbmon_frame)),
        pcapng(220, conversation(usbmon_frame)),
        pcap(220, conversation(lambda *arguments: usbmon_frame(*arguments, order=">")), ">"),
    ],
    ids=range(5),
)
def test_a_capture_keeps_its_endpoints_apart(capture):
    assert found(capture) == [(B, ""), (A, "")]


def test_damage_in_a_capture_is_reported():
    frames = conversation(usbpcap_frame)
    assert "cut off or damaged" in found(pcap(249, frames)[:-3])[-1][1]
    short = found(pcap(249, [frames[0][:-4], *frames[1:]]))
    assert any("lacks part of this transfer" in error for _, error in short)
    assert [data for data, error in short if not error] == [B]
    with pytest.raises(SysexgenError, match="no USB transfers"):
        read(pcap(1, [bytes(20) + A]))


def test_bare_packets_on_two_cables_with_other_messages_among_them():
    one, other = usb_packets(A), usb_packets(B, cable=1)
    data = hx("09 90 3C 40") + one[:8] + other[:4] + hx("0F F8 00 00") + one[8:] + other[4:] + bytes(8)
    assert found(data) == [(A, ""), (B, "")]
    assert [entry.data for entry in read(data.hex(" ").encode()).entries] == [A, B]


def test_a_channel_message_that_ends_like_a_header_is_none():
    message = hx("F0 41 10 04 01 02 03 00 F7")
    assert found(hx("C0 04") + message) == [(message, "")]
