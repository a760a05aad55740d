# yaml-language-server: $schema=../schema.json
# Characters of two bytes. The checksums, and what the messages 45 and 47 are, follow from real dumps.
format: 1
device: emu_morpheus
title: E-mu Morpheus
notice: Checked against one real dump of the whole memory. Never tried on a real instrument.

frame: [F0, {const: 18, doc: E-mu}, 0C, {name: device_id, default: 0}, body, F7]
channel: {field: device_id}

patches:
  preset: {record: preset, stored: [{message: preset_dump, slot: number}]}
  hyperpreset: {record: hyperpreset, stored: [{message: hyperpreset_dump, slot: number}]}
  midimap: {record: midimap, stored: [{message: midimap_dump, slot: number}]}

types:
  word: {size: 2, order: low_first}
  name: {type: text, size: 12, character: {size: 2, order: low_first}}

records:
  preset: [{name: name, type: name}, {name: settings, type: opaque, size: 532}]
  hyperpreset: [{name: name, type: name}, {name: settings, type: opaque, size: 450}]
  midimap: [{name: name, type: name}, {name: settings, type: opaque, size: 696}]

messages:
  preset_dump:
    evidence: observed
    body: [01 01, {name: number, type: word}, {name: preset, type: preset}, {checksum: sum, over: preset}]
    overwrites: a preset
  hyperpreset_dump:
    evidence: inferred
    body: [45 01, {name: number, type: word}, {name: hyperpreset, type: hyperpreset}, {checksum: sum, over: hyperpreset}]
    overwrites: a hyperpreset
  midimap_dump:
    evidence: inferred
    body: [47 01, {name: number, type: word}, {name: midimap, type: midimap}, {checksum: sum, over: midimap}]
    overwrites: a MIDI map
