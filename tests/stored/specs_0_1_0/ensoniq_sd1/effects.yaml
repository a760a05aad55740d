# yaml-language-server: $schema=../schema.json
# Addresses are [page, slot]. The ranges are stored values, which the display may scale.
format: 1

types:
  effect_type:
    doc: In stored order, which is not the order on the display.
    labels: [LARGE.HALL.REVRB, ROOM.REVERB.1, DYNAMIC.REVERB, 8-VOICE.CHORUS.1, CHORUS+REVERB.1, FLANGER+REVERB.1,
             SMALL.HALL.REVRB, ROOM.REVERB.2, CHORUS+REVERB.2, FLANGER+REVERB.2, DELAY+REVERB.1, DELAY+REVERB.2,
             FLANGE+DLY+REV.1, FLANGE+DLY+REV.2, ROTO-SPKR+DELAY, CONCERT REVERB, WARM CHAMBER, GATED+ROOM.VERBS,
             DIRTY-ROTO+DELAY, DYNAMIC.HALL, 8-VOICE.CHORUS.2, DLY+FLANGE+HALL, DIST+CHORUS+REV, PHASER+REVERB,
             LPF+DIST+CHO+REV, WARM.HALL.REVERB, PLATE.REVERB]
  signed_byte: {range: -128..127}
  effect_mod_source: {range: 0..11, doc: The manual does not name the sources.}
  fx2_mode: {labels: [NORMAL.STEREO.SEND, LEFT.WET/RIGHT.DRY]}
  motor_mode: {labels: [CONTIN, SWITCH, TOGGLE]}

records:
  effect_bytes:
    - {name: parameter1, bits: 8}
    - {name: parameter2, bits: 8}
    - {name: parameter3, bits: 8}
    - {name: parameter4, bits: 8}
    - {name: parameter5, bits: 8}
    - {name: parameter6, bits: 8}
    - {name: parameter7, bits: 8}
    - {name: parameter8, bits: 8}
  effect:
    doc: >-
      The effect of a program or of the tracks. Which of the eight bytes holds which parameter is unknown, so the named
      parameters have no field.
    size: 11
    fields:
      - {at: 0,  inline: effect_bytes}
      - {at: 8,  name: fx1_mix, type: level, parameter: [29, 4]}
      - {at: 9,  name: fx2_mix, type: level, parameter: [29, 5]}
      - {at: 10, name: type, type: effect_type, parameter: [29, 0|1], resets: true}
    parameters:
      - doc: Hall Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [LARGE.HALL.REVRB, ROOM.REVERB.1, SMALL.HALL.REVRB, ROOM.REVERB.2]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: pre_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: early_reflection, type: level, parameter: [30, 4|5]}
          - {name: fx2_mode, type: fx2_mode, parameter: [31, 1|2]}
          - {name: high_frequency_damping, type: time, parameter: [31, 4|5]}
      - doc: Dynamic Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [DYNAMIC.REVERB, DYNAMIC.HALL]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: decay_mod_amount, type: signed_byte, parameter: [30, 0|1]}
          - {name: pre_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: decay_mod_source, type: effect_mod_source, parameter: [30, 3]}
          - {name: early_reflection, type: level, parameter: [30, 4|5]}
          - {name: fx2_mode, type: fx2_mode, parameter: [31, 1|2]}
          - {name: high_frequency_damping, type: time, parameter: [31, 4|5]}
      - doc: Multi-Voice Chorus. FX1 and FX2 mix are both chorus.
        when: {type: [8-VOICE.CHORUS.1, 8-VOICE.CHORUS.2]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: chorus_rate, type: time, parameter: [30, 0]}
          - {name: chorus_depth, type: level, parameter: [30, 1]}
          - {name: chorus_delay_time, range: 0..100, parameter: [30, 2]}
          - {name: chorus_feedback, type: signed_byte, parameter: [30, 3]}
          - {name: fx2_mode, type: fx2_mode, parameter: [31, 1|2]}
      - doc: Chorus and Reverb. FX1 mix is chorus to reverb, and FX2 mix is reverb.
        when: {type: [CHORUS+REVERB.1, CHORUS+REVERB.2]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: chorus_rate, type: time, parameter: [30, 0]}
          - {name: chorus_depth, type: level, parameter: [30, 1]}
          - {name: chorus_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: chorus_rate_mod_amount, type: signed_byte, parameter: [30, 3]}
          - {name: chorus_depth_mod_amount, type: signed_byte, parameter: [30, 4]}
          - {name: chorus_mix, type: level, parameter: [30, 5]}
          - {name: lfo_waveshape, range: 0..1, parameter: [31, 0|1]}
          - {name: chorus_mod_source, type: effect_mod_source, parameter: [31, 2]}
          - {name: high_frequency_cut, type: switch, parameter: [31, 4|5]}
      - doc: Chorus and Reverb with Distortion. FX1 mix is chorus to reverb, and FX2 mix is reverb.
        when: {type: [DIST+CHORUS+REV]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: chorus_rate, type: time, parameter: [30, 0]}
          - {name: chorus_depth, type: level, parameter: [30, 1]}
          - {name: chorus_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: chorus_rate_mod_amount, type: signed_byte, parameter: [30, 3]}
          - {name: chorus_depth_mod_amount, type: signed_byte, parameter: [30, 4]}
          - {name: chorus_mix, type: level, parameter: [30, 5]}
          - {name: chorus_mod_source, type: effect_mod_source, parameter: [31, 2]}
          - {name: overdrive_output_level, range: 0..15, parameter: [31, 3], doc: Shown as 16 values from 00 to 99.}
          - {name: high_frequency_cut, type: switch, parameter: [31, 4|5]}
      - doc: Flanger and Reverb. FX1 mix is flanger to reverb, and FX2 mix is reverb.
        when: {type: [FLANGER+REVERB.1, FLANGER+REVERB.2]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: flanger_rate, type: time, parameter: [30, 0]}
          - {name: flanger_minimum, type: level, parameter: [30, 1]}
          - {name: flanger_maximum, type: level, parameter: [30, 2]}
          - {name: flanger_rate_mod_source, type: effect_mod_source, parameter: [30, 3]}
          - {name: flanger_minimum_mod_amount, type: signed_byte, parameter: [30, 4]}
          - {name: flanger_maximum_mod_amount, type: signed_byte, parameter: [30, 5]}
          - {name: flanger_mix_level, range: 0..15, parameter: [31, 0]}
          - {name: flanger_feedback, type: signed_byte, parameter: [31, 2]}
          - {name: high_frequency_cut, type: switch, parameter: [31, 4|5]}
      - doc: Delay and Reverb. FX1 mix is delay to reverb, and FX2 mix is reverb.
        when: {type: [DELAY+REVERB.1, DELAY+REVERB.2]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: delay_time, range: 0..250, parameter: [30, 0]}
          - {name: delay_regeneration, type: signed_byte, parameter: [30, 1]}
          - {name: delay_time_mod_amount, type: signed_byte, parameter: [30, 3]}
          - {name: delay_regeneration_mod_amount, type: signed_byte, parameter: [30, 4]}
          - {name: delay_mix, type: level, parameter: [30, 5]}
          - {name: delay_mod_source, type: effect_mod_source, parameter: [31, 2]}
          - {name: high_frequency_cut, type: switch, parameter: [31, 4|5]}
      - doc: Flanger, Delay, and Reverb. FX1 mix is flanger and delay to reverb, and FX2 mix is reverb.
        when: {type: [FLANGE+DLY+REV.1, FLANGE+DLY+REV.2, DLY+FLANGE+HALL]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: flanger_rate, type: time, parameter: [30, 0]}
          - {name: flanger_minimum, type: level, parameter: [30, 1]}
          - {name: flanger_maximum, type: level, parameter: [30, 2]}
          - {name: flanger_feedback, type: signed_byte, parameter: [30, 3]}
          - {name: delay_time, range: 0..200, parameter: [31, 0]}
          - {name: delay_regeneration, type: signed_byte, parameter: [31, 1]}
          - {name: delay_mix, type: level, parameter: [31, 2]}
          - {name: high_frequency_cut, type: switch, parameter: [31, 4|5]}
      - doc: Rotary Speaker Simulator. FX1 mix is rotating speaker to delay, and FX2 mix is delay.
        when: {type: [ROTO-SPKR+DELAY]}
        parameters:
          - {name: delay_time, range: 0..250, parameter: [29, 2]}
          - {name: rotor_speed_low, type: time, parameter: [30, 0]}
          - {name: rotor_speed_high, type: time, parameter: [30, 1]}
          - {name: lo_rotor, type: switch, parameter: [30, 2]}
          - {name: rotor_speed_mod_source, type: effect_mod_source, parameter: [30, 3|4]}
          - {name: motor_mode, type: motor_mode, parameter: [30, 5]}
          - {name: feedback_lag, range: 0..100, parameter: [31, 0]}
          - {name: delay_repeats, type: signed_byte, parameter: [31, 2]}
          - {name: feedback_lag_amount, type: signed_byte, parameter: [31, 3]}
          - {name: stereo_width, type: level, parameter: [31, 4|5]}
      - doc: Hall and Room Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [CONCERT REVERB, WARM CHAMBER]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: diffusion, type: level, parameter: [30, 1]}
          - {name: pre_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: early_reflection_level, type: level, parameter: [30, 3|4]}
          - {name: early_reflection_time, range: 0..200, parameter: [30, 5]}
          - {name: fx2_mode, type: fx2_mode, parameter: [31, 1|2]}
          - {name: low_frequency_decay, type: signed_byte, parameter: [31, 3]}
          - {name: high_frequency_damping, type: time, parameter: [31, 4|5]}
      - doc: Gated and Room Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [GATED+ROOM.VERBS]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: gate_time, range: 0..200, parameter: [30, 0]}
          - {name: slope, range: 0..100, parameter: [30, 1]}
          - {name: threshold, type: level, parameter: [30, 2]}
          - {name: first_pre_delay_time, range: 0..200, parameter: [30, 3|4]}
          - {name: release_time, range: 0..200, parameter: [30, 5]}
          - {name: second_pre_delay_time, range: 0..250, parameter: [31, 1|2]}
          - {name: high_frequency_damping, type: time, parameter: [31, 4|5]}
      - doc: Rotary Speaker Simulator with Distortion. FX1 mix is rotating speaker to delay, and FX2 mix is delay.
        when: {type: [DIRTY-ROTO+DELAY]}
        parameters:
          - {name: delay_time, range: 0..250, parameter: [29, 2]}
          - {name: rotor_speed_low, type: time, parameter: [30, 0]}
          - {name: rotor_speed_high, type: time, parameter: [30, 1]}
          - {name: overdrive, range: 0..15, parameter: [30, 2]}
          - {name: rotor_speed_mod_source, type: effect_mod_source, parameter: [30, 3|4]}
          - {name: motor_mode, type: motor_mode, parameter: [30, 5]}
          - {name: feedback_lag, range: 0..100, parameter: [31, 0]}
          - {name: delay_repeats, type: signed_byte, parameter: [31, 2]}
          - {name: feedback_lag_amount, type: signed_byte, parameter: [31, 3]}
          - {name: low_rotor_volume, range: 0..15, parameter: [31, 4|5]}
      - doc: Phaser and Reverb. FX1 mix is phaser to reverb, and FX2 mix is reverb.
        when: {type: [PHASER+REVERB]}
        parameters:
          - {name: decay_time, type: level, parameter: [29, 2]}
          - {name: phaser_rate, type: time, parameter: [30, 0]}
          - {name: phaser_depth, type: level, parameter: [30, 1]}
          - {name: phaser_center_frequency, type: level, parameter: [30, 2]}
          - {name: feedback_amount, type: signed_byte, parameter: [30, 5]}
          - {name: reverb_detune_amount, type: level, parameter: [31, 2]}
          - {name: high_frequency_bandwidth, type: level, parameter: [31, 3|4]}
          - {name: high_frequency_damping, type: time, parameter: [31, 5]}
      - doc: Filter, Distortion, Chorus and Reverb. FX1 mix is distortion and chorus to reverb, and FX2 mix is reverb.
        when: {type: [LPF+DIST+CHO+REV]}
        parameters:
          - {name: decay_time, type: level, parameter: [29, 2]}
          - {name: filter_resonance, range: 0..15, parameter: [30, 0|1]}
          - {name: distortion_amount, type: level, parameter: [30, 2]}
          - {name: filter_cutoff, type: level, parameter: [30, 3]}
          - {name: filter_cutoff_mod_source, type: effect_mod_source, parameter: [30, 4]}
          - {name: filter_cutoff_mod_amount, type: signed_byte, parameter: [30, 5]}
          - {name: chorus_rate, range: 0..15, parameter: [31, 0]}
          - {name: distortion_to_chorus_mix, type: level, parameter: [31, 1|2]}
          - {name: chorus_depth, type: level, parameter: [31, 3]}
          - {name: high_frequency_bandwidth, range: 0..15, parameter: [31, 4|5]}
      - doc: Detuned Hall Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [WARM.HALL.REVERB]}
        parameters:
          - {name: decay_time, type: time, parameter: [29, 2]}
          - {name: diffusion, type: level, parameter: [30, 0|1]}
          - {name: pre_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: low_frequency_decay, type: signed_byte, parameter: [31, 0|1]}
          - {name: reverb_detune_amount, type: level, parameter: [31, 2]}
          - {name: high_frequency_bandwidth, type: level, parameter: [31, 3|4]}
          - {name: high_frequency_damping, type: time, parameter: [31, 5]}
      - doc: Plate Reverb. FX1 and FX2 mix are both reverb.
        when: {type: [PLATE.REVERB]}
        parameters:
          - {name: decay_time, type: level, parameter: [29, 2]}
          - {name: diffusion, type: level, parameter: [30, 0|1]}
          - {name: pre_delay_time, range: 0..250, parameter: [30, 2]}
          - {name: high_frequency_bandwidth, type: level, parameter: [31, 3|4]}
          - {name: high_frequency_damping, type: time, parameter: [31, 5]}
