# yaml-language-server: $schema=../schema.json
format: 1

types:
  vibrato_source: {labels: [OFF, LEVER 2, PEDAL 1], evidence: public}
  controller: {range: 0..127, doc: 0 to 121 are usable.}

records:
  master:
    doc: It has no parameter numbers, so it is sent whole. Its unused bytes are not all zero.
    size: 172
    fields:
      - {at: 0,   type: reserved}
      - {at: 1,   name: vibrato_speed, type: level}
      - {at: 2,   name: vibrato_speed_source, type: vibrato_source}
      - {at: 3,   name: vibrato_speed_amount, type: level}
      - {at: 4,   name: vibrato_wave, labels: [TRIANGLE, UP SAWTOOTH, DOWN SAWTOOTH, SQUARE, RANDOM, NOISE], evidence: public}
      - {at: 5,   name: vibrato_amplitude, type: level}
      - {at: 6,   name: vibrato_amplitude_source, type: vibrato_source}
      - {at: 7,   name: vibrato_amplitude_amount, type: level}
      - {at: 8,   name: tune, range: -31..31, doc: A quarter tone each way.}
      - {at: 9,   type: reserved, size: 2}
      - {at: 11,  name: basic_channel, type: channel}
      - {at: 12,  name: omni, type: switch}
      - {at: 13,  name: controllers, type: switch}
      - {at: 14,  name: patch_changes, type: switch}
      - {at: 15,  type: reserved, size: 2}
      - {at: 17,  name: pedal1_controller, type: controller}
      - {at: 18,  name: pedal2_controller, type: controller}
      - {at: 19,  name: lever2_controller, type: controller}
      - {at: 20,  name: lever3_controller, type: controller}
      - {at: 21,  type: reserved, size: 11}
      - {at: 32,  name: midi_echo, type: switch}
      - {at: 33,  type: reserved}
      - {at: 34,  name: transpose, range: -24..24, unit: semitones}
      - {at: 35,  name: midi_mono, type: switch}
      - {at: 36,  name: group_enables, count: 125, doc: Patch p is bit p mod 8 of entry p div 8.}
      - {at: 161, type: reserved, size: 3}
      - {at: 164, name: bend_range, range: 0..24, unit: semitones, evidence: public}
      - {at: 165, bit: 7, name: bank_lock, type: switch}
      - {at: 165, bit: other, type: reserved}
      - {at: 166, name: units, range: 1..6, evidence: public}
      - {at: 167, name: unit, range: 0..5, evidence: inferred}
      - {at: 168, bit: 7, name: group_mode, type: switch}
      - {at: 168, bit: other, type: reserved}
      - {at: 169, name: unison, type: switch}
      - {at: 170, name: volume_invert, type: switch}
      - {at: 171, name: memory_protect, type: switch}
