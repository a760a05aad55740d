# yaml-language-server: $schema=../schema.json
format: 1

types:
  mode: {labels: [Program Select, Fx On/Off]}
  mode_option: {labels: [MODE AND PROGRAM, MODE ONLY, PROGRAM ONLY]}
  program_number:
    doc: Bank and slot.
    evidence: inferred
    labels: [
      1-1, 1-2, 1-3, 1-4, 2-1, 2-2, 2-3, 2-4, 3-1, 3-2, 3-3, 3-4, 4-1, 4-2, 4-3, 4-4,
      5-1, 5-2, 5-3, 5-4, 6-1, 6-2, 6-3, 6-4, 7-1, 7-2, 7-3, 7-4, 8-1, 8-2, 8-3, 8-4,
      9-1, 9-2, 9-3, 9-4, 10-1, 10-2, 10-3, 10-4, 11-1, 11-2, 11-3, 11-4, 12-1, 12-2, 12-3, 12-4,
      13-1, 13-2, 13-3, 13-4, 14-1, 14-2, 14-3, 14-4, 15-1, 15-2, 15-3, 15-4, 16-1, 16-2, 16-3, 16-4,
      17-1, 17-2, 17-3, 17-4, 18-1, 18-2, 18-3, 18-4, 19-1, 19-2, 19-3, 19-4, 20-1, 20-2, 20-3, 20-4,
      21-1, 21-2, 21-3, 21-4, 22-1, 22-2, 22-3, 22-4, 23-1, 23-2, 23-3, 23-4, 24-1, 24-2, 24-3, 24-4,
      25-1, 25-2, 25-3, 25-4, 26-1, 26-2, 26-3, 26-4, 27-1, 27-2, 27-3, 27-4, 28-1, 28-2, 28-3, 28-4,
      29-1, 29-2, 29-3, 29-4, 30-1, 30-2, 30-3, 30-4]

records:
  destination:
    - {type: reserved}
    - {name: number, type: program_number}

messages:
  program_request:
    doc: Asks for one stored program.
    direction: to_device
    body: [1C, {const: 20, doc: "Kind: one program"}, {name: number, type: program_number}]
    replies: [program_dump, load_error]
    examples:
      - {source: message 3, derived: true, bytes: F0 42 30 6D 10 1C 20 77 F7, fields: {number: 30-4}}
  all_programs_request:
    doc: Asks for all stored programs.
    direction: to_device
    body: [1C, {const: 00, doc: "Kind: all programs"}, {type: reserved}]
    replies: [all_programs_dump, load_error]
    examples:
      - {source: message 3, derived: true, bytes: F0 42 30 6D 10 1C 00 00 F7}
  global_request:
    doc: Asks for the global parameters.
    direction: to_device
    body: [0E]
    replies: [global_dump, load_error]
    examples:
      - {source: message 4, derived: true, bytes: F0 42 30 6D 10 0E F7}
  all_data_request:
    doc: Asks for all programs and the global parameters.
    direction: to_device
    body: [0F]
    replies: [all_data_dump, load_error]
    examples:
      - {source: message 5, derived: true, bytes: F0 42 30 6D 10 0F F7}
  write_request:
    doc: Stores the program that is playing.
    direction: to_device
    body: [11, {inline: destination}]
    replies: [write_completed, write_error]
    overwrites: a stored program
    examples:
      - {source: message 6, derived: true, bytes: F0 42 30 6D 10 11 00 04 F7, fields: {number: 2-1}}
  mode_change:
    doc: Changes the mode, the program or both. The device sends it when they are changed on its panel.
    body:
      - 4E
      - {bit: 6, name: mode, type: mode}
      - {bit: 4..5, name: option, type: mode_option, default: MODE AND PROGRAM}
      - {bit: other, type: reserved}
      - {name: number, type: program_number}
    replies: [load_completed, load_error]
    examples:
      - source: message 11
        derived: true
        bytes: F0 42 30 6D 10 4E 60 05 F7
        fields: {mode: Fx On/Off, option: PROGRAM ONLY, number: 2-2}
  parameter_change:
    doc: Sets one parameter to a stored value. The device sends it when a control moves.
    size: 11
    body: [41, {name: id}, {name: sub_id}, {name: value, size: 2, order: high_first}]
    replies: [load_completed, load_error]
    examples:
      - source: message 12
        derived: true
        doc: A delay time of 1000 ms.
        bytes: F0 42 30 6D 10 41 06 00 07 68 F7
        fields: {id: 6, sub_id: 0, value: 1000}
  mode_data:
    doc: The mode and the selected program.
    direction: from_device
    body: [42, {bit: 6, name: mode, type: mode}, {bit: other, type: reserved}, {name: number, type: program_number}]
    examples:
      - {source: message 13, derived: true, bytes: F0 42 30 6D 10 42 40 00 F7, fields: {mode: Fx On/Off, number: 1-1}}
  write_completed:
    doc: A program was stored. The device also sends it after a write from its panel.
    direction: from_device
    body: [21, {inline: destination}]
    examples:
      - {source: message 17, derived: true, bytes: F0 42 30 6D 10 21 00 03 F7, fields: {number: 1-4}}
  write_error:
    doc: A program was not stored.
    direction: from_device
    body: [22, {inline: destination}]
    failure: the program was not written
    examples:
      - {source: message 18, derived: true, bytes: F0 42 30 6D 10 22 00 77 F7, fields: {number: 30-4}}
  identity_reply:
    doc: The reply to the universal identity request.
    direction: from_device
    frame: identity
    body: [{const: 42, doc: Korg}, {const: 6D 00, doc: Family}, {const: 10 00, doc: Member}, {inline: korg_version}]
    examples:
      - source: section 1-2
        derived: true
        bytes: F0 7E 02 06 02 42 6D 00 10 00 03 00 01 00 F7
        fields: {channel: 3, major: 1, minor: 3}
  control_change:
    doc: Moves the control that the global parameters give this controller. Only this module's decode reads it.
    frame: none
    body: [{in: Bn, name: channel, type: channel, default: 1}, {name: controller, range: 0..95}, {name: value}]
    examples:
      - {source: section 2-1, derived: true, bytes: B1 0B 7F, fields: {channel: 2, controller: 11, value: 127}}
  program_change:
    doc: Selects a program in Program Select mode. Only this module's decode reads it.
    frame: none
    body: [{in: Cn, name: channel, type: channel, default: 1}, {name: number, type: program_number}]
    examples:
      - {source: section 2-1, derived: true, bytes: CF 77, fields: {channel: 16, number: 30-4}}

examples:
  mode_request: [{source: message 1, derived: true, bytes: F0 42 3F 6D 10 12 F7, fields: {channel: 16}}]
  current_program_request: [{source: message 2, derived: true, bytes: F0 42 30 6D 10 10 F7}]
  format_error: [{source: message 14, derived: true, bytes: F0 42 30 6D 10 26 F7}]
  load_completed: [{source: message 15, derived: true, bytes: F0 42 30 6D 10 23 F7}]
  load_error: [{source: message 16, derived: true, bytes: F0 42 30 6D 10 24 F7}]
