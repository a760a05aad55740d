# yaml-language-server: $schema=../schema.json
# The Sample Dump Standard, and its handshakes.
format: 1

types:
  three_bytes: {size: 3, order: low_first}
  loop_type: {labels: {0x00: FORWARD, 0x01: ALTERNATING, 0x7F: OFF}}
  loop_number: {type: word, range: 0..16382, labels: {16383: ALL}, doc: 0 is the sustain loop of the header.}

messages:
  sample_header:
    doc: Starts a sample dump. Lengths and addresses count words.
    frame: non_real_time
    size: 21
    body:
      - 01
      - {name: sample, type: word}
      - {name: bits, range: 8..28, doc: The significant bits of a word.}
      - {name: period, type: three_bytes, unit: ns, doc: 22675 stands for 44100 Hz.}
      - {name: length, type: three_bytes}
      - {name: loop_start, type: three_bytes}
      - {name: loop_end, type: three_bytes}
      - {name: loop_type, type: loop_type}
    overwrites: a sample
    pause_ms: 2000
    examples:
      - source: a real dump
        bytes: F0 7E 00 01 00 00 10 13 31 01 00 20 03 00 00 00 00 00 00 00 F7
        fields:
          {device_id: 1, sample: 0, bits: 16, period: 22675, length: 53248, loop_start: 0, loop_end: 0, loop_type: FORWARD}
  sample_packet:
    frame: non_real_time
    size: 127
    body:
      - 02
      - {name: packet, doc: "It starts at 0, and goes from 127 to 0 again."}
      - name: data
        type: opaque
        size: 120
        doc: >-
          Words of 2 bytes for up to 14 bits, 3 for up to 21 and 4 above that, as the header says. Each is unsigned,
          high byte first and left-justified. The last packet can end in old samples, so cut by the header's length.
      - {checksum: xor, over: start..data}
    examples:
      - source: Sample Dump Standard
        derived: true
        bytes: F0 7E 00 02 01 7F 7C 00*118 7E F7
        fields: {device_id: 1, packet: 1, data: {hex bytes: 7F 7C 00*118}}
  sample_request:
    doc: A number out of range gets no answer.
    frame: non_real_time
    body: [03, {name: sample, type: word}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 03 48 01 F7, fields: {sample: 200}}]
  loop_point:
    doc: Sets a loop of a sample. With ALL, it deletes every loop.
    frame: non_real_time
    size: 17
    body:
      - 05 01
      - {name: sample, type: word}
      - {name: loop, type: loop_number}
      - {name: loop_type, type: loop_type}
      - {name: loop_start, type: three_bytes}
      - {name: loop_end, type: three_bytes}
    overwrites: the loops of a sample
    examples:
      - source: Sample Dump Standard
        derived: true
        bytes: F0 7E 7F 05 01 01 00 00 00 00 64 00 00 68 07 00 F7
        fields: {sample: 1, loop: 0, loop_type: FORWARD, loop_start: 100, loop_end: 1000}
  loop_request:
    frame: non_real_time
    body: [05 02, {name: sample, type: word}, {name: loop, type: loop_number}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 05 02 01 00 7F 7F F7, fields: {sample: 1, loop: ALL}}]

  ack:
    doc: The packet was good.
    frame: non_real_time
    body: [7F, {name: packet}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 7F 05 F7, fields: {packet: 5}}]
  nak:
    doc: Send the packet again.
    frame: non_real_time
    body: [7E, {name: packet}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 7E 05 F7, fields: {packet: 5}}]
  cancel:
    doc: Ends the dump.
    frame: non_real_time
    body: [7D, {name: packet}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 7D 05 F7, fields: {packet: 5}}]
  wait:
    doc: Holds the dump until another handshake arrives.
    frame: non_real_time
    body: [7C, {name: packet}]
    examples: [{source: Sample Dump Standard, derived: true, bytes: F0 7E 7F 7C 05 F7, fields: {packet: 5}}]
  end_of_file:
    doc: Ends a File Dump.
    frame: non_real_time
    body: [7B, {name: packet, default: 0, doc: It is ignored.}]
    examples: [{source: File Dump, derived: true, bytes: F0 7E 7F 7B 00 F7}]
