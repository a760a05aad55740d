# yaml-language-server: $schema=../schema.json
# A name of any length, counted from outside its transport, and filler up to a whole group.
format: 1
device: dsi_tempest
title: DSI Tempest
notice: Checked against 452 real sounds. Never tried on a real instrument.

frame: [F0, {const: 01, doc: Sequential}, 28, body, F7]

patches:
  sound: {record: sound, stored: [sound_dump]}

records:
  sound:
    - {name: name, type: text, size: 1..126, terminator: 0, doc: "A path, such as /S/Kicks/Basic."}
    - {name: settings, type: opaque, size: 128, evidence: inferred}
    - {type: reserved, multiple: 7}

messages:
  sound_dump:
    doc: A sound from flash memory. It has no number; its path says where it goes.
    body:
      - 63
      - {counts: name, doc: The NUL counts too.}
      - {transport: seven_in_eight, fields: [{inline: sound}]}
    overwrites: the sound at its path
    examples:
      - source: the size rule
        derived: true
        bytes: F0 01 28 63 03 00 2F 41 00 00 00 00 00 00*144 F7
        fields: {name: /A, settings: {hex bytes: 00*128}}
