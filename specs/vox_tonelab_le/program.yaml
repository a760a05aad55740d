# yaml-language-server: $schema=../schema.json
format: 1

types:
  dial: {range: 0..90, shows: 1.0..10.0}
  word: {size: 2, order: high_first}
  speed:
    unit: Hz
    table:
      - {range: 0x00..0x09, shows: 0.100..0.145}
      - {range: 0x0A..0x18, shows: 0.15..0.29}
      - {range: 0x19..0x27, shows: 0.30..0.58}
      - {range: 0x28..0x31, shows: 0.60..0.96}
      - {range: 0x32..0x3B, shows: 1.00..1.45}
      - {range: 0x3C..0x4A, shows: 1.5..2.9}
      - {range: 0x4B..0x59, shows: 3.0..5.8}
      - {range: 0x5A..0x64, shows: 6.0..10.0}
  chain:
    labels: [M-D-R, M-R-D, D-M-R, D-R-M, R-M-D, R-D-M]
    evidence: public
    doc: The order of modulation, delay and reverb. The manual gives the first and the last.
  amp_model:
    labels: [AC15, AC15TB, AC30, AC30TB, UK BLUES, UK 68P, UK '80S, UK '90S, UK MODERN, US MODERN, US HIGAIN, BOUTIQUE OD,
             BOUTIQUE CL, BLACK 2x12, TWEED 1x12, TWEED 4x10]
  cabinet:
    labels: [TWEED 1x8, TWEED 1x12, TWEED 4x10, BLACK 2x10, BLACK 2x12, VOX AC15, VOX AC30, VOX AD120VTX, UK H30 4x12,
             UK T75 4x12, US V30 4x12]
  expression_target:
    labels: {0x00: OFF, 0x01: VOLUME, 0x18: D/INPUT, 0x20: R/INPUT}
    doc: The targets that always exist. The others stand on their fields, and depend on the effect types.
  control_target:
    labels: [I/OnOFF, P/OnOFF, A/OnOFF, AC/OnOFF, C/OnOFF, M/OnOFF, D/OnOFF, R/OnOFF, MOD TAP, DLY TAP, FLN TRIG, ROT SPD,
             HOLD DLY]
    doc: The first eight switch insert, pedal, amp, amp and cabinet, cabinet, modulation, delay and reverb.
  tap_factor: {labels: [1/6, 1/4, 1/3, 1/2, 2/3, 3/4, 1, 4/3, 3/2, 2, 3, 4]}

records:
  program:
    doc: One program (table 1). Numbers of two bytes go high byte first, as on the SE.
    size: 92
    panels: [pedal, amp, cabinet, modulation, delay, reverb]
    fields:
      - {at: 0,  name: name, type: text, size: 8, characters: 0x20..0x5F, parameter: 00 00}
      - {at: 8,  name: level, type: knob, parameter: 01 00, evidence: inferred}
      - {at: 9,  name: nr_sens, range: 0..50, shows: 0.0..10.0, labels: {0: OFF}, parameter: 01 01, evidence: inferred}
      - {at: 10, bit: 0, name: pedal_on, type: switch, parameter: 02 00}
      - {at: 10, bit: 1, name: modulation_on, type: switch, parameter: 02 01}
      - {at: 10, bit: 2, name: delay_on, type: switch, parameter: 02 02}
      - {at: 10, bit: 3, name: reverb_on, type: switch, parameter: 02 03}
      - {at: 10, bit: 4, name: amp_on, type: switch, parameter: 02 04}
      - {at: 10, bit: 5, name: cabinet_on, type: switch, parameter: 02 05}
      - {at: 10, bit: 6, type: reserved}
      - {at: 10, bit: 7, name: insert_on, type: switch, parameter: 02 07}
      - {at: 11, name: chain, type: chain, parameter: 02 10}
      - {at: 12, selects: pedal, parameter: 03 00}
      - {at: 13, name: pedal, type: pedal}
      - {at: 19, selects: modulation, parameter: 03 01}
      - {at: 20, name: modulation, type: modulation}
      - {at: 26, selects: delay, parameter: 03 02}
      - {at: 27, name: delay, type: delay}
      - {at: 34, selects: reverb, parameter: 03 03}
      - {at: 35, name: reverb, type: reverb}
      - {at: 41, name: amp, type: amp}
      - {at: 49, name: cabinet, title: Model, type: cabinet, parameter: 03 05}
      - {at: 50, bit: 0..5, name: expression_target, type: expression_target, picks_target: true, parameter: 0C 00}
      - {at: 50, bit: 6..7, type: reserved}
      - {at: 51, name: expression_min, type: knob, size: 2, order: high_first, like: expression_target, parameter: 0C 01}
      - {at: 53, name: expression_max, type: knob, size: 2, order: high_first, like: expression_target, parameter: 0C 02}
      - {at: 55, bit: 0..5, name: control_target, title: Control pedal, type: control_target, parameter: 0E 00}
      - {at: 55, bit: 6..7, type: reserved}
      - {at: 56, name: tap_factor, type: tap_factor, parameter: 0E 01}
      - {at: 57, type: reserved, size: 35}
  amp:
    doc: The amp model and its controls.
    size: 8
    fields:
      - {at: 0, name: model, type: amp_model, parameter: 03 04}
      - {at: 1, name: gain, type: knob, parameter: 08 00, target: {0x28: A/GAIN}}
      - {at: 2, name: vr_gain, title: VR gain, type: knob, parameter: 08 01, target: {0x29: A/VRGAIN}}
      - {at: 3, name: treble, type: knob, parameter: 08 02}
      - {at: 4, name: middle, type: knob, parameter: 08 03}
      - {at: 5, name: bass, type: knob, parameter: 08 04}
      - {at: 6, name: channel_volume, type: knob, parameter: 08 05}
      - {at: 7, name: presence, type: knob, parameter: 08 06}

variants:
  reverb:
    doc: The reverb (table 1-4).
    size: 6
    cases:
      - when: {0: SLAP, 1: SPRING, 2: BOUNCE, 3: PLATE, 4: GARAGE, 5: CHAMBER, 6: CANYON, 7: ROOM, 8: STUDIO, 9: HALL, 10: ARENA}
        name: reverb_controls
        fields:
          - {at: 0, name: time, type: dial, parameter: 07 00, target: {0x21: R/TIME}}
          - {at: 1, name: lo_damp, type: knob, parameter: 07 01, target: {0x22: R/LODAMP}}
          - {at: 2, name: hi_damp, type: knob, parameter: 07 02, target: {0x23: R/HIDAMP}}
          - {at: 3, name: pre_delay, range: 0..70, unit: ms, parameter: 07 03, evidence: inferred}
          - {at: 4, type: reserved}
          - {at: 5, name: mix, type: knob, parameter: 07 05, target: {0x24: R/MIX}}
