# yaml-language-server: $schema=../schema.json
# The frame of a device's own reply to the universal identity request.
format: 1

types:
  channel: {range: 0..15, shows: 1..16}

frames:
  identity:
    - F0 7E
    - {name: channel, type: channel, default: 1}
    - {const: 06 02, doc: Identity reply}
    - body
    - F7
