# yaml-language-server: $schema=../schema.json
format: 1

records:
  patch:
    doc: Seven blocks of 64 bytes, in the temporary area and in memory alike.
    size: 448
    fields:
      - {at: 0,   name: upper, type: tone}
      - {at: 192, name: lower, type: tone}
      - {at: 384, inline: patch_block}
  patch_block:
    - {at: 0,  name: name, type: name, size: 18}
    - {at: 18, name: key_mode, labels: [WHOLE, DUAL, SPLIT, SEPARATE, WHOLE-S, DUAL-S, SPLIT-US, SPLIT-LS, SEPARATE-S]}
    - {at: 19, name: split_point, range: 0..60, default: 24, display: {notes: C7}}
    - {at: 20, name: portamento_mode, type: tones}
    - {at: 21, name: hold_mode, type: tones}
    - {at: 22, name: upper_key_shift, range: 0..48, shows: -24..24}
    - {at: 23, name: lower_key_shift, range: 0..48, shows: -24..24}
    - {at: 24, name: upper_fine_tune, type: signed_level}
    - {at: 25, name: lower_fine_tune, type: signed_level}
    - {at: 26, name: bender_range, range: 0..12}
    - {at: 27, name: aftertouch_bend_range, range: 0..24, shows: -12..12}
    - {at: 28, name: portamento_time, type: level}
    - {at: 29, name: output_mode, range: 0..3, shows: 1..4}
    - {at: 30, name: reverb_type, type: reverb_type}
    - {at: 31, name: reverb_balance, type: level}
    - {at: 32, name: total_volume, type: level}
    - {at: 33, name: tone_balance, type: level}
    - {at: 34, name: chase_mode, labels: [UL, ULL, ULU]}
    - {at: 35, name: chase_level, type: level}
    - {at: 36, name: chase_time, type: level}
    - {at: 37, name: transmit_channel, range: 1..16, labels: {0: BASIC}}
    - {at: 38, name: separate_channel, range: 1..16, labels: {0: OFF}}
    - {at: 39, name: transmit_program, range: 1..100, labels: {0: OFF}}
    - {at: 40, name: chase_on, type: switch, doc: Only the D-550's manual has this and the next two.}
    - {at: 41, name: main_portamento_on, type: switch}
    - {at: 42, name: separate_portamento_on, type: switch}
    - {at: 43, type: reserved, size: 21, doc: Not always 0.}
  tone:
    doc: Two partials and their common block.
    size: 192
    fields:
      - {at: 0,   name: partial1, type: partial}
      - {at: 64,  name: partial2, type: partial}
      - {at: 128, inline: common_block}
  common_block:
    - {at: 0,  name: name, type: name, size: 10}
    - {at: 10, name: structure, type: structure}
    - {at: 11, name: pitch_envelope, type: pitch_envelope}
    - {at: 22, name: pitch_lfo_depth, type: level}
    - {at: 23, name: pitch_lever, type: level}
    - {at: 24, name: pitch_aftertouch, type: level}
    - {at: 25, name: lfo1, type: first_lfo}
    - {at: 29, name: lfo2, type: lfo}
    - {at: 33, name: lfo3, type: lfo}
    - {at: 37, name: equaliser, type: equaliser}
    - {at: 42, name: chorus, type: chorus}
    - {at: 46, name: partials_on, labels: [NONE, FIRST, SECOND, BOTH], evidence: public, doc: The manual's partial mute.}
    - {at: 47, name: partial_balance, type: level}
    - {at: 48, type: reserved, size: 16}
  pitch_envelope:
    - {name: velocity_range, range: 0..2}
    - {name: time_keyfollow, type: follow}
    - {name: times, range: 0..50, count: 4}
    - {name: levels, type: signed_level, count: 3}
    - {name: sustain_level, type: signed_level}
    - {name: end_level, type: signed_level}
  lfo_start: [{name: waveform, type: lfo_waveform}, {name: rate, type: level}, {name: delay_time, type: level}]
  first_lfo: [{inline: lfo_start}, {name: sync, labels: [OFF, ON, KEY]}]
  lfo: [{inline: lfo_start}, {name: sync, type: switch}]
  equaliser:
    - {name: low_frequency, type: low_frequency}
    - {name: low_gain, type: gain}
    - {name: high_frequency, type: high_frequency}
    - {name: high_q, type: high_q}
    - {name: high_gain, type: gain}
  chorus: [{name: type, type: chorus_type}, {name: rate, type: level}, {name: depth, type: level}, {name: balance, type: level}]

  partial:
    size: 64
    fields:
      - {at: 0,  name: wg, type: wave_generator}
      - {at: 13, name: tvf, type: filter}
      - {at: 35, name: tva, type: amplifier}
      - {at: 54, type: reserved, size: 10}
  wave_generator:
    - {at: 0,  name: coarse, range: 0..72, default: 36, display: {notes: C6}}
    - {at: 1,  name: fine, type: signed_level}
    - {at: 2,  name: keyfollow, type: keyfollow}
    - {at: 3,  name: lfo_mode, labels: [OFF, (+), (-), A&L], members: {(+): PLUS, (-): MINUS}}
    - {at: 4,  name: envelope_mode, labels: [OFF, (+), (-)], members: {(+): PLUS, (-): MINUS}}
    - {at: 5,  name: bend_mode, labels: [OFF, KEYFOLLOW, NORMAL]}
    - {at: 6,  name: waveform, labels: [SQUARE, SAWTOOTH]}
    - {at: 7,  name: pcm_wave, type: pcm_wave}
    - {at: 8,  name: pulse_width, type: level}
    - {at: 9,  name: pw_velocity_range, type: sensitivity}
    - {at: 10, name: pw_lfo_select, type: lfo_select}
    - {at: 11, name: pw_lfo_depth, type: level}
    - {at: 12, name: pw_aftertouch_range, type: sensitivity}
  filter:
    - {at: 0,  name: cutoff, type: level}
    - {at: 1,  name: resonance, range: 0..30}
    - {at: 2,  name: keyfollow, type: keyfollow, only: 0..14}
    - {at: 3,  name: bias_point, type: bias_point}
    - {at: 4,  name: bias_level, type: sensitivity}
    - {at: 5,  name: envelope_depth, type: level}
    - {at: 6,  name: velocity_range, type: level}
    - {at: 7,  name: depth_keyfollow, type: follow}
    - {at: 8,  name: time_keyfollow, type: follow}
    - {at: 9,  name: envelope, type: envelope}
    - {at: 19, inline: modulation}
  amplifier:
    - {at: 0,  name: level, type: level}
    - {at: 1,  name: velocity_range, type: signed_level}
    - {at: 2,  name: bias_point, type: bias_point}
    - {at: 3,  name: bias_level, range: 0..12, shows: -12..0}
    - {at: 4,  name: envelope, type: envelope}
    - {at: 14, name: velocity_follow, type: follow}
    - {at: 15, name: time_keyfollow, type: follow}
    - {at: 16, inline: modulation}
  envelope:
    - {name: times, type: level, count: 5}
    - {name: levels, type: level, count: 3}
    - {name: sustain_level, type: level}
    - {name: end_level, type: end_level}
  modulation: [{name: lfo_select, type: lfo_select}, {name: lfo_depth, type: level}, {name: aftertouch_range, type: sensitivity}]
