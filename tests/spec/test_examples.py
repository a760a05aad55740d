"""The DX7 and Roland specs show that the language is general."""

import re

from tests.support.paths import ROOT
from tests.support.wire import hx

CURVES = ["-LIN", "-EXP", "+EXP", "+LIN"]
WAVES = ["TRIANGLE", "SAW DOWN", "SAW UP", "SQUARE", "SINE", "S/HOLD"]


def stored_values(voice):
    values = {
        f"pitch_eg_{kind}_{at + 1}": getattr(voice, f"pitch_{kind}s")[at]
        for kind in ("rate", "level")
        for at in range(4)
    }
    values |= {
        "algorithm_num": voice.algorithm - 1,
        "feedback": voice.feedback,
        "oscillator_sync": voice.oscillator_sync,
        "lfo_speed": voice.lfo_speed,
        "lfo_delay": voice.lfo_delay,
        "lfo_pitch_mod_depth": voice.lfo_pitch_depth,
        "lfo_amp_mod_depth": voice.lfo_amp_depth,
        "pitch_mod_sensitivity": voice.pitch_mod_sensitivity,
        "lfo_waveform": WAVES.index(voice.lfo_wave),
        "lfo_sync": voice.lfo_sync,
        "transpose": voice.transpose,
    }
    for number, op in zip(range(6, 0, -1), voice.operators, strict=True):
        own = {f"eg_{kind}_{at + 1}": getattr(op, f"{kind}s")[at] for kind in ("rate", "level") for at in range(4)} | {
            "kbd_lev_scl_brk_pt": op.break_point,
            "kbd_lev_scl_lft_depth": op.left_depth,
            "kbd_lev_scl_rht_depth": op.right_depth,
            "kbd_lev_scl_lft_curve": CURVES.index(op.left_curve),
            "kbd_lev_scl_rht_curve": CURVES.index(op.right_curve),
            "osc_detune": op.detune + 7,
            "kbd_rate_scaling": op.rate_scaling,
            "key_vel_sensitivity": op.velocity_sensitivity,
            "amp_mod_sensitivity": op.amp_mod_sensitivity,
            "operator_output_level": op.output_level,
            "osc_freq_coarse": op.coarse,
            "osc_mode": op.mode == "FIXED",
            "osc_freq_fine": op.fine,
        }
        values |= {f"op{number}_{name}": value for name, value in own.items()}
    return values


def test_all_values_of_a_real_dx7_bank(corpus, examples):
    data = (corpus / "other-devices" / "dx7_rom1a.syx").read_bytes()
    blocks = (corpus / "other-devices" / "dx7_rom1a.expected.txt").read_text().split("  voice_name: ")[1:]
    bank, count = examples.package.decode(data, strict=True), 0
    for voice, block in zip(bank.voices, blocks, strict=True):
        wanted = {name: int(value) for name, value in re.findall(r"^    (\w+): (\d+)", block, re.MULTILINE)}
        assert (voice.name, stored_values(voice)) == (block.split("\n")[0].rstrip(), wanted)
        count += len(wanted)
    assert (count, bank.encode()) == (4640, data)


def test_dx7_parameters_step_through_the_operators(examples):
    dx7 = examples.package.yamaha_dx7
    assert dx7.build_change("operators[5].detune", 7).encode() == hx("F0 43 10 00 7D 0E F7")
    assert dx7.build_change("name[9]", "A").encode() == hx("F0 43 10 01 1A 41 F7")
    assert dx7.build_change("function.mode", "MONO", channel=2).encode() == hx("F0 43 11 08 40 01 F7")
    voice = dx7.Voice()
    assert dx7.apply_change(dx7.decode(hx("F0 43 10 00 16 63 F7")), voice)
    assert voice.operators[1].rates == [0, 99, 0, 0]


def test_a_real_jv1080_patch(corpus, examples):
    data = (corpus / "other-devices" / "jv1080_super_jv_pad.syx").read_bytes()
    common, *tones = map(examples.package.decode, examples.package.split(data))
    assert (common.common.name, [tone.tone for tone in tones]) == ("Super JV Pad", [1, 2, 3, 4])
    assert b"".join(map(bytes, [common, *tones])) == data


def test_other_roland_addresses_and_lengths_fall_back(examples):
    assert examples.package.decode(hx("F0 41 10 42 12 40 1D 23 00 00 F7")).address == 0x40 << 14 | 0x1D << 7 | 0x23
    one_letter = examples.package.decode(hx("F0 41 10 6A 12 11 00 00 00 41 2E F7"))
    assert (one_letter.NAME, one_letter.data) == ("jv_data_set", b"A")


def test_no_device_is_named_in_the_generator_or_the_templates():
    names = re.compile(
        r"ensoniq|sd-?1\b|tonelab|valvetronix|\bvox|korg|yamaha|dx7|roland|vs.midi|vtxprog", re.IGNORECASE
    )
    # The help of the commands shows real calls.
    files = [path for path in (ROOT / "generator").rglob("*.py") if path.parent.name != "commands"]
    assert [path.name for path in (*files, *(ROOT / "templates").rglob("*.*")) if names.search(path.read_text())] == []
