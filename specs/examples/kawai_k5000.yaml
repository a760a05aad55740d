# yaml-language-server: $schema=../schema.json
# A list whose count is an earlier field, a second list after it, and checksums that come first.
format: 1
device: kawai_k5000
title: Kawai K5000
notice: Checked against one real single. Never tried on a real instrument.

frame: [F0, {const: 40, doc: Kawai}, {in: 0n, name: channel, range: 0..15, shows: 1..16, default: 1}, body, F7]
channel: {field: channel}

patches:
  single: {record: single, stored: [{message: single_dump, slot: [bank, number]}]}

records:
  source:
    size: 86
    fields:
      - {name: control, type: opaque, size: 28}
      - {type: reserved, bits: 4}
      - {name: wave, bits: 10, doc: 512 is the additive wave. Each source that has it needs a wave kit.}
      - {name: settings, type: opaque, size: 56}
  wave_kit:
    - {checksum: sum, over: settings, plus: 0xA5}
    - {name: settings, type: opaque, size: 805}
  single:
    - {checksum: sum, over: effects..sources, plus: 0xA5}
    - {name: effects, type: opaque, size: 39}
    - {at: 40, name: name, type: text, size: 8}
    - {name: common, type: opaque, size: 3}
    - {at: 51, counts: sources, entries: true}
    - {name: more_common, type: opaque, size: 30}
    - {at: 82, name: sources, type: source, count: 1..6}
    - {name: wave_kits, type: wave_kit, count: 0..6}

messages:
  single_dump:
    body: [20 00 0A 00, {name: bank, evidence: inferred}, {name: number, range: 0..127, shows: 1..128}, {name: single, type: single}]
    overwrites: a single
