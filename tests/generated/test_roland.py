import random

import pytest

import sysex_codecs
from sysex_codecs import EncodeError, roland_d50, roland_gs
from tests.support.sampling import sample
from tests.support.wire import d50, hx, roland

ARABIAN = [-6, 45, -2, -12, -51, -8, 43, -4, 47, 0, -10, -49]
# The manual's examples, and others that are derived from its tables.
GS = [
    ("mode", "GS reset", "40 00 7F 00 41"),
    ("mode", "exit GS", "40 00 7F 7F 42"),
    ("module.system_mode", "double module", "00 00 7F 01 00"),
    ("master_tune", 7.9, "40 00 00 00 04 04 0F 29"),
    ("master_volume", 127, "40 00 04 7F 3D"),
    ("reverb.macro", "Room 3", "40 01 30 02 0D"),
    ("reverb.level", 12, "40 01 33 0C 00"),
    ("delay.macro", "Delay 3", "40 01 50 02 6D"),
    ("delay.time_centre", 340, "40 01 52 61 0C"),
    ("equaliser.high_gain", 12, "40 02 03 4C 6F"),
    ("part1.rhythm", "Map 2", "40 11 15 02 18"),
    ("part10.rhythm", "Off", "40 10 15 00 1B"),
    ("part1.pitch_offset", 1.0, "40 11 17 08 0A 06"),
    ("part1.scale_tuning", ARABIAN, "40 11 40 3A 6D 3E 34 0D 38 6B 3C 6F 40 36 0F 76"),
    ("part2.bend.pitch", 24, "40 22 10 58 36"),
    ("part16.cc2.lfo2_tva_depth", 1, "40 2F 5A 01 36"),
    ("part11.equaliser_on", False, "40 4A 20 00 56"),
    ("drums1.level[75]", 100, "41 02 4B 64 0E"),
    ("drums2.rx_note_on[0]", True, "41 18 00 01 26"),
]


@pytest.mark.parametrize(("path", "value", "body"), GS)
def test_a_gs_parameter_both_ways(path, value, body):
    data = hx(f"F0 41 10 42 12 {body} F7")
    assert roland_gs.build_change(path, value).encode() == data
    assert [(one.path, one.value, one.when) for one in roland_gs.describe_change(sysex_codecs.decode(data))] == [
        (path, value, "")
    ]


def described(body, *program):
    return list(
        map(str, roland_gs.describe_change(roland_gs.DataSet(address=hx(body)[:3], data=hx(body)[3:]), *program))
    )


def test_a_write_of_any_length_is_read_as_what_it_covers():
    assert described("40 01 33 65 66") == ["reverb.level = 101", "reverb.time = 102"]
    assert described("40 11 42 41") == ["part1.scale_tuning[2] = 1 cents"]
    assert described("40 01 10 02 03") == ["voice_reserve.part10 = 2", "voice_reserve.part1 = 3"]
    assert described("40 11 24 00 7F 7F") == ["part1.rx_bank_select_lsb = False"]
    assert described("40 00 03 01") == ["master_tune = 0.1 cents if its other bytes hold their defaults"]
    assert described("40 00 03 01", roland_gs.System(master_tune=1.6)) == ["master_tune = 1.7 cents"]
    assert described("48 00 00 01") == described("40 00 00 7F 7F 7F 7F") == []


def test_what_goes_together_is_written_whole():
    data = hx("F0 41 10 42 12 40 1A 00 08 04 1A F7")
    assert roland_gs.build_change("part11.tone", roland_gs.ToneNumber(bank=8, program=5)).encode() == data
    part = roland_gs.Part(tone=roland_gs.ToneNumber(bank=8))
    assert roland_gs.build_change("part11.tone.program", 5, part).encode() == data
    with pytest.raises(EncodeError, match=r"needs part11\.tone\.bank too; pass the program"):
        roland_gs.build_change("part11.tone.program", 5)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("part17.level", 1, "no such parameter"),
        ("part1.levl", 1, "did you mean 'level'"),
        ("part1.level", 128, "part1.level: 128 is not allowed"),
        ("part1.level", True, "True is not allowed"),
        ("part1.level", None, "a value is needed"),
        ("drums1.level[128]", 1, r"use level\[0\] to level\[127\]"),
    ],
)
def test_a_wrong_change_is_refused(path, value, cause):
    with pytest.raises(EncodeError, match=cause):
        roland_gs.build_change(path, value)


def test_the_display():
    assert sysex_codecs.decode(hx("F0 41 10 45 12 10 00 00 48 65 6C 6C 6F 7C F7")) == roland_gs.DisplayText(
        text="Hello"
    )
    assert roland_gs.build_change("picture3.dots", [1] * 64).encode() == roland(0x45, 0x10 << 14 | 2 << 7, [1] * 64)
    assert roland_gs.build_change("screen.time", 0.48, device_id="ALL").encode() == roland(
        0x45, 0x10 << 14 | 0x20 << 7 | 1, [1], 0x7F
    )


def test_a_repeated_record_needs_its_area():
    part, change = roland_gs.Part(), roland_gs.build_change("part3.level", 5)
    assert [roland_gs.apply_change(change, part, area=area) for area in ("part2", "part3")] == [False, True]
    assert roland_gs.list_changes(roland_gs.Part(), part, area="part3").messages == [change]
    with pytest.raises(EncodeError, match="say which record this is: part10, part1"):
        roland_gs.apply_change(change, part)


def test_every_listed_parameter_is_at_its_address():
    listed = {info.path: info.address for info in roland_gs.list_parameters()}
    assert [listed[path] for path, _, _ in GS if path in listed] == [
        tuple(hx(body)[:3]) for path, _, body in GS if path in listed
    ]
    assert sum(path.startswith("part1.") and address[1] == 0x21 for path, address in listed.items()) == 66
    offsets = [info.address[1] * 128 + info.address[2] for info in roland_d50.list_parameters()]
    partial, common = list(range(54)), [0, *range(10, 48)]
    tone = [*partial, *(64 + at for at in partial), *(128 + at for at in common)]
    assert offsets == [*tone, *(192 + at for at in tone), 384, *range(402, 427)]


def test_the_d50_manuals_example():
    change = sysex_codecs.decode(hx("F0 41 00 14 12 00 00 00 24 32 2A F7"))
    assert list(map(str, roland_d50.describe_change(change))) == [
        "upper.partial1.wg.coarse = 36",
        "upper.partial1.wg.fine = 0",
    ]
    assert roland_d50.build_change("patches[1].upper.partial1.wg.coarse", "C4").encode() == d50(2 << 14 | 448, [36])
    assert roland_d50.build_change("write.store", 0).encode() == hx("F0 41 00 14 12 00 20 00 00 00 60 F7")


def test_changes_turn_any_d50_patch_into_any_other():
    rng = random.Random(0)
    for _ in range(5):
        before, after = (sample(roland_d50.Patch, rng, hidden_too=False) for _ in range(2))
        memory, changes = bytearray(before.encode()), roland_d50.list_changes(before, after)
        for data in map(bytes, changes.messages):
            memory[data[6] * 128 + data[7] : data[6] * 128 + data[7] + len(data) - 10] = data[8:-2]
        for message in changes.messages:
            assert roland_d50.apply_change(message, before)
        assert (bytes(memory), before, changes.left_out) == (after.encode(), after, [])
    after.reserved_427 = bytes([1] * 21)
    assert len(roland_d50.list_changes(before, after).left_out) == 21
