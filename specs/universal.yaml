# yaml-language-server: $schema=schema.json
format: 1
device: universal
title: Universal messages
doc: >-
  The messages of the MIDI 1.0 standard that any device may know: identity, General MIDI, device control, tuning, time
  code, Machine Control, Show Control and the Sample Dump Standard.
manual: >-
  MIDI 1.0 Detailed Specification 4.2.1, General MIDI 2 1.2a, CA-022 to CA-025, MIDI Tuning Updated Specification, MIDI
  Time Code 4.2.1, MIDI Machine Control 1.0 and MIDI Show Control 1.1.1
notice: Only the examples that name a real file are checked against real data. Nothing was tried on a real instrument.
tolerant: true
include: [universal/general_midi.yaml, universal/tuning.yaml, universal/time.yaml, universal/shows.yaml, universal/samples.yaml]

frame:
  - F0 7E
  - {name: device_id, type: device_id, default: ALL}
  - {const: 06, doc: General information}
  - body
  - F7
frames:
  non_real_time: [F0, {name: start, const: 7E, doc: Non-real-time}, {inline: addressed}, body, F7]
  real_time: [F0, {const: 7F, doc: Real-time}, {inline: addressed}, body, F7]
  either_time:
    - F0
    - name: timing
      labels: {0x7E: NON REAL TIME, 0x7F: REAL TIME}
      identifies: true
      default: REAL TIME
      doc: A real-time message also retunes the notes that are sounding.
    - {inline: addressed}
    - body
    - F7

channel: {field: device_id, broadcast: ALL}

types:
  device_id: {range: 0..126, shows: 1..127, labels: {0x7F: ALL}, doc: "Most devices answer to their MIDI channel."}
  word: {size: 2, order: low_first}

records:
  addressed: [{name: device_id, type: device_id, default: ALL}]

messages:
  identity_request:
    doc: Asks a device what it is.
    direction: to_device
    tolerant: false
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
    tolerant: false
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

errata:
  - where: MIDI Tuning, bulk request with a bank
    problem: It is printed without a device ID.
    resolution: It has one, like all the others.
    evidence: public
  - where: MIDI Tuning, bulk dump
    problem: The checksum is given as the XOR of 7E, the device ID, 01, the program and 388 bytes.
    resolution: >-
      Name and data are 400 bytes, and the standard lets receivers ignore this checksum. No real dump that was found has
      the plain XOR, so a wrong one is kept as read. A new or edited dump gets the XOR of offsets 1 to 405.
    evidence: inferred
  - where: MIDI Tuning, frequency data
    problem: 00 00 01 is given as 8.2104 Hz, and the top values are slightly off too.
    resolution: The formula holds, which gives 8.1758 Hz.
    evidence: inferred
  - where: MIDI Tuning, scale of two bytes
    problem: 7F 7F is called +100 cents.
    resolution: By its own step size it is +99.988.
  - where: Key-based instrument control
    problem: Controllers 78 to 7F are barred, and 78 and 79 are defined.
    resolution: 78 and 79 are allowed, as fine and coarse tuning.

unknown:
  - >-
    Not described here: MIDI-CI, File Dump, time code cueing, notation, DLS, the later Sample Dump extensions, Machine
    Control's responses, information fields and extension sets, and Show Control's two-phase commit.
  - Which devices check the checksum of the tuning bulk dump, and by which rule.
  - Whether a sample loop includes its end address, and which packet number acknowledges a header.
  - The steps of the three LFO depths of a controller destination. Only their ends are given.
  - The units of key-based controllers outside General MIDI 2, which are left to the maker.
