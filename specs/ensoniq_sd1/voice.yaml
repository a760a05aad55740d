# yaml-language-server: $schema=../schema.json
# Addresses are [page, slot]. 3|4 reads either and sends the last.
format: 1

types:
  level: {range: 0..127}
  time: {range: 0..99}
  amount: {range: -127..127}
  key: {range: 21..108, display: {notes: C4}}
  midi_note: {display: {range: 0..127, notes: C4}}
  mod_source:
    evidence: public
    doc: Neither edition of the manual numbers the sources. This is the list of a public editor.
    labels: [LFO, ENV1, ENV2, NOISE, MIXER, VELOCITY, KEYBOARD, TIMBRE, PEDAL, PITCH WHEEL, EXTERNAL CONTROLLER,
             PRESSURE+VELOCITY, WHEEL+PRESSURE, WHEEL, PRESSURE, OFF]
  envelope_mode: {labels: [NORMAL, FINISH, REPEAT]}
  voice_pitch_table: {labels: [SYSTEM, ALL-C4, CUSTOM]}
  glide_mode: {labels: [NONE, PEDAL, MONO, LEGATO, TRIGGER, MINIMOD], evidence: observed}
  filter1_type: {labels: [LO-PASS/2, LO-PASS/3]}
  filter2_type: {labels: [HI-PASS/2, HI-PASS/1, LO-PASS/2, LO-PASS/1]}
  priority: {labels: [LO, MED, HI]}
  destination: {labels: [DRY, FX1, FX2, AUX]}
  direction: {labels: [FORWARD, REVERSE]}
  lfo_shape:
    labels: [TRIANGLE, SINE, SINE/TRI, POS/SIN, POS/TRI, SAWTOOTH, SQUARE]
    evidence: public
    doc: The manual leaves out POS/TRI.
    was: {revision: 1, range: 0..6, labels: [TRIANGLE, SINE, SINE/TRI, POS/SIN, SAWTOOTH, SQUARE]}
  velocity_curve:
    range: 0..9
    evidence: public
    display:
      names: [QUICKRISE, CONVEX-1, CONVEX-2, CONVEX-3, LINEAR, CONCAVE-1, CONCAVE-2, CONCAVE-3, CONCAVE-4, LATERISE]
  mixer_shape:
    range: 0..15
    evidence: public
    display:
      names: [QUICKRISE, CONVEX-1, CONVEX-2, CONVEX-3, LINEAR, CONCAVE-1, CONCAVE-2, CONCAVE-3, CONCAVE-4, LATERISE,
              QUANT-32, QUANT-16, QUANT-08, QUANT-04, QUANT-02, SMOOTHER]
  mixer_scaler:
    range: 0..15
    evidence: public
    display: {names: [x0.1, x0.2, x0.3, x0.4, x0.5, x0.6, x0.7, x0.8, x0.9, x1.0, x1.5, x2.0, x3.0, x4.0, x6.0, x8.0]}

records:
  envelope:
    doc: One envelope. Its three pages start at 20 for env1, 23 for env2 and 26 for env3.
    size: 14
    fields:
      - was: [{name: initial_level, type: level}]
      - {at: 0,  bits: 1, type: reserved, evidence: observed, doc: Set in 17% of the factory's env1s. Its meaning is unknown.}
      - {at: 0,  bits: 7, name: initial_level, type: level, parameter: [0, 1]}
      - {at: 1,  name: attack_time, type: time, parameter: [1, 1]}
      - {at: 2,  name: peak_level, type: level, parameter: [0, 2]}
      - {at: 3,  name: decay1_time, type: time, parameter: [1, 2]}
      - {at: 4,  name: breakpoint1, type: level, parameter: [0, 3]}
      - {at: 5,  name: decay2_time, type: time, parameter: [1, 3]}
      - {at: 6,  name: breakpoint2, type: level, parameter: [0, 4]}
      - {at: 7,  name: decay3_time, type: time, parameter: [1, 4]}
      - {at: 8,  name: sustain_level, type: level, parameter: [0, 5]}
      - {at: 9,  name: release_time, range: -100..99, parameter: [1, 5]}
      - {at: 10, name: level_velocity, type: level, parameter: [2, 4]}
      - {at: 11, name: attack_velocity, type: level, parameter: [2, 5]}
      - {at: 12, name: keyboard_tracking, type: amount, parameter: [2, 0]}
      - {at: 13, bits: 4, name: mode, type: envelope_mode, parameter: [2, 3]}
      - {at: 13, bits: 4, name: velocity_curve, type: velocity_curve, parameter: [2, 1|2]}
  voice:
    doc: One of a program's six voices. The manual pairs pages with bytes only for the wave; the rest are paired by name.
    size: 83
    panels: [wave, pitch, filter1, filter2, volume, pan, scaling, lfo, mixer]
    fields:
      - {at: 0,  name: env1, title: Envelope 1, type: envelope, parameter: [20, 0]}
      - {at: 14, name: env2, title: Envelope 2, type: envelope, parameter: [23, 0]}
      - {at: 28, name: env3, title: Envelope 3, type: envelope, parameter: [26, 0]}
      - {at: 42, name: transpose, range: -60..60, unit: semitones, evidence: inferred, doc: The root key; 12 x octave + semitone.}
      - {at: 43, name: fine_tune, type: amount, parameter: [11, 2]}
      - {at: 44, name: pitch_table, type: voice_pitch_table, parameter: [11, 3|4]}
      - {at: 45, name: pitch_env1_amount, type: amount, parameter: [12, 4]}
      - {at: 46, name: pitch_lfo_amount, type: amount, parameter: [12, 5]}
      - {at: 47, bits: 4, name: glide_mode, type: glide_mode, parameter: [12, 3]}
      - {at: 47, bits: 4, name: pitch_mod_source, type: mod_source, parameter: [12, 1]}
      - {at: 48, name: pitch_mod_amount, range: -99..99, parameter: [12, 2]}
      - {at: 49, name: filter1_cutoff, type: level, parameter: [13, 1]}
      - {at: 50, name: filter1_keyboard_amount, type: amount, parameter: [13, 2]}
      - {at: 51, name: filter1_env2_amount, type: amount, parameter: [13, 5]}
      - {at: 52, bits: 4, name: filter2_type, type: filter2_type, parameter: [14, 0], evidence: public,
         doc: The filter mode. Filter 1 takes the poles that are left.}
      - {at: 52, bits: 4, name: filter1_mod_source, type: mod_source, parameter: [13, 3]}
      - {at: 53, name: filter1_mod_amount, type: amount, parameter: [13, 4]}
      - {at: 54, name: filter2_cutoff, type: level, parameter: [14, 1]}
      - {at: 55, name: filter2_keyboard_amount, type: amount, parameter: [14, 2]}
      - {at: 56, name: filter2_env2_amount, type: amount, parameter: [14, 5]}
      - {at: 57, name: filter2_mod_source, type: mod_source, parameter: [14, 3]}
      - {at: 58, name: filter2_mod_amount, type: amount, parameter: [14, 4]}
      - {at: 59, name: keyboard_scaling, range: -128..127, labels: {-128: ZONE}, parameter: [15, 3], doc: The volume fade shape.}
      - {at: 60, name: scaling_low_key, type: key}
      - {at: 61, name: scaling_high_key, type: key, default: 108, doc: Can be below the low key.}
      - {at: 62, bits: 1, name: pre_gain, type: switch, parameter: [17, 0]}
      - {at: 62, bits: 7, name: volume, type: level, parameter: [15, 0]}
      - {at: 63, bits: 4, name: pan_mod_source, type: mod_source, parameter: [16, 4]}
      - {at: 63, bits: 4, name: volume_mod_source, type: mod_source, parameter: [15, 1]}
      - {at: 64, name: volume_mod_amount, type: amount, parameter: [15, 2]}
      - {at: 65, name: pan, type: level, parameter: [16, 3]}
      - {at: 66, name: pan_mod_amount, type: amount, parameter: [16, 5]}
      - {at: 67, bits: 4, name: priority, type: priority, parameter: [17, 1|2]}
      - {at: 67, bits: 4, name: destination, type: destination, parameter: [16, 1|2]}
      - {at: 68, bits: 4, name: lfo_shape, type: lfo_shape, parameter: [19, 0|1]}
      - {at: 68, bits: 4, name: lfo_depth_mod_source, type: mod_source, parameter: [18, 4]}
      - {at: 69, name: lfo_depth, type: level, parameter: [18, 3]}
      - {at: 70, bits: 4, name: lfo_restart, type: switch, parameter: [19, 2]}
      - {at: 70, bits: 4, name: lfo_rate_mod_source, type: mod_source, parameter: [18, 1]}
      - {at: 71, name: lfo_rate_mod_amount, type: amount, parameter: [18, 2]}
      - {at: 72, name: lfo_rate, type: time, parameter: [18, 0]}
      - {at: 73, name: lfo_delay, type: time, parameter: [18, 5]}
      - at: 74
        name: wave_number
        title: Wave
        type: wave_number
        parameter: [wave, 0]
        doc: The VFX-SD has 0 to 140 and version II 0 to 147.
        expected:
          by: wave
          cases: {STRINGS: 0..14, BRASS: 15..22, BASS: 23..28, BREATH: 29..33, TUNED PERCUSSION: 34..46,
                  PERCUSSION: 47..62, TRANSWAVE: 63..79, WAVEFORM: 80..102, INHARMONIC: 103..107, MULTI-WAVE: 108,
                  10: 109..125, 11: 126..140, 12: 141..149, 13: 150..160, 14: 161..166, DRUM MAP: 167}
      - {at: 75, bits: 4, selects: wave, parameter: [wave, 1], doc: The VFX-SD has 0 to 11 and version II 0 to 12.}
      - {at: 75, name: wave, type: wave}
      - {at: 78, name: noise_rate, type: level, parameter: [19, 3|4|5]}
      - {at: 79, name: wave_delay, range: 0..251, labels: {251: KEY UP}, parameter: [wave, 2]}
      - {at: 80, bits: 4, name: mixer_shape, type: mixer_shape, parameter: [6, 5]}
      - {at: 80, bits: 4, name: mixer_source1, type: mod_source, parameter: [6, 1]}
      - {at: 81, bits: 4, name: mixer_scaler, type: mixer_scaler, parameter: [6, 3|4]}
      - {at: 81, bits: 4, name: mixer_source2, type: mod_source, parameter: [6, 2]}
      - {at: 82, name: velocity_threshold, type: amount, parameter: [17, 4|5], doc: Positive is at least; negative is at most.}
    parameters:
      - {name: octave, range: -4..4, parameter: [11, 0], part_of: transpose, weight: 12}
      - {name: semitone, range: -12..12, parameter: [11, 1], part_of: transpose}
      - {name: filter1_type, type: filter1_type, parameter: [13, 0], doc: LO-PASS/2 goes with a filter 2 of two poles.}
      - {name: scaling_key_range, bits: 16, parameter: [15, 4|5],
         doc: Both keys (21 to 108) in one word. Which byte is the low key is unknown.}
