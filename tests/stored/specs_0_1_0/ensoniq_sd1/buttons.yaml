# yaml-language-server: $schema=../schema.json
format: 1

types:
  button:
    doc: >-
      Soft keys 0 to 2 are the top row, left to right, and 3 to 5 the bottom row. BankSet was formerly Cart. The plain VFX
      has no sequencer buttons (54, 57, 58, 82 and 84 to 92).
    labels: {
      0: Bank 0, 1: Bank 1, 2: Bank 2, 3: Bank 3, 4: Bank 4, 5: Bank 5, 6: Bank 6, 7: Bank 7, 8: Bank 8, 9: Bank 9,
      10: BankSet, 11: Sounds, 12: Presets, 13: Storage, 14: Up Arrow, 15: Down Arrow,
      16: Soft 0, 17: Soft 1, 18: Soft 2, 19: Soft 3, 20: Soft 4, 21: Soft 5,
      22: Master, 25: MIDI Control, 27: Program Control, 28: Mod Mixer, 29: Wave, 33: Pitch, 34: Pitch Mod, 35: Filters,
      37: Output, 40: LFO, 42: Env1, 45: Env2, 48: Env3, 51: Effects (Programming),
      54: Seq Control, 57: Click, 58: Locate, 60: Select Voice, 61: Copy, 62: Write, 63: Compare,
      64: Volume, 65: Pan, 66: Timbre, 67: Key Zone, 68: Transpose, 69: Release, 70: Patch Select,
      73: MIDI (Performance), 76: Effects (Performance), 80: Multi A, 81: Multi B, 82: Sequence Bank Select,
      83: Replace Program, 84: Edit Song, 85: Edit Seq, 86: Edit Track, 89: Record, 90: Play, 92: Stop}

messages:
  button_down:
    doc: Presses a front panel button. Follow it with button_up.
    direction: to_device
    body: [00, {transport: nybbles, fields: [00, {name: button, type: button, identifies: 0x00..0x5F}]}]
    replies: [error]
    pause_ms: 300
    examples:
      - {source: section 3.1.1.1, bytes: F0 0F 05 00 00 00 00 00 00 0E F7, fields: {button: Up Arrow}}
  button_up:
    doc: Lets a button go. It is the button's number plus 96, and needs version 2.01 or later.
    direction: to_device
    body: [00, {transport: nybbles, fields: [00, {name: button, type: button, offset: 96, identifies: 0x60..0xFF}]}]
    replies: [error]
    pause_ms: 300
    examples:
      - {source: section 3.1.1.1, bytes: F0 0F 05 00 00 00 00 00 06 0E F7, fields: {button: Up Arrow}}
