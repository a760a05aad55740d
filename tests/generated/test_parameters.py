import copy
import random

import pytest

from sysex_codecs import DecodeError, EncodeError, Raw, ensoniq_sd1
from sysex_codecs import vox_tonelab_le as le
from sysex_codecs import vox_valvetronix_x as vox
from tests.support.sampling import sample
from tests.support.wire import hx, sd1, tonelab, vtx


def sd1_change(numbers):
    return ensoniq_sd1.decode(sd1(0, [1, *numbers]))


def meanings(module, change, program=None):
    return [(meaning.path, meaning.value) for meaning in module.describe_change(change, program)]


@pytest.mark.parametrize(
    ("module", "path", "value", "data"),
    [
        (vox, "amp.gain", 7.5, vtx(hx("41 04 00 4B 00"))),
        (vox, "pedal2.time", 1200, vtx(hx("41 06 00 30 09"))),
        (vox, "pedal2.type", "TREMOLO", vtx(hx("41 03 02 04 00"))),
        (vox, "name[15]", "z", vtx(hx("41 00 0F 7A 00"))),
        (vox, "reverb_on", True, vtx(hx("41 02 04 01 00"))),
        (le, "delay.time", 1000, tonelab(hx("41 06 00 07 68"))),
        (le, "chain", "R-D-M", tonelab(hx("41 02 10 00 05"))),
        (le, "expression_target", "P/DRIVE", tonelab(hx("41 0C 00 00 08"))),
        (le, "globals.digital_out_level", 12, tonelab(hx("41 43 00 00 04"))),
        (ensoniq_sd1, "voice2.env3.velocity_curve", 9, sd1(0, [1, 1, 28, 2, 0, 9])),
        (ensoniq_sd1, "upper.voice6.noise_rate", 5, sd1(0, [1, 5, 19, 5, 0, 5])),
        (ensoniq_sd1, "voice1.fine_tune", -2, sd1(0, [1, 0, 11, 2, 255, 254])),
        (ensoniq_sd1, "voice1.wave.class", "MULTI-WAVE", sd1(0, [1, 0, 10, 1, 0, 9])),
        (ensoniq_sd1, "voice1.wave.mod_source", "OFF", sd1(0, [1, 0, 8, 4, 0, 15])),
        (ensoniq_sd1, "effect.type", "PLATE.REVERB", sd1(0, [1, 0, 29, 1, 0, 26])),
        (ensoniq_sd1, "effect.gate_time", 200, sd1(0, [1, 0, 30, 0, 0, 200])),
        (ensoniq_sd1, "system.base_channel", 16, sd1(0, [1, 0, 3, 0, 0, 15])),
        (ensoniq_sd1, "voice3_status", "SOLO", sd1(0, [1, 0, 38, 2, 0, 2])),
    ],
)
def test_a_change_by_name(module, path, value, data):
    assert module.build_change(path, value).encode() == data
    assert (path, value) in meanings(module, module.decode(data))


@pytest.mark.parametrize(
    ("module", "arguments", "cause"),
    [
        (vox, ("amp.gain", 10.1), "use 0.0 to 10.0"),
        (vox, ("amp.gian", 1), "did you mean 'amp.gain'"),
        (vox, ("pedal2.depth", 5.0), "depends on pedal2.type; pass the program"),
        (vox, ("pedal2.speed", 7.0), "pass the program"),
        (vox, ("pedal2.time", 100, vox.Program()), "exists only if pedal2.type is TAPE ECHO or ANALOG DELAY"),
        (vox, ("amp.gain", 1, le.Program()), "not allowed as the program"),
        (le, ("expression_target", "P/MANUAL"), "pass the program"),
        (le, ("expression_target", "P/DRIVE", le.Program()), "use OFF, VOLUME"),
        (ensoniq_sd1, ("voice1.wave_number", 3), "depends on voice1.wave.class"),
    ],
)
def test_a_change_that_cannot_be_built(module, arguments, cause):
    with pytest.raises(EncodeError, match=cause):
        module.build_change(*arguments)


def test_other_fields_of_the_message_can_be_set():
    assert le.build_change("amp.gain", 1.0, channel=16).encode() == tonelab(hx("41 08 00 00 0A"), 15)
    with pytest.raises(EncodeError, match="chanel"):
        le.build_change("amp.gain", 1.0, chanel=16)


@pytest.mark.parametrize(("wave", "page"), [("Brass", 7), ("Transwave", 8), ("Inharmonic", 9), ("MultiWave", 10)])
def test_the_wave_class_picks_the_page(wave, page):
    program = ensoniq_sd1.Program(voice3=ensoniq_sd1.Voice(wave=getattr(ensoniq_sd1, f"Wave{wave}")()))
    assert ensoniq_sd1.build_change("voice3.wave_delay", "KEY UP", program).encode() == sd1(0, [1, 2, page, 2, 0, 251])
    assert meanings(ensoniq_sd1, sd1_change([2, 7, 0, 0, 99]), program) == [("voice3.wave_number", 99)]


def test_without_a_program_the_candidates_are_given():
    change = sd1_change([0, 7, 4, 0, 3])
    assert meanings(ensoniq_sd1, change) == [
        ("voice1.wave.velocity_start_mod", 3), ("voice1.wave.mod_source", "NOISE"), ("voice1.wave.loop_length", 3),
    ]  # fmt: skip
    assert ensoniq_sd1.describe_change(change)[1].when == "voice1.wave.class is TRANSWAVE"
    program = ensoniq_sd1.Program(voice1=ensoniq_sd1.Voice(wave=ensoniq_sd1.WaveMultiWave()))
    assert list(map(str, ensoniq_sd1.describe_change(change, program))) == ["voice1.wave.loop_length = 3"]


@pytest.mark.parametrize(
    ("numbers", "wanted"),
    [
        ([0, 11, 2, 0x00, 0xFE], [("voice1.fine_tune", -2)]),
        ([0, 11, 2, 0xFF, 0xFE], [("voice1.fine_tune", -2)]),
        ([0, 11, 2, 0xFF, 0x02], [("voice1.fine_tune", Raw(0xFF02))]),
        ([0, 19, 3, 0, 5], [("voice1.noise_rate", 5)]),
        ([4, 5, 2, 0, 13], [("bend_range", "GLOBAL")]),
        ([0, 0, 3, 0, 0], []),
    ],
)
def test_other_ways_to_write_a_change_are_read(numbers, wanted):
    assert meanings(ensoniq_sd1, sd1_change(numbers)) == wanted


def test_the_slots_of_every_sd1_page():
    """Section 5 of the manual, with the highest slot of each parameter."""
    wanted = {
        0: "01245",
        1: "125",
        2: "0245",
        3: "012345",
        4: "012345",
        5: "12345",
        6: "1245",
        7: "012345",
        8: "012345",
        9: "012",
        10: "012345",
        11: "0124",
        12: "12345",
        13: "012345",
        14: "012345",
        15: "01235",
        16: "2345",
        17: "025",
        18: "012345",
        19: "125",
        38: "012345",
    } | {first + step: slots for first in (20, 23, 26) for step, slots in enumerate(("12345", "12345", "02345"))}
    found = {info.address[1:] for info in ensoniq_sd1.list_parameters() if not 29 <= info.address[1] <= 31}
    assert found == {(page, int(slot)) for page, slots in wanted.items() for slot in slots}


@pytest.mark.parametrize(
    ("types", "page30", "page31"),
    [
        ((0, 1, 6, 7), "25", "25"),
        ((2, 19), "1235", "25"),
        ((3, 20), "0123", "2"),
        ((4, 8), "012345", "125"),
        ((22,), "012345", "235"),
        ((5, 9), "012345", "025"),
        ((10, 11), "01345", "25"),
        ((12, 13, 21), "0123", "0125"),
        ((14, 18), "01245", "0235"),
        ((15, 16), "1245", "235"),
        ((17,), "01245", "25"),
        ((23,), "0125", "245"),
        ((24,), "12345", "0235"),
        ((25,), "12", "1245"),
        ((26,), "12", "45"),
    ],
)
def test_the_slots_of_every_sd1_effect(types, page30, page31):
    for number in types:
        program = ensoniq_sd1.Program(effect=ensoniq_sd1.Effect(type=list(ensoniq_sd1.EffectType)[number]))
        found = sorted(info.address[1:] for info in ensoniq_sd1.list_parameters(program) if 29 <= info.address[1] <= 31)
        assert found == [
            (page, int(slot)) for page, slots in ((29, "1245"), (30, page30), (31, page31)) for slot in slots
        ]


def test_applying_sets_the_field_if_there_is_one():
    program = ensoniq_sd1.Program()
    assert not ensoniq_sd1.apply_change(sd1_change([0, 30, 2, 0, 9]), program)
    assert program == ensoniq_sd1.Program()
    assert ensoniq_sd1.apply_change(sd1_change([4, 13, 1, 0, 200]), program)
    assert program.upper.voice5.filter1_cutoff == Raw(200)
    with pytest.raises(DecodeError, match="does not fit"):
        ensoniq_sd1.apply_change(sd1_change([0, 13, 1, 1, 0]), program)


def test_the_type_goes_first_and_its_whole_block_follows():
    after = vox.Program(nr_sens=1.0, pedal1=vox.Pedal1Fuzz(tone=2.0))
    sent = [(change.id, change.sub_id, change.value) for change in vox.list_changes(vox.Program(), after).messages]
    assert sent == [(3, 1, 9), (1, 0, 10), (5, 0, 0), (5, 1, 20), (5, 2, 0), (5, 3, 0), (5, 4, 0), (5, 5, 0)]


def test_differences_that_no_change_carries_are_named():
    after = ensoniq_sd1.Program(
        name="NEW", voice1=ensoniq_sd1.Voice(scaling_low_key=30, pan=Raw(200)), effect=ensoniq_sd1.Effect(parameter3=1)
    )
    changes = ensoniq_sd1.list_changes(ensoniq_sd1.Program(), after)
    assert changes.messages == []
    assert [problem.path for problem in changes.left_out] == [
        "voice1.scaling_low_key",
        "voice1.pan",
        "name",
        "effect.parameter3",
    ]


def test_bytes_that_a_type_change_resets_are_named_though_they_are_equal():
    after = ensoniq_sd1.Program(effect=ensoniq_sd1.Effect(type="PLATE.REVERB"))
    left_out = ensoniq_sd1.list_changes(ensoniq_sd1.Program(), after).left_out
    assert [problem.path for problem in left_out] == [f"effect.parameter{number}" for number in range(1, 9)]


@pytest.mark.parametrize("cls", [vox.Program, le.Program, le.Globals, ensoniq_sd1.Program])
def test_the_listed_changes_lead_from_one_program_to_the_other(cls):
    module, rng = {vox.Program: vox, ensoniq_sd1.Program: ensoniq_sd1}.get(cls, le), random.Random(1)
    for _ in range(4 if module is ensoniq_sd1 else 40):
        before, after = (sample(cls, rng, hidden_too=False) for _ in range(2))
        changes, program = module.list_changes(before, after), copy.deepcopy(before)
        assert all(module.apply_change(change, program) for change in changes.messages)
        assert module.list_changes(program, after).messages == []
        assert module is ensoniq_sd1 or (program, changes.left_out) == (after, [])
