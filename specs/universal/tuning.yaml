# yaml-language-server: $schema=../schema.json
# The MIDI Tuning Standard.
format: 1

types:
  pitch:
    doc: A MIDI note number in steps of 1/16384. The frequency is 440 Hz x 2^((pitch - 69) / 12).
    size: 3
    order: high_first
    range: 0..0x1FFFFE
    labels: {0x1FFFFF: NO CHANGE}
    display: {shows: 0.000000..127.999878, unit: semitones}
  whole_cents: {range: 0..127, shows: -64..63, unit: cents}
  fine_cents:
    doc: In steps of 100/8192 cent.
    size: 2
    order: high_first
    range: 0..16383
    shows: -8192..8191
    display: {shows: -100.000..99.988, unit: cents}
  tuning_name: {type: text, size: 16}

records:
  in_a_bank: [{name: bank}, {name: program}]
  key_pitch: [{name: key, type: key}, {name: pitch, type: pitch}]
  key_pitches: [{counts: keys, entries: true}, {name: keys, type: key_pitch, count: 0..127}]
  channel_mask:
    - {type: reserved, bits: 5}
    - {name: channels, bits: 16, default: 65535, doc: Bit 0 is channel 1 and bit 15 is channel 16.}

messages:
  tuning_request:
    frame: non_real_time
    direction: to_device
    body: [08 00, {name: program}]
    replies: [tuning_dump]
    examples: [{source: MIDI Tuning, derived: true, bytes: F0 7E 7F 08 00 05 F7, fields: {program: 5}}]
  tuning_dump:
    doc: The pitch of each of the 128 keys.
    frame: non_real_time
    size: 408
    body:
      - 08 01
      - {name: program}
      - {name: name, type: tuning_name}
      - {name: pitches, type: pitch, count: 128}
      - {checksum: xor, over: start..pitches, advisory: true, evidence: inferred}
    overwrites: a tuning program
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7E 7F 08 01 05 41 20*15 7F*384 6C F7
        fields: {program: 5, name: A, pitches: {128 times: NO CHANGE}}
  note_tuning:
    doc: Retunes single keys at once, those that are sounding too.
    frame: real_time
    body: [08 02, {name: program}, {inline: key_pitches}]
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7F 7F 08 02 05 02 45 45 40 00 46 46 20 00 F7
        fields: {program: 5, keys: [{key: 69, pitch: 69.5 semitones}, {key: 70, pitch: 70.25 semitones}]}
  bank_tuning_request:
    doc: Asks for a tuning program of a bank.
    frame: non_real_time
    direction: to_device
    body: [08 03, {inline: in_a_bank}]
    examples: [{source: MIDI Tuning, derived: true, bytes: F0 7E 7F 08 03 05 08 F7, fields: {bank: 5, program: 8}}]
  bank_tuning_dump:
    doc: The pitch of each of the 128 keys, for a program in a bank.
    frame: non_real_time
    size: 409
    body:
      - 08 04
      - {inline: in_a_bank}
      - {name: name, type: tuning_name}
      - {name: pitches, type: pitch, count: 128}
      - {checksum: xor, over: start..pitches}
    overwrites: a tuning program
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7E 7F 08 04 00 00 54 45 54 20*13 00*384 68 F7
        fields: {bank: 0, program: 0, name: TET, pitches: {128 times: 0}}
  scale_dump:
    doc: An offset for each of the twelve notes from C to B.
    frame: non_real_time
    size: 37
    body:
      - 08 05
      - {inline: in_a_bank}
      - {name: name, type: tuning_name}
      - {name: offsets, type: whole_cents, count: 12}
      - {checksum: xor, over: start..offsets}
    overwrites: a tuning program
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7E 7F 08 05 00 00 54 45 54 20*13 40*12 69 F7
        fields: {bank: 0, program: 0, name: TET, offsets: {12 times: 0}}
  fine_scale_dump:
    doc: A fine offset for each of the twelve notes from C to B.
    frame: non_real_time
    size: 49
    body:
      - 08 06
      - {inline: in_a_bank}
      - {name: name, type: tuning_name}
      - {name: offsets, type: fine_cents, count: 12}
      - {checksum: xor, over: start..offsets}
    overwrites: a tuning program
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7E 7F 08 06 00 00 54 45 54 20*13 (40 00)*12 6A F7
        fields: {bank: 0, program: 0, name: TET, offsets: {12 times: 0}}
  bank_note_tuning:
    doc: Retunes single keys of a program in a bank.
    frame: either_time
    body: [08 07, {inline: in_a_bank}, {inline: key_pitches}]
    examples:
      - source: MIDI Tuning
        derived: true
        bytes: F0 7F 7F 08 07 06 07 01 45 45 00 00 F7
        fields: {bank: 6, program: 7, keys: [{key: A4, pitch: 69 semitones}]}
  scale_tuning:
    doc: Tunes the twelve notes from C to B, in every octave.
    frame: either_time
    size: 21
    body: [08 08, {inline: channel_mask}, {name: offsets, type: whole_cents, count: 12}]
    examples:
      - source: a real MIDI file
        bytes: F0 7F 7F 08 08 03 7F 7F (7E 02)*6 F7
        fields: {offsets: [62, -62, 62, -62, 62, -62, 62, -62, 62, -62, 62, -62]}
  fine_scale_tuning:
    doc: Tunes the twelve notes from C to B in fine steps, in every octave.
    frame: either_time
    size: 33
    body: [08 09, {inline: channel_mask}, {name: offsets, type: fine_cents, count: 12}]
    examples:
      - source: a real MIDI file
        bytes: F0 7F 7F 08 09 03 7F 7F (67 57 18 28)*6 F7
        fields: {offsets: [5079, -5080, 5079, -5080, 5079, -5080, 5079, -5080, 5079, -5080, 5079, -5080]}
