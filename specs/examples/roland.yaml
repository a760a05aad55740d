# yaml-language-server: $schema=../schema.json
# Addresses in 7-bit bytes, bodies chosen by address with an opaque fallback, Roland's checksum, and a patch of five messages.
format: 1
device: roland
title: Roland data set and data request
doc: The GS and JV-1080 forms of Roland's DT1 and RQ1 messages.
notice: Checked against one real JV-1080 patch. Never tried on a real instrument.

frame: [F0, {const: 41, doc: Roland}, {name: device_id, default: 0x10}, body, F7]
channel: {field: device_id}

maps:
  jv_memory:
    message: jv_data_set
    address: address
    data: data
    areas: [{name: temporary, type: jv_patch, address: 03 00 00 00, evidence: public}]

patches:
  patch:
    record: jv_patch
    name: common.name
    edit_buffer: {area: temporary}
    stored:
      - slot: patch
        messages:
          - {message: jv_patch_common, part: common}
          - {message: jv_patch_tone, fields: {tone: 1}, part: "tones[0]"}
          - {message: jv_patch_tone, fields: {tone: 2}, part: "tones[1]"}
          - {message: jv_patch_tone, fields: {tone: 3}, part: "tones[2]"}
          - {message: jv_patch_tone, fields: {tone: 4}, part: "tones[3]"}

types:
  short_address: {size: 3, order: high_first, doc: Seven bits to a byte; 40 1D 23 is 0x40 x 16384 + 0x1D x 128 + 0x23.}
  long_address: {size: 4, order: high_first}
  tone: {table: [{range: 0x10, shows: 1}, {range: 0x12, shows: 2}, {range: 0x14, shows: 3}, {range: 0x16, shows: 4}]}

records:
  patch_common:
    evidence: observed
    fields:
      - {name: name, type: text, size: 12, characters: 0x20..0x7F}
      - {name: settings, type: opaque, size: 60}
  jv_tone: [{name: settings, type: opaque, size: 129}]
  jv_patch:
    - {name: common, type: patch_common}
    - {address: 10 00, name: tones, type: jv_tone, count: 4, stride: 02 00}

messages:
  gs_data_set:
    doc: Writes bytes at an address of a GS device.
    body:
      - 42 12
      - {name: address, type: short_address}
      - {name: data, type: opaque, size: 1..256}
      - {checksum: negated_sum, over: address..data}
    examples:
      - source: the checksum rule
        derived: true
        doc: The bytes sum to 128, so the checksum is 00 and not 80.
        bytes: F0 41 10 42 12 40 1D 23 00 00 F7
        fields: {address: 1052323, data: 00}
  gs_data_request:
    doc: Asks a GS device for the bytes at an address.
    direction: to_device
    body:
      - 42 11
      - {name: address, type: short_address}
      - {name: size, type: short_address}
      - {checksum: negated_sum, over: address..size}
    replies: [gs_data_set]
    examples:
      - {source: the checksum rule, derived: true, bytes: F0 41 10 42 11 40 00 04 00 00 01 3B F7, fields: {address: 1048580, size: 1}}
  jv_patch_common:
    doc: The common part of a JV-1080 patch, at address 11 pp 00 00.
    evidence: observed
    body:
      - 6A 12
      - {name: area, const: 11}
      - {name: patch, range: 0..127, shows: 1..128}
      - 00 00
      - {name: common, type: patch_common}
      - {checksum: negated_sum, over: area..common}
    overwrites: part of a patch
    examples:
      - source: the checksum rule
        derived: true
        bytes: F0 41 10 6A 12 11 00 00 00 41 20*11 00*60 4E F7
        fields: {patch: 1, common: {name: A}}
  jv_patch_tone:
    doc: One tone of a JV-1080 patch, at address 11 pp 10 00 to 11 pp 16 00.
    evidence: observed
    body:
      - 6A 12
      - {name: area, const: 11}
      - {name: patch, range: 0..127, shows: 1..128}
      - {name: tone, type: tone, identifies: true}
      - 00
      - {name: settings, type: opaque, size: 129}
      - {checksum: negated_sum, over: area..settings}
    overwrites: part of a patch
    examples:
      - source: the checksum rule
        derived: true
        bytes: F0 41 10 6A 12 11 01 12 00 00*129 5C F7
        fields: {patch: 2, tone: 2, settings: {hex bytes: 00*129}}
  jv_data_set:
    doc: Writes bytes at any other address of a JV-1080.
    fallback: true
    body:
      - 6A 12
      - {name: address, type: long_address}
      - {name: data, type: opaque, size: 1..256}
      - {checksum: negated_sum, over: address..data}
    overwrites: whatever is at the address
    examples:
      - {source: the checksum rule, derived: true, bytes: F0 41 10 6A 12 00 00 01 00 05 7A F7, fields: {address: 128, data: 05}}
  jv_data_request:
    doc: Asks a JV-1080 for the bytes at an address.
    direction: to_device
    body:
      - 6A 11
      - {name: address, type: long_address}
      - {name: size, type: long_address}
      - {checksum: negated_sum, over: address..size}
    examples:
      - source: the checksum rule
        derived: true
        bytes: F0 41 10 6A 11 11 00 00 00 00 00 00 48 27 F7
        fields: {address: 35651584, size: 72}
