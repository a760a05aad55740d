# yaml-language-server: $schema=../schema.json
# Message type 00 is a command, and its first data byte says which.
format: 1

types:
  error_code: {labels: [NAK, INVALID PARAMETER NUMBER, INVALID PARAMETER VALUE, INVALID BUTTON NUMBER, ACK]}
  family_member: {labels: [VFX, VFX-SD, VFX-SD II, SD-1]}

messages:
  parameter_change:
    doc: Sets one parameter to a stored value. The instrument ignores all but the highest slot of a parameter.
    size: 19
    body:
      - 00
      - transport: nybbles
        fields:
          - 01
          - {name: voice, range: 0..5, shows: 1..6}
          - {name: page, table: [{range: 0..31}, {range: 38}]}
          - {name: slot, range: 0..5}
          - {name: value, size: 2, order: high_first, doc: Most values are in the low byte.}
    replies: [error]
    examples:
      - source: sections 3.1.2 and 5
        derived: true
        doc: Filter 1 cutoff of voice 3 to 100.
        bytes: F0 0F 05 00 00 00 00 01 00 02 00 0D 00 01 00 00 06 04 F7
        fields: {voice: 3, page: 13, slot: 1, value: 100}
  edit_change_status:
    doc: An edit on the panel changed more parameters than were sent. Ask for the program to catch up.
    direction: from_device
    body: [00, {transport: nybbles, fields: [02]}]
    examples:
      - {source: section 3.1.3, derived: true, bytes: F0 0F 05 00 00 00 00 02 F7}
  microcode_load:
    doc: Effect processor microcode. Reserved, and not implemented.
    direction: to_device
    body: [00, {transport: nybbles, fields: [03, {name: data, type: opaque, size: 0..310703}]}]
    examples:
      - {source: section 3.1.4, derived: true, bytes: F0 0F 05 00 00 00 00 03 0A 05 F7, fields: {data: A5}}
  poke_byte:
    doc: Writes to RAM or a cartridge on a VFX. Not implemented on the SD-1.
    direction: to_device
    body: [00, {transport: nybbles, fields: [04, {name: data, type: opaque, size: 0..310703}]}]
    overwrites: memory of a VFX
    examples:
      - {source: section 3.1.5, derived: true, bytes: F0 0F 05 00 00 00 00 04 00 01 0F 0F F7, fields: {data: 01 FF}}
  program_request:
    doc: Asks for the current program, with its edits.
    direction: to_device
    body: [00, {transport: nybbles, fields: [05]}]
    replies: [program_dump, error]
    examples:
      - {source: section 3.1.6, derived: true, bytes: F0 0F 05 00 00 00 00 05 F7}
  preset_request:
    doc: Asks for the current preset, with its edits.
    direction: to_device
    body: [00, {transport: nybbles, fields: [06]}]
    replies: [preset_dump, error]
    examples:
      - {source: section 3.1.7, derived: true, bytes: F0 0F 05 00 00 00 00 06 F7}
  track_parameters_request:
    doc: Asks for the track parameters.
    direction: to_device
    body: [00, {transport: nybbles, fields: [07]}]
    replies: [track_parameters_dump, error]
    examples:
      - {source: section 3.1.8, derived: true, bytes: F0 0F 05 00 00 00 00 07 F7}
  everything_request:
    doc: Asks for the internal programs, presets and track parameters. Sequences are not included.
    direction: to_device
    body: [00, {transport: nybbles, fields: [08]}]
    replies: [all_programs_dump, all_presets_dump, track_parameters_dump, error]
    examples:
      - {source: section 3.1.9, derived: true, bytes: F0 0F 05 00 00 00 00 08 F7}
  all_programs_request:
    doc: Asks for the internal program banks.
    direction: to_device
    body: [00, {transport: nybbles, fields: [09]}]
    replies: [all_programs_dump, error]
    examples:
      - {source: section 3.1.10, derived: true, bytes: F0 0F 05 00 00 00 00 09 F7}
  all_presets_request:
    doc: Asks for the internal preset banks.
    direction: to_device
    body: [00, {transport: nybbles, fields: [0A]}]
    replies: [all_presets_dump, error]
    examples:
      - {source: section 3.1.11, derived: true, bytes: F0 0F 05 00 00 00 00 0A F7}
  sequence_request:
    doc: Asks for the selected sequence.
    direction: to_device
    body: [00, {transport: nybbles, fields: [0D]}]
    replies: [sequence_announcement, sequence_dump, track_parameters_dump, error]
    examples:
      - {source: section 3.1.14, derived: true, bytes: F0 0F 05 00 00 00 00 0D F7}
  all_sequences_request:
    doc: Asks for all sequence memory.
    direction: to_device
    body: [00, {transport: nybbles, fields: [0E]}]
    replies: [all_sequences_announcement, all_sequences_dump, error]
    examples:
      - {source: section 3.1.15, derived: true, bytes: F0 0F 05 00 00 00 00 0E F7}
  error:
    doc: Refuses a command, or accepts an announced sequence dump. The SD-1 heeds it only during a sequence dump.
    body: [01, {name: code, type: error_code, transport: nybbles}]
    failure:
      field: code
      meanings:
        NAK: it is busy, did not understand the message, or has no sequencer loaded (NAK)
        INVALID PARAMETER NUMBER: the voice, page or slot makes no sense
        INVALID PARAMETER VALUE: the parameter value is out of range
        INVALID BUTTON NUMBER: there is no such button
    examples:
      - {source: section 3.2.1, derived: true, bytes: F0 0F 05 00 0F 01 00 04 F7, fields: {channel: 16, code: ACK}}
  identity_reply:
    doc: The reply to the universal identity request. Version 2.10 is major 2, minor 10.
    direction: from_device
    frame: identity
    body:
      - {const: 0F, doc: Ensoniq}
      - {const: 05 00, doc: VFX family}
      - {name: member, type: family_member, identifies: true}
      - 00
      - {type: reserved, size: 2}
      - {name: major}
      - {name: minor}
    examples:
      - source: section 1.2
        derived: true
        bytes: F0 7E 00 06 02 0F 05 00 03 00 00 00 04 0A F7
        fields: {member: SD-1, major: 4, minor: 10}
