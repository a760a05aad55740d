import random
import zlib

import mido
import pytest

import sysexgen
from sysex_codecs import chd_vs_midi
from sysexgen import SysexgenError, read
from sysexgen.librarian.files import reading
from tests.support.midi_files import midi_file
from tests.support.wire import hx

A, B = hx("F0 7D 01 02 03 F7"), hx("F0 7E 7F 06 01 F7")


def found(data):
    return [(entry.data, entry.error) for entry in read(data).entries]


def test_what_lies_around_messages_is_skipped_and_said():
    contents = read(bytes(20) + hx("F0 7D F8 01 02 FE 03 F7  90 3C 40 3E 40 C0 01") + B + b"\x1a" * 5)
    assert [(entry.data, entry.place) for entry in contents.entries] == [(A, "offset 20"), (B, "offset 35")]
    assert contents.remarks == [
        "skipped 20 bytes outside any message at offset 0",
        "skipped 5 bytes outside any message at offset 41",
        "skipped 3 other MIDI messages, the first at offset 28",
        "skipped 2 real-time bytes",
    ]


@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        ("F0 7D 01", "cut off after 3 bytes, at offset 6"),
        ("F0 7D 85 02 F7", "the byte 85 at offset 8 cannot be inside the message at offset 6"),
        ("00 7D 01 02 F7", "5 bytes end with F7 but do not start with F0, at offset 6"),
        ("F0 00 20 21 7F 58 30 01 1F 59 F7", "the checksum at offset 9 is 59, but the bytes give 58, at offset 6"),
    ],
)
def test_a_damaged_message_is_kept_between_the_good_ones(damaged, cause):
    before, (data, error), after = found(A + hx(damaged) + B)
    assert (before, data, after) == ((A, ""), hx(damaged), (B, ""))
    assert error.endswith(cause)


def test_a_midi_file_joins_packets_and_orders_tracks_by_time():
    data = midi_file(
        "20 F0 02 7D 01  05 90 3C 40 00 3C 00  05 F7 03 02 03 F7", "00 FF 03 01 F0  10 F7 06 F0 7E 7F 06 01 F7"
    )
    assert found(data) == [(B, ""), (A, "")]


def test_damage_in_a_midi_file_is_reported():
    assert found(midi_file("00 F0 02 7D 01  00 F0 05 7E 7F 06 01 F7")) == [
        (A[:3], "cut off after 3 bytes, at offset 23"),
        (B, ""),
    ]
    whole = midi_file("00 F0 05 7E 7F 06 01 F7  00 F0 05 7D 01 02 03 F7")
    assert found(whole[:-7]) == [(B, ""), (A[:3], "cut off after 3 bytes, at offset 31")]
    assert "the track is cut off" in found(whole[:30])[1][1]


def test_a_written_midi_file_reads_in_mido_and_leaves_time_for_the_device(tmp_path):
    sysexgen.write(tmp_path / "a.mid", [chd_vs_midi.PatchSave(patch=32), B])
    first, second = (message for message in mido.MidiFile(tmp_path / "a.mid") if not message.is_meta)
    assert (bytes(first.bytes()), bytes(second.bytes())) == (hx("F0 00 20 21 7F 58 30 01 1F 58 F7"), B)
    assert second.time == pytest.approx(0.104)


def test_write_takes_entries_as_they_are_now(tmp_path):
    [entry] = read(b"F0 00 20 21 7F 58 30 01 1F 58 F7").entries
    entry.message.patch = 1
    sysexgen.write(tmp_path / "a.syx", [entry])
    assert (tmp_path / "a.syx").read_bytes() == hx("F0 00 20 21 7F 58 30 01 00 77 F7")
    with pytest.raises(SysexgenError, match="cut off"):
        sysexgen.write(tmp_path / "a.syx", [A[:3]])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"Dear diary\n", "no System Exclusive message"),
        (bytes(5000), "no System Exclusive message"),
        (b"PK\x03\x04" + A, "ZIP archive"),
        (zlib.compress(random.Random(0).randbytes(200_000)), "not MIDI data"),
        (random.Random(1).randbytes(3000), "not MIDI data"),
        (midi_file("00 90 3C 40"), "no System Exclusive message"),
    ],
    ids=range(7),
)
def test_other_files_get_a_plain_message(data, cause):
    with pytest.raises(SysexgenError, match=cause):
        read(data)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(reading.MAX_INPUT_BYTES + 1)
    with pytest.raises(SysexgenError, match="limit of 256 MiB"):
        read(tmp_path / "huge")


def test_the_awkward_files_of_the_corpus(corpus):
    folder = corpus / "other-devices"
    assert (
        b"".join(entry.data for entry in read(folder / "jd800_internal.mid").entries)
        == (folder / "jd800_internal.syx").read_bytes()
    )
    m1 = read(folder / "korg_m1_origprog_macbinary.syx")
    assert ([len(entry.data) for entry in m1.entries], "MacBinary" in m1.remarks[0]) == ([16350], True)
    assert [entry.note for entry in read(folder / "dw8000_with_program_changes.syx").entries] == [
        "Korg; no spec matches"
    ] * 128
    errors = [entry.error for entry in read(folder / "u220_factory_truncated.syx").entries]
    assert errors == [""] * 250 + ["cut off after 71 bytes, at offset 33812"]


def test_mangled_files_give_whole_messages_or_errors():
    rng, seen = random.Random(0), 0
    macbinary = b"\0\1A" + bytes(80) + (12).to_bytes(4) + bytes(41) + A + B + bytes(9)
    sources = [
        A + B,
        macbinary,
        midi_file("00 F0 02 7D 01 05 90 3C 40 00 3C 00 05 F7 03 02 03 F7", "00 F0 05 7E 7F 06 01 F7"),
        b"VTXPROG1000 " + bytes(82),
    ]
    for _ in range(5000):
        data = bytearray(rng.choice(sources))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.randrange(3)] = rng.choice([b"", b"\xf0", b"\xf7", b"\xff", b"\x7f", rng.randbytes(2)])
        try:
            entries = read(data).entries
        except SysexgenError:
            continue
        seen += len(entries)
        assert all(
            entry.error or entry.message or entry.data[:: len(entry.data) - 1] == b"\xf0\xf7" for entry in entries
        )
    assert seen > 3000
