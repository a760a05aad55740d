# yaml-language-server: $schema=../schema.json
# MIDI Show Control.
format: 1

types:
  cue_part: {type: text, size: 0..121, characters: [0x2E, 0x30..0x39], doc: Digits and dots.}
  last_cue_part: {type: cue_part, pad: 0, doc: Digits and dots. Surplus zero bytes after them are kept.}
  command_format:
    labels: {
      0x01: Lighting, 0x02: Moving Lights, 0x03: Color Changers, 0x04: Strobes, 0x05: Lasers, 0x06: Chasers,
      0x10: Sound, 0x11: Music, 0x12: CD Players, 0x13: EPROM Playback, 0x14: Audio Tape Machines, 0x15: Intercoms,
      0x16: Amplifiers, 0x17: Audio Effects Devices, 0x18: Equalizers,
      0x20: Machinery, 0x21: Rigging, 0x22: Flys, 0x23: Lifts, 0x24: Turntables, 0x25: Trusses, 0x26: Robots,
      0x27: Animation, 0x28: Floats, 0x29: Breakaways, 0x2A: Barges,
      0x30: Video, 0x31: Video Tape Machines, 0x32: Video Cassette Machines, 0x33: Video Disc Players,
      0x34: Video Switchers, 0x35: Video Effects, 0x36: Video Character Generators, 0x37: Video Still Stores,
      0x38: Video Monitors,
      0x40: Projection, 0x41: Film Projectors, 0x42: Slide Projectors, 0x43: Video Projectors, 0x44: Dissolvers,
      0x45: Shutter Controls,
      0x50: Process Control, 0x51: Hydraulic Oil, 0x52: H2O, 0x53: CO2, 0x54: Compressed Air, 0x55: Natural Gas,
      0x56: Fog, 0x57: Smoke, 0x58: Cracked Haze,
      0x60: Pyro, 0x61: Fireworks, 0x62: Explosions, 0x63: Flame, 0x64: Smoke Pots,
      0x7F: All Types}

records:
  number_only:
    doc: Without a number, the command is for the next cue or for all.
    fields: [{name: number, type: cue_part}]
  with_list: [{name: number, type: cue_part, terminator: 0}, {name: list, type: cue_part}]
  with_path:
    - {name: number, type: cue_part, terminator: 0}
    - {name: list, type: cue_part, terminator: 0}
    - {name: path, type: last_cue_part}

variants:
  cue:
    doc: A cue number, which a list can follow, and a path that.
    by_length: [with_path, with_list, number_only]
  show_command:
    key: command
    cases:
      - when: {0x01: GO, 0x02: STOP, 0x03: RESUME, 0x05: LOAD, 0x0B: GO_OFF, 0x10: GO/JAM_CLOCK}
        name: cue_command
        doc: LOAD needs a cue number.
        fields: [{name: cue, type: cue}]
      - {when: {0x04: TIMED_GO}, fields: [{name: time, type: time}, {name: cue, type: cue}]}
      - when: {0x06: SET}
        fields: [{name: control, type: word}, {name: value, type: word}, {name: time, type: time, count: 0..1}]
      - {when: {0x07: FIRE}, fields: [{name: macro}]}
      - {when: {0x08: ALL_OFF, 0x09: RESTORE, 0x0A: RESET}, name: bare_command, fields: []}
      - when: {
          0x11: STANDBY_+, 0x12: STANDBY_-, 0x13: SEQUENCE_+, 0x14: SEQUENCE_-, 0x15: START_CLOCK, 0x16: STOP_CLOCK,
          0x17: ZERO_CLOCK, 0x19: MTC_CHASE_ON, 0x1A: MTC_CHASE_OFF, 0x1B: OPEN_CUE_LIST, 0x1C: CLOSE_CUE_LIST}
        name: list_command
        doc: Opening and closing need a list.
        fields: [{name: list, type: last_cue_part}]
      - {when: {0x18: SET_CLOCK}, fields: [{name: time, type: time}, {name: list, type: last_cue_part}]}
      - when: {0x1D: OPEN_CUE_PATH, 0x1E: CLOSE_CUE_PATH}
        name: path_command
        fields: [{name: path, type: last_cue_part, size: 1..121}]

messages:
  show_control:
    doc: One command. The stored device IDs 70 to 7E hex are the groups 1 to 15.
    frame: real_time
    # The bank select of the Matrix-1000 starts with the same bytes.
    fallback: true
    size: 7..128
    body: [02, {name: format, type: command_format}, {selects: command}, {name: command, type: show_command}]
    examples:
      - source: Show Control, cue numbers
        bytes: F0 7F 01 02 01 01 32 33 35 2E 36 00 33 36 2E 36 00 35 39 F7
        fields: {device_id: 2, format: Lighting, command: {command: GO, cue: {number: 235.6, list: 36.6, path: 59}}}
      - source: Show Control
        derived: true
        bytes: F0 7F 01 02 01 04 60 00 05 00 00 31 F7
        fields:
          device_id: 2
          format: Lighting
          command: {command: TIMED_GO, time: {rate: 30 FPS, seconds: 5}, cue: {form: number_only, number: 1}}
      - source: Show Control
        derived: true
        bytes: F0 7F 01 02 01 06 7E 03 7F 7F F7
        fields: {device_id: 2, format: Lighting, command: {command: SET, control: 510, value: 16383}}
