# yaml-language-server: $schema=../schema.json
format: 1

types:
  user_program: {labels: [A1, A2, A3, A4, B1, B2, B3, B4], evidence: public}
  preset_number: {range: 0..59, evidence: public, doc: Preset n uses amp model n modulo 20.}
  bank: {labels: [USER, PRESET]}
  mode: {labels: [USER, PRESET, MANUAL]}

records:
  stored_program:
    - {name: bank, type: bank}
    - {name: number, by: bank, cases: {USER: {type: user_program}, PRESET: {type: preset_number}}, evidence: public}
  selection:
    - {name: mode, type: mode}
    - name: number
      by: mode
      cases: {USER: {type: user_program}, PRESET: {type: preset_number}, MANUAL: {range: 0}}
      evidence: public
  destination:
    - {type: reserved}
    - {name: number, type: user_program}

messages:
  program_request:
    doc: Asks for a user program or a preset.
    direction: to_device
    body: [1C, {inline: stored_program}]
    replies: [program_dump, load_error]
    examples:
      - {source: message 3, derived: true, bytes: F0 42 30 00 01 34 1C 01 3B F7, fields: {bank: PRESET, number: 59}}
  custom_request:
    doc: Asks for a custom amp and effects record.
    direction: to_device
    body: [31, {type: reserved}, {name: number, range: 0..3}]
    replies: [custom_dump, load_error]
    examples:
      - {source: message 4, derived: true, bytes: F0 42 30 00 01 34 31 00 03 F7, fields: {number: 3}}
  write_request:
    doc: Stores the program that is playing as a user program.
    direction: to_device
    body: [11, {inline: destination}]
    replies: [write_completed, write_error]
    overwrites: a user program
    examples:
      - {source: message 5, derived: true, bytes: F0 42 30 00 01 34 11 00 07 F7, fields: {number: B4}}
  mode_data:
    doc: The mode and the selected program.
    direction: from_device
    body: [42, {inline: selection}]
    examples:
      - {source: message 6, derived: true, bytes: F0 42 30 00 01 34 42 02 00 F7, fields: {mode: MANUAL, number: 0}}
  current_program_dump:
    doc: The program that is playing. Sending it changes the sound and stores nothing.
    size: 79
    body: [40, {name: program, type: program, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    examples:
      - source: message 7 and table 1
        derived: true
        doc: 1200 ms is B0 04, so bit 5 of the sixth lead byte is set.
        bytes: >-
          F0 42 30 00 01 34 40  00 4C 65 61 64 20 20 20  00 20*7  00 20 20 00 04 07 4B 00  00 00*7
          00 00*7  20 00 00 00 00 05 30 04  00 00*7  00 00*6 02  00 19 00*5  F7
        fields:
          program:
            name: Lead
            pedal2_on: true
            amp: {model: VOX AC30TB, gain: 7.5}
            pedal2: {type: TAPE ECHO, time: 1200}
            reverb: {type: HALL, mix: 2.5}
  program_dump:
    doc: A stored program. Presets can only be read.
    size: 81
    body: [4C, {inline: stored_program}, {name: program, type: program, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    overwrites: a user program
    accepts: {bank: USER}
    examples:
      - source: message 8 and table 1
        derived: true
        bytes: >-
          F0 42 30 00 01 34 4C 00 04  00 43 6C 65 61 6E 20 20  00 20*7  00 20 20 00 02 00 00 00  00 00*7
          10 00 00 00 01 68 03 00  00 00 00 00 00 00 64 00  00 00*7  00 00*7  00 00*6  F7
        fields: {bank: USER, number: B1, program: {name: Clean, pedal1_on: true, pedal1: {type: CHORUS, speed: 1.0}}}
  custom_dump:
    doc: A custom amp and effects record.
    size: 81
    body: [65, {type: reserved}, {selects: custom}, {name: custom, type: custom, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    overwrites: a custom amp and effects record
    examples:
      - source: message 9
        derived: true
        bytes: >-
          F0 42 30 00 01 34 65 00 03  00 00*7  00 00*7  00 00 00 00 02 00 00 00  00 00*7
          00 00 00 00 09 32 00 00  00 00 00 00 00 05 1E 00  00 00*7  00 00*6 03  00 00*6  F7
        fields: {custom: {number: 3, pedal1_enabled: true, pedal1: {type: FUZZ, drive: 5.0}}}
  mode_change:
    doc: Selects a mode and a program. The amp sends it when they are changed on its panel.
    body: [4E, {inline: selection}]
    replies: [load_completed, load_error]
    examples:
      - {source: message 10, derived: true, bytes: F0 42 30 00 01 34 4E 00 05 F7, fields: {mode: USER, number: B2}}
  parameter_change:
    doc: >-
      Sets one parameter to a stored value. The amp sends it when a control moves, and after a type change it sends
      one for each parameter of that block.
    size: 12
    body: [41, {name: id}, {name: sub_id}, {name: value, size: 2, order: low_first}]
    replies: [load_completed, load_error]
    examples:
      - source: message 11
        derived: true
        doc: A delay time of 1200 ms.
        bytes: F0 42 30 00 01 34 41 06 00 30 09 F7
        fields: {id: 6, sub_id: 0, value: 1200}
  write_completed:
    doc: A program was stored. The amp also sends it after a write from its panel.
    direction: from_device
    body: [21, {inline: destination}]
    examples:
      - {source: message 15, derived: true, bytes: F0 42 30 00 01 34 21 00 00 F7, fields: {number: A1}}
  write_error:
    doc: A program was not stored.
    direction: from_device
    body: [22, {inline: destination}]
    failure: the program was not written
    examples:
      - {source: message 16, derived: true, bytes: F0 42 30 00 01 34 22 00 03 F7, fields: {number: A4}}
  identity_reply:
    doc: The reply to the universal identity request. It does not tell the three models apart.
    direction: from_device
    frame: identity
    body: [{const: 42, doc: Korg}, {const: 34 01, doc: Family}, {const: 00 00, doc: Member}, {inline: korg_version}]
    examples:
      - {source: section 1-1, derived: true, bytes: F0 7E 00 06 02 42 34 01 00 00 02 00 01 00 F7, fields: {major: 1, minor: 2}}

examples:
  mode_request: [{source: message 1, derived: true, bytes: F0 42 30 00 01 34 12 F7}]
  current_program_request: [{source: message 2, derived: true, bytes: F0 42 30 00 01 34 10 F7}]
  format_error: [{source: message 12, derived: true, bytes: F0 42 30 00 01 34 26 F7}]
  load_completed: [{source: message 13, derived: true, bytes: F0 42 30 00 01 34 23 F7}]
  load_error: [{source: message 14, derived: true, bytes: F0 42 30 00 01 34 24 F7}]
