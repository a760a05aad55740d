# yaml-language-server: $schema=../schema.json
# A checksum with a constant, inside each record of a list.
format: 1
device: kawai_k1
title: Kawai K1
notice: Checked against real dumps. Never tried on a real instrument.

frame: [F0, {const: 40, doc: Kawai}, {in: 0n, name: channel, range: 0..15, shows: 1..16, default: 1}, body, F7]
channel: {field: channel}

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
  single_bank:
    body: [21, {inline: memory}, {name: first, table: [{range: 0}, {range: 32}], identifies: true}, {name: singles, type: single, count: 32}]
    overwrites: 32 singles
  multi_bank:
    body: [21, {inline: memory}, 40, {name: multis, type: multi, count: 32}]
    overwrites: all 32 multis
