# The unpacked payload of an SD-1 bank in Kaitai Struct, with every field.
meta: {id: sd1_bank, endian: be, bit-endian: be}
seq:
  - {id: programs, type: program, size: 530, repeat: expr, repeat-expr: 60}
types:
  program:
    instances:
      upper_kind: {pos: 513, type: u1}
    seq:
      - {id: voices, type: voice, repeat: expr, repeat-expr: 4}
      - {id: upper, size: 166, type: {switch-on: upper_kind & 15, cases: {0: upper_voices, 1: pitch_keys}}}
      - {id: name, type: str, size: 11, encoding: ASCII}
      - {id: masks, type: mask, repeat: expr, repeat-expr: 4}
      - {id: reserved, type: b4}
      - {id: pitch_table, type: b4}
      - {id: glide_time, type: u1}
      - {id: delay_multiplier, type: b4}
      - {id: bend_range, type: b4}
      - {id: restrike_time, type: u1}
      - {id: timbre, type: u1}
      - {id: release, type: s1}
      - {id: effect_parameters, type: u1, repeat: expr, repeat-expr: 8}
      - {id: fx1_mix, type: u1}
      - {id: fx2_mix, type: u1}
      - {id: effect_type, type: u1}
  mask:
    seq: [{id: top, type: b2}, {id: voices, type: b6}]
  upper_voices:
    seq: [{id: voices, type: voice, repeat: expr, repeat-expr: 2}]
  pitch_keys:
    seq: [{id: keys, type: key_tuning, repeat: expr, repeat-expr: 88}]
  key_tuning:
    seq: [{id: key, type: b7}, {id: fine, type: b7}]
  envelope:
    seq:
      - {id: reserved, type: b1}
      - {id: initial_level, type: b7}
      - {id: attack_time, type: u1}
      - {id: peak_level, type: u1}
      - {id: decay1_time, type: u1}
      - {id: breakpoint1, type: u1}
      - {id: decay2_time, type: u1}
      - {id: breakpoint2, type: u1}
      - {id: decay3_time, type: u1}
      - {id: sustain_level, type: u1}
      - {id: release_time, type: s1}
      - {id: level_velocity, type: u1}
      - {id: attack_velocity, type: u1}
      - {id: keyboard_tracking, type: s1}
      - {id: mode, type: b4, enum: envelope_mode}
      - {id: velocity_curve, type: b4}
  voice:
    seq:
      - {id: env1, type: envelope}
      - {id: env2, type: envelope}
      - {id: env3, type: envelope}
      - {id: transpose, type: s1}
      - {id: fine_tune, type: s1}
      - {id: pitch_table, type: u1, enum: voice_pitch_table}
      - {id: pitch_env1_amount, type: s1}
      - {id: pitch_lfo_amount, type: s1}
      - {id: glide_mode, type: b4, enum: glide_mode}
      - {id: pitch_mod_source, type: b4, enum: mod_source}
      - {id: pitch_mod_amount, type: s1}
      - {id: filter1_cutoff, type: u1}
      - {id: filter1_keyboard_amount, type: s1}
      - {id: filter1_env2_amount, type: s1}
      - {id: filter2_type, type: b4, enum: filter_type}
      - {id: filter1_mod_source, type: b4, enum: mod_source}
      - {id: filter1_mod_amount, type: s1}
      - {id: filter2_cutoff, type: u1}
      - {id: filter2_keyboard_amount, type: s1}
      - {id: filter2_env2_amount, type: s1}
      - {id: filter2_mod_source, type: u1, enum: mod_source}
      - {id: filter2_mod_amount, type: s1}
      - {id: keyboard_scaling, type: s1}
      - {id: scaling_low_key, type: u1}
      - {id: scaling_high_key, type: u1}
      - {id: pre_gain, type: b1}
      - {id: volume, type: b7}
      - {id: pan_mod_source, type: b4, enum: mod_source}
      - {id: volume_mod_source, type: b4, enum: mod_source}
      - {id: volume_mod_amount, type: s1}
      - {id: pan, type: u1}
      - {id: pan_mod_amount, type: s1}
      - {id: priority, type: b4, enum: priority}
      - {id: destination, type: b4, enum: destination}
      - {id: lfo_shape, type: b4, enum: lfo_shape}
      - {id: lfo_depth_mod_source, type: b4, enum: mod_source}
      - {id: lfo_depth, type: u1}
      - {id: lfo_restart, type: b4}
      - {id: lfo_rate_mod_source, type: b4, enum: mod_source}
      - {id: lfo_rate_mod_amount, type: s1}
      - {id: lfo_rate, type: u1}
      - {id: lfo_delay, type: u1}
      - {id: wave_number, type: u1}
      - {id: wave_class, type: b4}
      - {id: wave_mode, type: b4}
      - {id: wave_amount, type: {switch-on: wave_class, cases: {9: u1, _: s1}}}
      - {id: wave_start, type: u1}
      - {id: noise_rate, type: u1}
      - {id: wave_delay, type: u1}
      - {id: mixer_shape, type: b4}
      - {id: mixer_source1, type: b4, enum: mod_source}
      - {id: mixer_scaler, type: b4}
      - {id: mixer_source2, type: b4, enum: mod_source}
      - {id: velocity_threshold, type: s1}
enums:
  mod_source: {0: lfo, 1: env1, 2: env2, 3: noise, 4: mixer, 5: velocity, 6: keyboard, 7: timbre, 8: pedal, 9: pitch, 10: external, 11: pr_vel, 12: wl_pr, 13: wheel, 14: pressure, 15: none}
  envelope_mode: {0: normal, 1: finish, 2: repeat}
  voice_pitch_table: {0: system, 1: all_c4, 2: custom}
  glide_mode: {0: none, 1: pedal, 2: mono, 3: legato, 4: trigger, 5: minimod}
  filter_type: {0: hp2, 1: hp1, 2: lp2, 3: lp1}
  priority: {0: lo, 1: med, 2: hi}
  destination: {0: dry, 1: fx1, 2: fx2, 3: aux}
  lfo_shape: {0: triangle, 1: sine, 2: sine_tri, 3: pos_sin, 4: pos_tri, 5: sawtooth, 6: square}
