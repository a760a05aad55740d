# yaml-language-server: $schema=../schema.json
# A checksum with a constant, inside each record of a list.
format: 1
device: kawai_k1
title: Kawai K1
notice: Checked against real dumps. Never tried on a real instrument.

frame: [F0, {const: 40, doc: Kawai}, {in: 0n, name: channel, range: 0..15, shows: 1..16, default: 1}, body, F7]
channel: {field: channel}

patches:
  single:
    record: single
    stored:
      - {message: single_dump, slot: [memory, number]}
      - {message: single_bank, fields: {first: 0}, slot: memory, slots: 0..31}
      - {message: single_bank, fields: {first: 32}, slot: memory, slots: 32..63}
  multi: {record: multi, stored: [{message: multi_dump, slot: [memory, number]}, {message: multi_bank, slot: memory, slots: 0..31}]}

records:
  memory: [00 03, {name: memory, labels: [INTERNAL, CARD], default: INTERNAL, evidence: public}]
  single:
    - {name: name, type: text, size: 10}
    - {name: settings, type: opaque, size: 77}
    - {checksum: sum, over: name..settings, plus: 0xA5}
  multi:
    - {name: name, type: text, size: 10}
    - {name: settings, type: opaque, size: 65}
    - {checksum: sum, over: name..settings, plus: 0xA5}

messages:
  single_dump:
    body: [20, {inline: memory}, {name: number, range: 0..63, identifies: true}, {name: single, type: single}]
    overwrites: a single
  multi_dump:
    evidence: public
    body: [20, {inline: memory}, {name: number, range: 64..95, shows: 0..31, identifies: true}, {name: multi, type: multi}]
    overwrites: a multi
  single_bank:
    body: [21, {inline: memory}, {name: first, table: [{range: 0}, {range: 32}], identifies: true}, {name: singles, type: single, count: 32}]
    overwrites: 32 singles
  multi_bank:
    body: [21, {inline: memory}, 40, {name: multis, type: multi, count: 32}]
    overwrites: all 32 multis
