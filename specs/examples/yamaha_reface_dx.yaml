# yaml-language-server: $schema=../schema.json
# A patch of seven messages, of which only the first and the last have the slot.
format: 1
device: yamaha_reface_dx
title: Yamaha reface DX
notice: Checked against one real voice for the edit buffer. Never tried on a real instrument.

frame:
  - F0 43
  - {in: 0n, name: channel, range: 0..15, shows: 1..16, default: 1}
  - 7F 1C
  - {counts: model..body, size: 2, order: high_first}
  - {name: model, const: 05}
  - body
  - {checksum: negated_sum, over: model..body}
  - F7
channel: {field: channel}

patches:
  voice:
    record: voice
    name: common.name
    edit_buffer:
      messages: [header, &common {message: common_dump, part: common},
                 &op1 {message: operator_dump, fields: {operator: 1}, part: "operators[0]"},
                 &op2 {message: operator_dump, fields: {operator: 2}, part: "operators[1]"},
                 &op3 {message: operator_dump, fields: {operator: 3}, part: "operators[2]"},
                 &op4 {message: operator_dump, fields: {operator: 4}, part: "operators[3]"}, footer]
    stored: [{messages: [stored_header, *common, *op1, *op2, *op3, *op4, stored_footer], slot: number}]

types:
  voice_number: {range: 0..31, shows: 1..32}

records:
  voice: [{name: common, type: common}, {name: operators, type: operator, count: 4}]
  common: [{name: name, type: text, size: 10}, {name: settings, type: opaque, size: 28}]
  operator: [{name: settings, type: opaque, size: 28}]

messages:
  header: {body: [0E 0F 00]}
  footer: {body: [0F 0F 00]}
  stored_header: {evidence: public, body: [0E 00, {name: number, type: voice_number}], overwrites: a voice}
  stored_footer: {evidence: public, body: [0F 00, {name: number, type: voice_number}]}
  common_dump: {body: [30 00 00, {name: common, type: common}]}
  operator_dump: {body: [31, {name: operator, range: 0..3, shows: 1..4}, 00, {name: settings, type: operator}]}
