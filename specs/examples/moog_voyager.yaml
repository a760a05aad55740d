# yaml-language-server: $schema=../schema.json
# One stream of bits from the low end, and a name whose top bits are no part of it.
format: 1
device: moog_voyager
title: Moog Voyager
notice: The bank is checked against a real one. Never tried on a real instrument.

frame: [F0, {const: 04, doc: Moog}, 01, {name: device_id, default: 0}, body, F7]
channel: {field: device_id}

patches:
  preset: {record: preset, edit_buffer: panel_dump, stored: [{message: preset_dump, slot: number}, bank_dump]}

records:
  preset:
    size: 128
    fields:
      - {name: settings, type: opaque, size: 84}
      - {name: name, type: text, size: 24, top_bits: line_ends, doc: Two lines of 12 characters.}
      - {name: more_settings, type: opaque, size: 20}

messages:
  bank_dump:
    body:
      - 01
      - transport: bit_stream_low_first
        fields:
          - {name: header, type: opaque, size: 3, default: 15 65 C0, evidence: observed}
          - {name: presets, type: preset, count: 128}
    overwrites: all 128 presets
  panel_dump:
    doc: A preset for the edit buffer.
    evidence: public
    body: [02, {name: preset, type: preset, transport: bit_stream_low_first}]
  preset_dump:
    evidence: public
    body: [03, {name: number, range: 0..127, shows: 1..128}, {name: preset, type: preset, transport: bit_stream_low_first}]
    overwrites: a preset
