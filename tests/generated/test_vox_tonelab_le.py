"""No real message is known, so every expected byte here is derived from the manual's tables."""

import pytest

import sysex_codecs
from sysex_codecs import Raw
from sysex_codecs import vox_tonelab_le as le
from tests.support.wire import hx, korg_pack, tonelab

OFFSETS = {"pedal": 12, "modulation": 19, "delay": 26, "reverb": 34}

# The block, its types, its stored bytes, what they show in order, and the target codes of those fields.
STRUCTURES = [
    ("pedal", [0], "5A 21 00 00 00 00", [10.0, 3.3], "08 09"),
    ("pedal", [1], "0B 16 21 00 03 00", [1.1, 2.2, 3.3, 4], "08 09 0A -"),
    ("pedal", [2], "00 01 02 03 01 01", [1.1, 1.2, 1.3, "V848", "POST"], "- - 08 - -"),
    ("pedal", [3], "32 16 21 00 00 00", [1.0, 2.2, 3.3], "08 09 -"),
    ("pedal", [4], "00 0B 16 03 02 01", [0.1, 1.1, 2.2, 1.3, "ORG2", "POST"], "08 09 0A 0B - -"),
    ("pedal", [5], "0B 16 21 00 00 00", [1.1, 2.2, 3.3], "08 09 0A"),
    ("pedal", [6], "0B 16 03 21 00 00", [1.1, 2.2, 1.3, 3.3], "08 09 0A 0B"),
    ("pedal", [7, 8, 9, 10, 11, 12, 14, 15], "01 16 03 00 00 00", [1.1, 2.2, 1.3], "08 09 0A"),
    ("pedal", [13], "01 16 21 2C 37 00", [1.1, 2.2, 3.3, 4.4, 5.5], "08 09 0A 0B 0C"),
    ("modulation", [0], "3C 16 00 03 02 00", [1.5, 2.2, 1.3, 3], "10 11 12 -"),
    ("modulation", [1], "3C 16 00 21 00 2C", [1.5, 2.2, 3.3, 4.4], "10 11 - 12"),
    ("modulation", [2], "3C 16 21 03 2C 37", [1.5, 2.2, 3.3, 1.3, 4.4, 5.5], "10 11 12 13 - 14"),
    ("modulation", [3], "3C 16 21 4B 03 37", [1.5, 2.2, 3.3, 3.0, "P3", 5.5], "10 11 12 13 - 14"),
    ("modulation", [4], "3C 16 21 4B 01 00", [1.5, 2.2, 3.3, 3.0, "S2"], "10 11 12 13 -"),
    ("modulation", [5], "3C 16 00 00 21 03", [1.5, 2.2, 3.3, 1.3], "10 11 - 12"),
    ("modulation", [6], "2D 16 00 64 03 00", [0.8, 2.2, 10.0, 1.3], "10 11 12 13"),
    ("modulation", [7], "00 64 00 4B 21 2C", [-24, 50, 150, 3.3, 4.4], "10 11 - 12 13"),
    ("modulation", [8], "3C 16 21 03 01 37", [1.5, 2.2, 3.3, 1.3, 2, 5.5], "10 11 12 13 - 14"),
    ("modulation", [9], "01 16 21 03 01 37", [1.1, 2.2, 3.3, 1.3, "DOWN", 5.5], "10 11 12 13 - 14"),
    ("modulation", [10], "01 16 09 03 01 37", [1.1, 2.2, "O-U", 1.3, "DOWN", 5.5], "10 11 - 12 - 13"),
    ("delay", [0], "07 D0 16 03 00 21 2C", [2000, 2.2, 1.3, 3.3, 4.4], "19 1A 1B 1C 1D"),
    ("delay", [1], "00 01 16 03 00 04 2C", [1, 2.2, 1.3, 5, 4.4], "- 19 1A - 1B"),
    ("delay", [2], "03 E8 16 03 00 00 2C", [1000, 2.2, 1.3, 4.4], "19 1A 1B 1C"),
    ("delay", [3], "00 03 16 03 00 3C 2C", [3, 2.2, 1.3, 1.5, 4.4], "19 1A 1B 1C 1D"),
    ("delay", [4], "00 1A 16 03 00 21 2C", [26, 2.2, 1.3, 3.3, 4.4], "19 1A 1B 1C 1D"),
    ("delay", [5, 6], "0F A0 16 03 21 00 2C", [4000, 2.2, 1.3, 3.3, 4.4], "- 19 1A 1B 1C"),
    ("delay", [7], "0F A0 16 03 21 37 2C", [4000, 2.2, 1.3, 3.3, 5.5, 4.4], "- 19 1A 1B - 1C"),
    ("delay", [8], "0F A0 16 03 21 0A 2C", [4000, 2.2, 1.3, 3.3, 11, 4.4], "- 19 1A 1B - 1C"),
    ("delay", [9], "1F 40 16 03 00 00 2C", [8000, 2.2, 1.3, 4.4], "- 19 1A 1B"),
    ("delay", [10], "1F 40 16 03 00 00 2C", [8000, 2.2, 1.3, 4.4], "- 19 1A -"),
    ("reverb", range(11), "01 16 21 46 00 2C", [1.1, 2.2, 3.3, 70, 4.4], "21 22 23 - 24"),
]


def record(block=None, kind=0, settings=b""):
    data = bytearray(b"TEST    " + bytes(84))
    data[28] = 26
    if block:
        data[OFFSETS[block] : OFFSETS[block] + 1 + len(settings)] = bytes([kind]) + settings
    return data


@pytest.mark.parametrize(("block", "kinds", "settings", "shown", "targets"), STRUCTURES)
def test_each_effect_structure(block, kinds, settings, shown, targets):
    for kind in kinds:
        data = record(block, kind, hx(settings))
        effect = getattr(le.Program.decode(data, strict=True), block)
        fields = sysex_codecs.describe(effect)
        assert [getattr(effect, name) for name in fields] == shown
        assert (
            le.Program(name="TEST", **{block: type(effect)(**dict(zip(fields, shown, strict=True)))}).encode() == data
        )
        for code, value, info in zip(targets.split(), shown, fields.values(), strict=True):
            if code != "-":
                limit = hx(settings)[info.offset : info.offset + info.size].rjust(2, b"\0")
                data[50:55] = hx(code) + limit + limit
                program = le.Program.decode(data, strict=True)
                assert (program.expression_min, program.expression_target[:2]) == (value, f"{block[0].upper()}/")


def test_the_structures_above_cover_every_type():
    covered = {
        block: sorted(kind for other, kinds, *_ in STRUCTURES if other == block for kind in kinds) for block in OFFSETS
    }
    assert covered == {block: list(range(16 if block == "pedal" else 11)) for block in OFFSETS}


@pytest.mark.parametrize(
    ("stored", "hertz"),
    [
        (0x00, 0.1),
        (0x09, 0.145),
        (0x0A, 0.15),
        (0x18, 0.29),
        (0x19, 0.3),
        (0x27, 0.58),
        (0x28, 0.6),
        (0x31, 0.96),
        (0x32, 1.0),
        (0x3B, 1.45),
        (0x3C, 1.5),
        (0x4A, 2.9),
        (0x4B, 3.0),
        (0x59, 5.8),
        (0x5A, 6.0),
        (0x63, 9.6),
        (0x64, 10.0),
    ],
)
def test_both_ends_of_each_speed_segment(stored, hertz):
    assert le.ModulationClassicChorus(speed=hertz).encode()[0] == stored
    assert le.ModulationClassicChorus.decode(bytes([stored, 0, 0, 0, 0, 0])).speed == hertz


def test_a_speed_between_two_segments_names_its_neighbours():
    with pytest.raises(sysex_codecs.EncodeError, match=r"between the steps 2\.9 and 3\.0 Hz"):
        le.ModulationClassicChorus(speed=2.95).encode()


def test_a_target_is_named_by_the_effect_type():
    names = {}
    for kind in (0, 2, 8):
        data = record("pedal", kind)
        data[50] = 0x08
        names[kind] = le.Program.decode(data).expression_target
    assert names == {0: "P/SENS", 2: "P/MANUAL", 8: "P/DRIVE"}
    with pytest.raises(sysex_codecs.EncodeError, match="expression_target: 'P/DRIVE' is not allowed"):
        le.Program(expression_target="P/DRIVE").encode()


def test_a_default_that_the_target_does_not_allow_is_not_written():
    with pytest.raises(sysex_codecs.EncodeError, match="expression_min: a value is needed; use 26 to 2000 ms"):
        le.Program.from_dict({"expression_target": "D/TIME", "expression_max": 100})


def test_a_target_that_the_effect_lacks_is_kept():
    data = record()
    data[50:53] = hx("0C 01 02")
    program = le.Program.decode(data)
    assert (program.expression_target, program.expression_min, program.encode()) == (Raw(12), Raw(258), data)


@pytest.mark.parametrize(
    ("start", "programs", "tail", "length"),
    [
        ("4C 00 00", 96, 0, 10103),
        ("4C 00 00", 120, 0, 12627),
        ("51", 0, 16, 26),
        ("51", 0, 18, 28),
        ("50", 96, 108, 10225),
        ("50", 120, 110, 12750),
    ],
)
def test_dumps_are_written_back_at_the_size_read(start, programs, tail, length):
    data = tonelab(hx(start) + korg_pack(bytes(record()) * programs + bytes(tail)))
    message = sysex_codecs.decode(data, strict=True)
    assert len(data) == length
    assert message.encode() == sysex_codecs.from_dict(message.to_dict()).encode() == data


def test_the_global_record():
    data = hx("0F 25 00 01 60 04 05 06 07 08 09 04 00 32 04 64 33 00")
    assert list(le.Globals.decode(data).to_dict().values()) == [
        16, True, False, True, True, "Off", 0, 95, 3, 4, 5, 6, 7, 8, "Ln2", -10.0, 0.0, 5, 10.0, 0.2, -12,
    ]  # fmt: skip


def test_channel_messages_need_the_devices_own_module():
    assert le.decode(hx("C2 05")) == le.ProgramChange(channel=3, number="2-2")
    assert le.ControlChange(controller=11, value=64).to_mido().dict() == {
        "type": "control_change",
        "time": 0,
        "channel": 0,
        "control": 11,
        "value": 64,
    }
    with pytest.raises(sysex_codecs.UnknownMessageError):
        sysex_codecs.decode(hx("C2 05"))


def test_a_name_has_no_lower_case():
    with pytest.raises(sysex_codecs.EncodeError, match="the character 'e'"):
        le.Program(name="Lead").encode()
