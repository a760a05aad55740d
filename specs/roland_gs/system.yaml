# yaml-language-server: $schema=../schema.json
format: 1

types:
  centred: {range: 0..127, shows: -64..63}
  semitones: {range: 0x28..0x58, shows: -24..24, unit: semitones}
  pre_lpf: {range: 0..7}
  reserve: {range: 0..28, default: 2}
  gain: {range: 0x34..0x4C, shows: -12..12, unit: dB}
  time_ratio: {range: 1..120, default: 1, doc: Each step is 100/24 % of the centre's time.}
  delay_time:
    unit: ms
    evidence: public
    table: [{range: 0x01..0x13, shows: 0.1..1.9}, {range: 0x14..0x22, shows: 2.0..4.8}, {range: 0x23..0x2C, shows: 5.0..9.5},
            {range: 0x2D..0x36, shows: 10..19}, {range: 0x37..0x45, shows: 20..48}, {range: 0x46..0x4F, shows: 50..95},
            {range: 0x50..0x59, shows: 100..190}, {range: 0x5A..0x68, shows: 200..480}, {range: 0x69..0x73, shows: 500..1000}]

records:
  module:
    - {name: system_mode, labels: [single module, double module], doc: SC-88. It is only received.}
  system:
    - {name: master_tune, range: 0x18..0x7E8, shows: -100.0..100.0, unit: cents, size: 2, order: high_first, transport: nybbles}
    - {at: 4, name: master_volume, default: 127}
    - {at: 5, name: master_key_shift, type: semitones}
    - {at: 6, name: master_pan, range: 1..127, shows: -63..63}
    - {address: 00 7F, name: mode, labels: {0x00: GS reset, 0x7F: exit GS}, doc: It is only received.}
    - {address: 01 00, name: patch_name, type: text, size: 16, characters: 0x20..0x7F}
    - {address: 01 10, name: voice_reserve, type: voice_reserve, together: true}
    - {address: 01 30, name: reverb, type: reverb}
    - {address: 01 38, name: chorus, type: chorus}
    - {address: 01 50, name: delay, type: delay}
    - {address: 02 00, name: equaliser, type: equaliser}
  voice_reserve:
    doc: Each, and presumably their sum, can be at most 24 on an SC-55, and 28 on an SC-55mkII.
    evidence: public
    size: 16
    fields:
      - {name: part10, type: reserve}
      - {name: part1, type: reserve, default: 6}
      - {name: part2, type: reserve}
      - {name: part3, type: reserve}
      - {name: part4, type: reserve}
      - {name: part5, type: reserve}
      - {name: part6, type: reserve}
      - {name: part7, type: reserve}
      - {name: part8, type: reserve}
      - {name: part9, type: reserve}
      - {name: part11, type: reserve, default: 0}
      - {name: part12, type: reserve, default: 0}
      - {name: part13, type: reserve, default: 0}
      - {name: part14, type: reserve, default: 0}
      - {name: part15, type: reserve, default: 0}
      - {name: part16, type: reserve, default: 0}
  reverb:
    doc: A macro is a preset of the other parameters, so send it first.
    size: 8
    fields:
      - {name: macro, labels: [Room 1, Room 2, Room 3, Hall 1, Hall 2, Plate, Delay, Panning Delay], default: Hall 2}
      - {name: character, range: 0..7, default: 4}
      - {name: pre_lpf, type: pre_lpf}
      - {name: level, default: 64}
      - {name: time, default: 64}
      - {name: delay_feedback}
      - {name: send_to_chorus, evidence: public}
      - {name: predelay, range: 0..127, unit: ms, doc: SC-88.}
  chorus:
    size: 9
    fields:
      - name: macro
        labels: [Chorus 1, Chorus 2, Chorus 3, Chorus 4, Feedback Chorus, Flanger, Short Delay, Short Delay (FB)]
        default: Chorus 3
      - {name: pre_lpf, type: pre_lpf}
      - {name: level, default: 64}
      - {name: feedback, default: 8}
      - {name: delay, default: 80}
      - {name: rate, default: 3}
      - {name: depth, default: 19}
      - {name: send_to_reverb}
      - {name: send_to_delay, doc: SC-88.}
  delay:
    doc: SC-88.
    size: 11
    fields:
      - name: macro
        labels: [Delay 1, Delay 2, Delay 3, Delay 4, Pan Delay 1, Pan Delay 2, Pan Delay 3, Pan Delay 4, Delay to Reverb, Pan Repeat]
      - {name: pre_lpf, type: pre_lpf}
      - {name: time_centre, type: delay_time, default: 340}
      - {name: time_ratio_left, type: time_ratio}
      - {name: time_ratio_right, type: time_ratio}
      - {name: level_centre, default: 127}
      - {name: level_left}
      - {name: level_right}
      - {name: level, default: 64}
      - {name: feedback, type: centred, default: 16}
      - {name: send_to_reverb}
  equaliser:
    doc: SC-88.
    fields:
      - {name: low_frequency, range: 0..1, shows: 200..400, unit: Hz}
      - {name: low_gain, type: gain}
      - {name: high_frequency, range: 0..1, shows: 3..6, unit: kHz}
      - {name: high_gain, type: gain}
