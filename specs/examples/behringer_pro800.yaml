# yaml-language-server: $schema=../schema.json
# A name that ends at a NUL. The bytes after the NUL are kept.
format: 1
device: behringer_pro800
title: Behringer Pro-800
notice: Checked against 100 real presets of firmware 1.4.4. Never tried on a real instrument.

frame: [F0, {const: 00 20 32, doc: Behringer}, 00 01 24 00, body, F7]

patches:
  preset: {record: preset, stored: [{message: preset_dump, slot: number}]}

records:
  preset:
    size: 173
    fields:
      - {name: settings, type: opaque, size: 150}
      - {name: name, type: text, size: 16, terminator: 0}
      - {name: more_settings, type: opaque, size: 7}

messages:
  preset_dump:
    size: 210
    body:
      - 78
      - {name: number, range: 0..399, size: 2, order: low_first, evidence: public}
      - {name: preset, type: preset, transport: seven_in_eight}
    overwrites: a preset
