# yaml-language-server: $schema=../schema.json
# General MIDI, device control, global parameters, controller destinations and key-based control.
format: 1

types:
  channel: {range: 0..15, shows: 1..16}
  key: {display: {notes: C4}, doc: A MIDI note number. 60 is middle C.}
  percent_of_64: {display: {shows: 0.0..198.4, unit: "%"}, doc: 64 is 100 %.}
  reverb_time:
    doc: exp((n - 40) x 0.025) seconds.
    display:
      names: [
        0.37 s, 0.38 s, 0.39 s, 0.40 s, 0.41 s, 0.42 s, 0.43 s, 0.44 s, 0.45 s, 0.46 s, 0.47 s, 0.48 s, 0.50 s,
        0.51 s, 0.52 s, 0.54 s, 0.55 s, 0.56 s, 0.58 s, 0.59 s, 0.61 s, 0.62 s, 0.64 s, 0.65 s, 0.67 s, 0.69 s,
        0.70 s, 0.72 s, 0.74 s, 0.76 s, 0.78 s, 0.80 s, 0.82 s, 0.84 s, 0.86 s, 0.88 s, 0.90 s, 0.93 s, 0.95 s,
        0.98 s, 1.00 s, 1.03 s, 1.05 s, 1.08 s, 1.11 s, 1.13 s, 1.16 s, 1.19 s, 1.22 s, 1.25 s, 1.28 s, 1.32 s,
        1.35 s, 1.38 s, 1.42 s, 1.45 s, 1.49 s, 1.53 s, 1.57 s, 1.61 s, 1.65 s, 1.69 s, 1.73 s, 1.78 s, 1.82 s,
        1.87 s, 1.92 s, 1.96 s, 2.01 s, 2.06 s, 2.12 s, 2.17 s, 2.23 s, 2.28 s, 2.34 s, 2.40 s, 2.46 s, 2.52 s,
        2.59 s, 2.65 s, 2.72 s, 2.79 s, 2.86 s, 2.93 s, 3.00 s, 3.08 s, 3.16 s, 3.24 s, 3.32 s, 3.40 s, 3.49 s,
        3.58 s, 3.67 s, 3.76 s, 3.86 s, 3.96 s, 4.06 s, 4.16 s, 4.26 s, 4.37 s, 4.48 s, 4.60 s, 4.71 s, 4.83 s,
        4.95 s, 5.08 s, 5.21 s, 5.34 s, 5.47 s, 5.61 s, 5.75 s, 5.90 s, 6.05 s, 6.20 s, 6.36 s, 6.52 s, 6.69 s,
        6.86 s, 7.03 s, 7.21 s, 7.39 s, 7.58 s, 7.77 s, 7.96 s, 8.17 s, 8.37 s, 8.58 s, 8.80 s]
  destination:
    labels: [PITCH, FILTER CUTOFF, AMPLITUDE, LFO PITCH DEPTH, LFO FILTER DEPTH, LFO AMPLITUDE DEPTH]
  key_controller:
    doc: Volume, pan and the two sends are those of General MIDI 2.
    table: [{range: 0x01..0x05}, {range: 0x07..0x1F}, {range: 0x21..0x25}, {range: 0x27..0x5F}, {range: 0x66..0x79}]
    display:
      - {range: 0x07, name: volume}
      - {range: 0x0A, name: pan}
      - {range: 0x47..0x4E, names: [timbre, release, attack, brightness, decay, vibrato rate, vibrato depth, vibrato delay]}
      - {range: 0x5B, name: reverb send}
      - {range: 0x5D, name: chorus send}
      - {range: 0x78..0x79, names: [fine tuning, coarse tuning]}

records:
  reverb_setting:
    - {name: parameter, labels: [TYPE, TIME]}
    - name: value
      by: parameter
      cases:
        TYPE: {labels: {0: Small Room, 1: Medium Room, 2: Large Room, 3: Medium Hall, 4: Large Hall, 8: Plate}}
        TIME: {type: reverb_time}
      default: Large Hall
  chorus_setting:
    - {name: parameter, labels: [TYPE, MOD RATE, MOD DEPTH, FEEDBACK, SEND TO REVERB]}
    - name: value
      by: parameter
      cases:
        TYPE: {labels: [Chorus 1, Chorus 2, Chorus 3, Chorus 4, FB Chorus, Flanger]}
        MOD RATE: {display: {shows: 0.000..15.494, unit: Hz}}
        MOD DEPTH: {display: {shows: 0.3125..40.0000, unit: ms}}
        FEEDBACK: {display: {shows: 0.000..96.901, unit: "%"}}
        SEND TO REVERB: {display: {shows: 0.000..99.949, unit: "%"}}
      default: Chorus 3
  setting_1_1: [{name: parameter}, {name: value}]
  setting_1_2: [{name: parameter}, {name: value, type: word}]
  setting_2_1: [{name: parameter, size: 2, order: high_first}, {name: value}]
  setting_2_2: [{name: parameter, size: 2, order: high_first}, {name: value, type: word}]
  route:
    - {name: destination, type: destination}
    - name: amount
      by: destination
      cases:
        PITCH: {range: 0x28..0x58, shows: -24..24, unit: semitones}
        FILTER CUTOFF: {range: 0..127, shows: -9600..9450, unit: cents}
        AMPLITUDE: {type: percent_of_64}
        LFO PITCH DEPTH: {range: 0..127}
        LFO FILTER DEPTH: {range: 0..127}
        LFO AMPLITUDE DEPTH: {range: 0..127}
      doc: The LFO depths run up to 600 cents, 2400 cents and 100 %.
  routes:
    - {name: routes, type: route, count: 0..64, doc: They replace all earlier ones of this source on this channel.}
  key_setting:
    - {name: controller, type: key_controller}
    - name: value
      doc: Pan and the sends are absolute. For the others, 64 leaves the preset as it is; for volume it is 100 %.

variants:
  global_settings:
    doc: The bytes in a parameter ID, and in a value. Other widths are kept as bytes.
    key: widths
    cases:
      - {when: {0x081: 1+1}, fields: [{name: pairs, type: setting_1_1, count: 0..512}]}
      - {when: {0x082: 1+2}, fields: [{name: pairs, type: setting_1_2, count: 0..512}]}
      - {when: {0x101: 2+1}, fields: [{name: pairs, type: setting_2_1, count: 0..512}]}
      - {when: {0x102: 2+2}, fields: [{name: pairs, type: setting_2_2, count: 0..512}]}

messages:
  gm_on:
    doc: Turns General MIDI 1 on, which resets the device.
    frame: non_real_time
    body: [09 01]
    pause_ms: 100
    examples: [{source: a real MIDI file, bytes: F0 7E 7F 09 01 F7}]
  gm_off:
    doc: Turns General MIDI off.
    frame: non_real_time
    body: [09 02]
    examples: [{source: a real MIDI file, bytes: F0 7E 7F 09 02 F7}]
  gm2_on:
    doc: Turns General MIDI 2 on, which resets the device.
    frame: non_real_time
    body: [09 03]
    pause_ms: 100
    examples: [{source: a real MIDI file, bytes: F0 7E 7F 09 03 F7}]

  master_volume:
    frame: real_time
    body: [04 01, {name: volume, type: word, doc: 0 is silent. Some devices ignore the low byte.}]
    examples: [{source: a real MIDI file, bytes: F0 7F 7F 04 01 00 7F F7, fields: {volume: 16256}}]
  master_balance:
    frame: real_time
    body: [04 02, {name: balance, type: word, doc: "0 is full left, 8192 the centre and 16383 full right."}]
    examples: [{source: device control, derived: true, bytes: F0 7F 7F 04 02 7F 7F F7, fields: {balance: 16383}}]
  master_fine_tuning:
    frame: real_time
    body: [04 03, {name: tuning, type: fine_cents, order: low_first}]
    examples: [{source: a real MIDI file, bytes: F0 7F 7F 04 03 00 60 F7, fields: {tuning: 50 cents}}]
  master_coarse_tuning:
    frame: real_time
    body:
      - 04 04
      - {type: reserved}
      - {name: tuning, range: 0..127, shows: -64..63, unit: semitones, doc: General MIDI 2 asks for 12 each way.}
    examples: [{source: CA-025, derived: true, bytes: F0 7F 7F 04 04 00 41 F7, fields: {tuning: 1}}]

  reverb:
    doc: The reverb of General MIDI 2. A type loads its own time, so it goes first.
    frame: real_time
    body: [04 05 01 01 01 01 01, {name: settings, type: reverb_setting, count: 0..64}]
    examples:
      - source: General MIDI 2, reverb parameters
        derived: true
        bytes: F0 7F 7F 04 05 01 01 01 01 01 00 04 01 40 F7
        fields: {settings: [{parameter: TYPE, value: Large Hall}, {parameter: TIME, value: 1.82 s}]}
  chorus:
    doc: The chorus of General MIDI 2. A type loads its own settings, so it goes first.
    frame: real_time
    body: [04 05 01 01 01 01 02, {name: settings, type: chorus_setting, count: 0..64}]
    examples:
      - source: General MIDI 2, chorus parameters
        derived: true
        bytes: F0 7F 7F 04 05 01 01 01 01 02 00 05 F7
        fields: {settings: [{parameter: TYPE, value: Flanger}]}
  global_parameter:
    doc: Sets parameters of any other slot.
    frame: real_time
    fallback: true
    body:
      - 04 05
      - {counts: slot_path, entries: true}
      - {selects: settings, size: 2, order: high_first}
      - {name: slot_path, size: 2, order: high_first, count: 0..127}
      - {name: settings, type: global_settings}
    examples:
      - source: CA-024, with the value filled in
        derived: true
        bytes: F0 7F 7F 04 05 02 01 02 01 47 02 03 04 05 06 F7
        fields: {slot_path: [199, 259], settings: {widths: 1+2, pairs: [{parameter: 4, value: 773}]}}

  channel_pressure_destination:
    frame: real_time
    body: [09 01, {in: 0n, name: channel, type: channel}, {inline: routes}]
    examples:
      - source: CA-022
        bytes: F0 7F 7F 09 01 06 00 42 01 60 05 20 F7
        fields:
          channel: 7
          routes:
            - {destination: PITCH, amount: 2}
            - {destination: FILTER CUTOFF, amount: 4800}
            - {destination: LFO AMPLITUDE DEPTH, amount: 32}
  key_pressure_destination:
    frame: real_time
    body: [09 02, {in: 0n, name: channel, type: channel}, {inline: routes}]
    examples:
      - source: CA-022
        derived: true
        bytes: F0 7F 7F 09 02 00 00 42 F7
        fields: {channel: 1, routes: [{destination: PITCH, amount: 2}]}
  control_change_destination:
    frame: real_time
    body:
      - 09 03
      - {in: 0n, name: channel, type: channel}
      - {name: controller, table: [{range: 0x01..0x1F}, {range: 0x40..0x5F}]}
      - {inline: routes}
    examples:
      - source: CA-022
        bytes: F0 7F 7F 09 03 06 10 00 42 01 60 05 20 F7
        fields:
          channel: 7
          controller: 16
          routes:
            - {destination: PITCH, amount: 2}
            - {destination: FILTER CUTOFF, amount: 4800}
            - {destination: LFO AMPLITUDE DEPTH, amount: 32}
  key_based_control:
    doc: Sets controllers for one key, such as one drum.
    frame: real_time
    body:
      - 0A 01
      - {in: 0n, name: channel, type: channel}
      - {name: key, type: key}
      - {name: settings, type: key_setting, count: 0..128}
    examples:
      - source: CA-023
        derived: true
        bytes: F0 7F 7F 0A 01 01 60 01 40 5E 20 F7
        fields: {channel: 2, key: 96, settings: [{controller: 1, value: 64}, {controller: 94, value: 32}]}
