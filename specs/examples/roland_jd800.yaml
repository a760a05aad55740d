# yaml-language-server: $schema=../schema.json
# An address map whose patches straddle its packets.
format: 1
device: roland_jd800
title: Roland JD-800
notice: The memory is checked against one real dump. Never tried on a real instrument.

frame: [F0, {const: 41, doc: Roland}, {name: device_id, default: 0x10}, 3D, body, F7]
channel: {field: device_id}

maps:
  memory:
    message: data_set
    address: address
    data: data
    areas:
      - {name: temporary, type: patch, address: 00 00 00, evidence: public}
      - {name: patches, type: patch, address: 05 00 00, count: 64, overwrites: stored patches}

patches:
  patch:
    record: patch
    edit_buffer: {area: temporary}
    stored: [{area: patches, slots: 1..8 x 1..8}]

records:
  patch:
    - {name: name, type: text, size: 16, characters: 0x20..0x7F}
    - {name: settings, type: opaque, size: 368}

messages:
  data_set:
    body:
      - 12
      - {name: address, type: opaque, size: 3}
      - {name: data, type: opaque, size: 1..256}
      - {checksum: negated_sum, over: address..data}
    overwrites: whatever is at the address
    examples:
      - {source: the checksum rule, derived: true, bytes: F0 41 10 3D 12 05 00 00 41 3A F7, fields: {address: 05 00 00, data: 41}}
