# yaml-language-server: $schema=../schema.json
# A checksum of 14 bits over packed bytes, a byte count with an addend, and a name that ends at a NUL.
format: 1
device: elektron_digitone
title: Elektron Digitone
notice: Checked against 124 real sounds. Never tried on a real instrument.

frame: [F0, {const: 00 20 3C, doc: Elektron}, 0D, {name: device_id, default: 0}, body, F7]
channel: {field: device_id}

patches:
  sound: {record: sound, stored: [{message: sound_dump, slot: number}]}

records:
  sound:
    - {name: header, type: opaque, size: 12}
    - {name: name, type: text, size: 16, terminator: 0}
    - {name: settings, type: opaque, size: 274}

messages:
  sound_dump:
    size: 361
    body:
      - 53
      - {const: 01 01, doc: Version}
      - {name: number, range: 0..127, shows: 1..128}
      - {name: sound, type: sound, transport: seven_in_eight_reversed}
      - {checksum: sum, over: sound, size: 2, order: high_first}
      - {counts: sound, plus: 5, size: 2, order: high_first}
    overwrites: a sound
