# yaml-language-server: $schema=schema.json
format: 1
device: universal
title: Universal messages
doc: The identity request and reply, which any MIDI device may know.
manual: The device inquiry sections of the bundled devices' manuals

frame:
  - F0 7E
  - {name: device_id, type: device_id, default: ALL}
  - {const: 06, doc: General information}
  - body
  - F7
channel: {field: device_id, broadcast: ALL}

types:
  device_id: {range: 0..126, shows: 1..127, labels: {0x7F: ALL}, doc: "Most devices answer to their MIDI channel."}
  word: {size: 2, order: low_first}

messages:
  identity_request:
    doc: Asks a device what it is.
    direction: to_device
    body: [01]
    replies: [identity_reply]
    examples:
      - {source: "SD-1 specification, section 1.1", derived: true, bytes: F0 7E 7F 06 01 F7}
      - {source: "ToneLab LE implementation, section 2-2", derived: true, bytes: F0 7E 0F 06 01 F7, fields: {device_id: 16}}
  identity_reply:
    doc: >-
      The reply of a device that has no spec. The package's decode gives that of a device with a spec as the
      identity_reply of the device's own module, with its version.
    direction: from_device
    fallback: true
    body:
      - 02
      - {name: manufacturer, count: [1, 3], evidence: public, doc: "One byte, or 0 and two more."}
      - {name: family, type: word}
      - {name: member, type: word}
      - {name: version, count: 4, doc: Each maker has its own layout.}
    examples:
      - source: ToneLab LE implementation, section 1-2, with another member
        derived: true
        bytes: F0 7E 00 06 02 42 6D 00 7F 01 02 00 01 00 F7
        fields: {device_id: 1, manufacturer: [0x42], family: 0x6D, member: 255, version: [2, 0, 1, 0]}
