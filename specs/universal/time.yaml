# yaml-language-server: $schema=../schema.json
# MIDI Time Code, and the commands of MIDI Machine Control.
format: 1

types:
  frame_rate: {labels: [24 FPS, 25 FPS, 30 FPS DROP, 30 FPS]}
  machine_action:
    table: [{range: 0x01..0x3F}, {range: 0x78..0x7F}]
    labels:
      0x01: STOP
      0x02: PLAY
      0x03: DEFERRED PLAY
      0x04: FAST FORWARD
      0x05: REWIND
      0x06: RECORD STROBE
      0x07: RECORD EXIT
      0x08: RECORD PAUSE
      0x09: PAUSE
      0x0A: EJECT
      0x0B: CHASE
      0x0C: COMMAND ERROR RESET
      0x0D: MMC RESET
      0x7C: WAIT
      0x7F: RESUME

records:
  rate_and_hours: [{name: rate, type: frame_rate, bits: 2}, {name: hours, range: 0..23, bits: 5}]
  time:
    doc: A time of Machine Control and Show Control.
    size: 5
    fields:
      - {inline: rate_and_hours}
      - {name: colour_frame, type: switch, bits: 1}
      - {name: minutes, range: 0..59, bits: 6}
      - {name: blank, type: switch, bits: 1, doc: Always off in Show Control.}
      - {name: seconds, range: 0..59, bits: 6}
      - {name: negative, type: switch, bits: 1}
      - {name: has_status, type: switch, bits: 1, doc: Off in all the commands here.}
      - {name: frames, range: 0..29, bits: 5}
      - {name: subframes, by: has_status, cases: {off: {range: 0..99}, on: {}}, doc: "Hundredths of a frame, or the status."}
  tape_speed:
    - {name: reverse, type: switch, bits: 1}
    - {name: shift, bits: 3}
    - {name: speed, bits: 17, default: 16384, doc: The multiple of play speed is this divided by 2^(14 - shift).}

  action:
    doc: A command without data. WAIT and RESUME are sent alone, to all devices.
    fields: [{name: action, type: machine_action, identifies: true}]
  locate: [44 06 01, {name: time, type: time}]
  locate_register: [44 02 00, {name: register, labels: [GP0, GP1, GP2, GP3, GP4, GP5, GP6, GP7], offset: 8}]
  variable_play: [45 03, {inline: tape_speed}]
  search: [46 03, {inline: tape_speed}]
  shuttle: [47 03, {inline: tape_speed}]
  step:
    - 48 01
    - {name: steps, range: -63..63, negative: sign_and_magnitude, doc: A step is half a frame by default.}
  other_command:
    doc: Any other command with data.
    fields: [{name: code, range: 0x40..0x77, identifies: true}, {counts: data}, {name: data, type: opaque, size: 0..46}]

variants:
  machine_command:
    key: command
    by_length: [action, locate, locate_register, variable_play, search, shuttle, step, other_command]

messages:
  full_frame:
    doc: Sets the time code after a jump.
    frame: real_time
    size: 10
    body:
      - 01 01
      - {inline: rate_and_hours}
      - {name: minutes, range: 0..59}
      - {name: seconds, range: 0..59}
      - {name: frames, range: 0..29}
    examples:
      - source: MIDI Time Code, full message
        derived: true
        bytes: F0 7F 7F 01 01 61 25 34 10 F7
        fields: {rate: 30 FPS, hours: 1, minutes: 37, seconds: 52, frames: 16}
  user_bits:
    doc: The 32 user bits of SMPTE time code. Texts from before November 1991 give the opposite order.
    frame: real_time
    size: 15
    body:
      - 01 02
      - {name: bits, size: 4, order: low_first, transport: nybbles_low_first}
      - {name: smpte_bit_43, type: switch, bit: 0, default: off, doc: EBU bit 27.}
      - {name: smpte_bit_59, type: switch, bit: 1, default: off, doc: EBU bit 43.}
      - {type: reserved, bit: other}
    examples:
      - source: MIDI Time Code, user bits
        derived: true
        bytes: F0 7F 7F 01 02 08 07 06 05 04 03 02 01 00 F7
        fields: {bits: 0x12345678}

  machine_control:
    doc: One or more commands, of 48 bytes at most.
    frame: real_time
    size: 6..53
    body: [06, {name: commands, type: machine_command, count: 1..48}]
    examples:
      - {source: Machine Control, derived: true, bytes: F0 7F 7F 06 01 F7, fields: {commands: [{action: STOP}]}}
      - source: Machine Control
        derived: true
        bytes: F0 7F 7F 06 44 06 01 61 25 34 10 00 02 F7
        fields:
          commands:
            - {command: locate, time: {rate: 30 FPS, hours: 1, minutes: 37, seconds: 52, frames: 16}}
            - {action: PLAY}
      - source: Machine Control
        derived: true
        bytes: F0 7F 7F 06 44 02 00 08 45 03 00 40 00 46 03 02 00 00 47 03 41 00 00 48 01 42 F7
        fields:
          commands:
            - {command: locate_register, register: GP0}
            - {command: variable_play, speed: 8192}
            - {command: search, speed: 32768}
            - {command: shuttle, reverse: on}
            - {command: step, steps: -2}
