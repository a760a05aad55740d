import random

import pytest

from sysexgen import SysexgenError, read
from tests.support.midi_files import END, event, midi_file, riff
from tests.support.wire import hx

A, B = hx("F0 7D 01 02 03 04 05 F7"), hx("F0 7E 7F 06 01 F7")
EVENT_A, EVENT_B = "00" + event(A[1:]), "00" + event(B[1:])
SONG = midi_file(EVENT_A + "10 90 3C 40 10 3C 00", "40 C0 05" + EVENT_B)


def outcome(data):
    try:
        entries = read(data).entries
    except SysexgenError as error:
        return str(error)
    return next((entry.error for entry in entries if entry.error), [entry.data for entry in entries])


@pytest.mark.parametrize(
    "data",
    [
        bytes(16) + SONG,
        b"Content-Type: audio/midi\r\n\r\n" + SONG,
        riff(SONG),
        SONG + b"\x1a" * 9,
        SONG + b"XFIH\0\0\0\1A",
    ],
    ids=range(5),
)
def test_a_file_is_found_behind_a_wrapper(data):
    assert outcome(data) == [A, B]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (A + SONG, "after other messages"),
        (SONG[14:], "no header before it"),
        (SONG + bytes(3) + SONG, "more MIDI data follows"),
        (SONG + A, "more MIDI data follows"),
        (midi_file("00" + event(A[1:] + bytes(2))), "does not fit its message"),
        (midi_file("00" + event(hx("7D F8 01 F7"))), "the byte F8"),
        (midi_file("00 B0 07" + EVENT_A), "has a wrong length"),
        (midi_file("00 FF 01 0B 41" + EVENT_A + EVENT_B), "has a wrong length"),
    ],
    ids=range(8),
)
def test_what_would_lose_or_change_a_message_is_refused(data, cause):
    assert cause in outcome(data)


def test_a_midi_file_inside_a_message_is_that_messages_data():
    message = b"\xf0\x7d" + b"MThd\0\0\0\6\0\0\0\1\0\x60" + b"\xf7"
    assert outcome(message) == [message]


@pytest.mark.parametrize("bad", ["00 B0 07 FF", "00 F8", "00 F2 01 02", "00 F4", "00 90 BC 40"])
def test_a_bad_event_that_is_not_system_exclusive_is_stepped_over(bad):
    contents = read(midi_file(EVENT_A + bad + EVENT_B))
    assert [(entry.data, entry.error) for entry in contents.entries] == [(A, ""), (B, "")]
    assert contents.remarks == [f"stepped over the bad event {bad[3:]} at offset 33"]


def test_data_without_a_status_is_stepped_over():
    contents = read(midi_file("00 3C 40" + EVENT_A + "00 3C 00"))
    assert [(entry.data, entry.error) for entry in contents.entries] == [(A, "")]
    assert "stepped over 3 bytes at offset 23" in contents.remarks[0]


def test_a_track_without_its_end_event_is_read():
    assert outcome(midi_file(EVENT_A, EVENT_B, end="")) == [A, B]


def test_any_wrong_length_is_damage():
    second_track = SONG.rindex(b"MTrk")
    for at in (21, 24, second_track + 7, second_track + 13):
        for length in set(range(128)) - {SONG[at]}:
            assert isinstance(outcome(SONG[:at] + bytes([length]) + SONG[at + 1 :]), str), (at, length)


def test_the_tracks_after_a_wrong_length_can_be_saved(run):
    for length in (SONG[21] - 4, SONG[21] + 12):
        damaged = SONG[:21] + bytes([length]) + SONG[22:]
        assert run("convert", "-", "--skip-damaged", stdin=damaged).stdout_bytes == A + B


def test_a_lost_or_added_byte_never_gives_other_messages():
    rng = random.Random(0)
    for _ in range(3000):
        data, at = bytearray(SONG), rng.randrange(14, len(SONG) - len(hx(END)))
        data[at : at + 1] = rng.choice([b"", rng.randbytes(1) + data[at : at + 1]])
        found = outcome(bytes(data))
        assert isinstance(found, str) or sorted(found) == [A, B], data.hex(" ")
