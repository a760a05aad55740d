# yaml-language-server: $schema=../schema.json
format: 1

types:
  received: {type: switch, default: on}
  pan: {range: 1..127, shows: -63..63, labels: {0: RANDOM}, default: 0}
  key: {range: 0..127, display: {notes: C4}}
  modifier: {type: centred, doc: The SC-55 takes only -50 to 50.}

records:
  part:
    - {address: 00, name: tone, type: tone_number, together: true}
    - {address: 02, name: rx_channel, range: 0..15, shows: 1..16, labels: {0x10: OFF}, default: 1, doc: A reset gives each part its own number.}
    - {address: 03, name: rx, type: receive_switches}
    - {address: 13, name: mono_poly, labels: [Mono, Poly], default: Poly}
    - {address: 14, name: assign_mode, labels: [Single, Limited-Multi, Full-Multi], default: Limited-Multi,
       doc: Part 10 starts with Single with the SC-55's sounds.}
    - {address: 15, name: rhythm, labels: [Off, Map 1, Map 2], doc: Part 10 starts with Map 1.}
    - {address: 16, name: key_shift, type: semitones}
    - {address: 17, name: pitch_offset, range: 0x08..0xF8, shows: -12.0..12.0, unit: Hz, transport: nybbles}
    - {address: 19, name: level, default: 100}
    - {address: 1A, name: velocity_depth, default: 64}
    - {address: 1B, name: velocity_offset, default: 64}
    - {address: 1C, name: pan, type: pan}
    - {address: 1D, name: lowest_key, type: key}
    - {address: 1E, name: highest_key, type: key, default: 127}
    - {address: 1F, name: cc1_number, range: 0..95, default: 16}
    - {address: 20, name: cc2_number, range: 0..95, default: 17}
    - {address: 21, name: chorus_send}
    - {address: 22, name: reverb_send, default: 40}
    - {address: 23, name: rx_bank_select, type: received, evidence: public, doc: From the SC-55mkII on. GM On turns it off.}
    - {address: 24, name: rx_bank_select_lsb, type: received, doc: SC-88.}
    - {address: 2A, name: fine_tune, range: 0..16383, shows: -8192..8191, size: 2, order: high_first, doc: SC-88. 8192 steps are 100 cents.}
    - {address: 2C, name: delay_send, doc: SC-88.}
    - {address: 30, name: vibrato_rate, type: modifier}
    - {address: 31, name: vibrato_depth, type: modifier}
    - {address: 32, name: cutoff, type: modifier}
    - {address: 33, name: resonance, type: modifier}
    - {address: 34, name: attack, type: modifier}
    - {address: 35, name: decay, type: modifier}
    - {address: 36, name: release, type: modifier}
    - {address: 37, name: vibrato_delay, type: modifier}
    - {address: 40, name: scale_tuning, type: centred, unit: cents, count: 12, together: true, doc: C to B.}
    - {address: 10 00, name: modulation, type: modulation_control}
    - {address: 10 10, name: bend, type: bend_control}
    - {address: 10 20, name: channel_pressure, type: control}
    - {address: 10 30, name: poly_pressure, type: control}
    - {address: 10 40, name: cc1, type: control, evidence: public}
    - {address: 10 50, name: cc2, type: control, evidence: public}
    - {address: 30 20, name: equaliser_on, type: received, doc: SC-88.}
  tone_number: [{name: bank, doc: Controller 0.}, {name: program, range: 0..127, shows: 1..128}]
  receive_switches:
    size: 16
    fields:
      - {name: pitch_bend, type: received}
      - {name: channel_pressure, type: received}
      - {name: program_change, type: received}
      - {name: control_change, type: received}
      - {name: poly_pressure, type: received}
      - {name: notes, type: received}
      - {name: rpn, type: received}
      - {name: nrpn, type: switch, doc: "A GS reset turns it on, and GM On off."}
      - {name: modulation, type: received}
      - {name: volume, type: received}
      - {name: pan, type: received}
      - {name: expression, type: received}
      - {name: hold1, type: received}
      - {name: portamento, type: received}
      - {name: sostenuto, type: received}
      - {name: soft, type: received}

  control:
    doc: What a controller does at its highest.
    size: 11
    fields: [{name: pitch, type: semitones}, {inline: control_middle}, {name: lfo1_pitch_depth, doc: 0 to 600 cents.}, {inline: control_end}]
  modulation_control:
    - {name: pitch, type: semitones}
    - {inline: control_middle}
    - {name: lfo1_pitch_depth, default: 10, doc: 0 to 600 cents.}
    - {inline: control_end}
  bend_control:
    - {name: pitch, type: semitones, only: 0x40..0x58, default: 2, doc: The bend range.}
    - {inline: control_middle}
    - {name: lfo1_pitch_depth, doc: 0 to 600 cents.}
    - {inline: control_end}
  control_middle:
    - {name: cutoff, type: centred, doc: -9600 to 9600 cents.}
    - {name: amplitude, type: centred, doc: -100 to 100 %.}
    - {name: lfo1_rate, type: centred, doc: -10 to 10 Hz.}
  control_end:
    - {name: lfo1_tvf_depth, doc: 0 to 2400 cents.}
    - {name: lfo1_tva_depth, doc: 0 to 100 %.}
    - {name: lfo2_rate, type: centred, doc: -10 to 10 Hz.}
    - {name: lfo2_pitch_depth, doc: 0 to 600 cents.}
    - {name: lfo2_tvf_depth, doc: 0 to 2400 cents.}
    - {name: lfo2_tva_depth, doc: 0 to 100 %.}

  drum_map:
    doc: Each list has an entry for each note number. The manual gives no defaults.
    fields:
      - {address: 00 00, name: name, type: text, size: 12, characters: 0x20..0x7F}
      - {address: 01 00, name: play_note, count: 128, doc: The coarse pitch.}
      - {address: 02 00, name: level, count: 128}
      - {address: 03 00, name: assign_group, count: 128, doc: 0 is none.}
      - {address: 04 00, name: pan, type: pan, count: 128}
      - {address: 05 00, name: reverb_send, count: 128, doc: 0.0 to 1.0 times the part's.}
      - {address: 06 00, name: chorus_send, count: 128, doc: 0.0 to 1.0 times the part's.}
      - {address: 07 00, name: rx_note_off, type: switch, count: 128}
      - {address: 08 00, name: rx_note_on, type: switch, count: 128}
      - {address: 09 00, name: delay_send, count: 128, doc: SC-88. 0.0 to 1.0 times the part's.}
