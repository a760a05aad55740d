"""The SD-1 bank and the Valvetronix X program in Construct, with every field.

The 7-bit packing is undone by plain functions, which is faster than Construct's own streams.
"""

from construct import (
    Array,
    BitsInteger,
    BitStruct,
    Bitwise,
    Bytes,
    Enum,
    ExprAdapter,
    Flag,
    Int8sb,
    Int8ub,
    Int16ul,
    Nibble,
    PaddedString,
    Peek,
    Struct,
    Switch,
    this,
)


def labels(subcon, names):
    return Enum(subcon, **{name: number for number, name in enumerate(names.split())})


def unsigned(names):
    return [name / Int8ub for name in names.split()]


def signed(names):
    return [name / Int8sb for name in names.split()]


SOURCES = "LFO ENV1 ENV2 NOISE MIXER VELOCITY KEYBOARD TIMBRE PEDAL PITCH EXTERNAL PR_VEL WL_PR WHEEL PRESSURE OFF"
SOURCE = labels(Nibble, SOURCES)

ENVELOPE = Struct(
    "b0" / BitStruct("reserved" / BitsInteger(1), "initial_level" / BitsInteger(7)),
    *unsigned("attack_time peak_level decay1_time breakpoint1 decay2_time breakpoint2 decay3_time sustain_level"),
    *signed("release_time"),
    *unsigned("level_velocity attack_velocity"),
    *signed("keyboard_tracking"),
    "b13" / BitStruct("mode" / labels(Nibble, "NORMAL FINISH REPEAT"), "velocity_curve" / Nibble),
)
VOICE = Struct(
    "env1" / ENVELOPE,
    "env2" / ENVELOPE,
    "env3" / ENVELOPE,
    *signed("transpose fine_tune"),
    "pitch_table" / labels(Int8ub, "SYSTEM ALL_C4 CUSTOM"),
    *signed("pitch_env1_amount pitch_lfo_amount"),
    "b47"
    / BitStruct("glide_mode" / labels(Nibble, "NONE PEDAL MONO LEGATO TRIGGER MINIMOD"), "pitch_mod_source" / SOURCE),
    *signed("pitch_mod_amount"),
    *unsigned("filter1_cutoff"),
    *signed("filter1_keyboard_amount filter1_env2_amount"),
    "b52" / BitStruct("filter2_type" / labels(Nibble, "HP2 HP1 LP2 LP1"), "filter1_mod_source" / SOURCE),
    *signed("filter1_mod_amount"),
    *unsigned("filter2_cutoff"),
    *signed("filter2_keyboard_amount filter2_env2_amount"),
    "filter2_mod_source" / labels(Int8ub, SOURCES),
    *signed("filter2_mod_amount keyboard_scaling"),
    *unsigned("scaling_low_key scaling_high_key"),
    "b62" / BitStruct("pre_gain" / Flag, "volume" / BitsInteger(7)),
    "b63" / BitStruct("pan_mod_source" / SOURCE, "volume_mod_source" / SOURCE),
    *signed("volume_mod_amount"),
    *unsigned("pan"),
    *signed("pan_mod_amount"),
    "b67" / BitStruct("priority" / labels(Nibble, "LO MED HI"), "destination" / labels(Nibble, "DRY FX1 FX2 AUX")),
    "b68"
    / BitStruct(
        "lfo_shape" / labels(Nibble, "TRIANGLE SINE SINE_TRI POS_SIN POS_TRI SAWTOOTH SQUARE"),
        "lfo_depth_mod_source" / SOURCE,
    ),
    *unsigned("lfo_depth"),
    "b70" / BitStruct("lfo_restart" / Nibble, "lfo_rate_mod_source" / SOURCE),
    *signed("lfo_rate_mod_amount"),
    *unsigned("lfo_rate lfo_delay wave_number"),
    "b75" / BitStruct("wave_class" / Nibble, "wave_mode" / Nibble),
    "wave_amount" / Switch(this.b75.wave_class, {9: Int8ub}, default=Int8sb),
    *unsigned("wave_start noise_rate wave_delay"),
    "b80" / BitStruct("mixer_shape" / Nibble, "mixer_source1" / SOURCE),
    "b81" / BitStruct("mixer_scaler" / Nibble, "mixer_source2" / SOURCE),
    *signed("velocity_threshold"),
)
PITCH_TABLE = Struct(
    "keys" / Bitwise(Array(88, Struct("key" / BitsInteger(7), "fine" / BitsInteger(7)))), "rest" / Bytes(12)
)
SD1_PROGRAM = Struct(
    "ahead" / Peek(Struct(Bytes(513), "upper_kind" / Int8ub)),
    "voices" / Array(4, VOICE),
    "upper" / Switch(this.ahead.upper_kind & 15, {0: Array(2, VOICE), 1: PITCH_TABLE}, default=Bytes(166)),
    "name" / Bytes(11),
    "masks" / Array(4, BitStruct("top" / BitsInteger(2), "voices" / BitsInteger(6))),
    "b513" / BitStruct("reserved" / Nibble, "pitch_table" / Nibble),
    *unsigned("glide_time"),
    "b515" / BitStruct("delay_multiplier" / labels(Nibble, "X1 X2 X4 X8"), "bend_range" / Nibble),
    *unsigned("restrike_time timbre"),
    *signed("release"),
    "effect_parameters" / Array(8, Int8ub),
    *unsigned("fx1_mix fx2_mix effect_type"),
)


def scaled(subcon, divisor):
    return ExprAdapter(subcon, lambda stored, _: stored / divisor, lambda shown, _: round(shown * divisor))


def knobs(names):
    plain = {"voice": Int8ub, "pre_delay": Int8ub, "low_cut": Flag, "high_cut": Flag, "r1": Int8ub, "r2": Int8ub}
    return [name / plain.get(name, scaled(Int8ub, 10)) for name in names.split()]


def pedal(names):
    first, others = names.split(" ", 1)
    return Struct(
        first / (Int16ul if first == "time" else scaled(Int16ul, 1000 if first == "speed" else 10)), *knobs(others)
    )


VTX_PROGRAM = Struct(
    "name" / PaddedString(16, "ascii"),
    *knobs("nr_sens"),
    "on"
    / BitStruct("b5" / BitsInteger(3), "reverb" / Flag, "b3" / Flag, "pedal2" / Flag, "pedal1" / Flag, "b0" / Flag),
    "model" / labels(Int8ub, " ".join(f"MODEL{number}" for number in range(20))),
    *knobs("gain treble middle bass volume presence resonance"),
    "bright_cap" / Flag,
    "low_cut" / Flag,
    "mid_boost" / Flag,
    "bias_shift" / labels(Int8ub, "OFF COLD HOT"),
    "amp_class" / labels(Int8ub, "A AB"),
    *unsigned("pedal1_type"),
    "pedal1"
    / Switch(
        this.pedal1_type,
        {0: pedal("sens level attack voice r1 r2"), 1: pedal("speed depth manual mix low_cut high_cut")},
        default=pedal("drive tone level treble middle bass"),
    ),
    *unsigned("pedal2_type"),
    "pedal2"
    / Switch(
        this.pedal2_type,
        {
            0: pedal("speed depth manual low_cut high_cut resonance"),
            4: pedal("speed depth duty shape level r1"),
            **dict.fromkeys((1, 2, 3), pedal("speed resonance manual depth r1 r2")),
        },
        default=pedal("time level feedback tone mod_speed mod_depth"),
    ),
    "reserved" / Bytes(8),
    "reverb_type" / labels(Int8ub, "ROOM SPRING HALL PLATE"),
    *knobs("reverb_mix reverb_time pre_delay low_damp high_damp r1"),
)

SD1_BANK = Array(60, SD1_PROGRAM).compile()
VTX_COMPILED = VTX_PROGRAM.compile()
