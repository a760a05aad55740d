# A spec as a user stored it in format 1. Every later release must read it unchanged, so never edit it.
format: 1
device: stored
title: Stored
manual: None
notice: Made up.
frame:
  - F0 7D
  - {in: 1n, name: channel, range: 0..14, shows: 1..15, labels: {15: ALL}, default: ALL}
  - body
  - {checksum: xor, over: body}
  - F7
frames:
  bare: [F0 7D 00, body, F7]
channel: {field: channel, broadcast: ALL}
types:
  knob: {range: 0..100, shows: 0.0..10.0}
  awkward: {labels: [OFF, 4:1, 010, UK '80S, 1/6], evidence: inferred, doc: These are all text.}
  speed: {unit: Hz, table: [{range: 0..9, shows: 0.1..1.0}, {range: 10..18, shows: 2..10}]}
records:
  step: {bits: 4, fields: [{name: gate, type: switch, bits: 1}, {name: note, bits: 3}]}
  pair: [{name: class, type: awkward, parameter: [0, 0|1], resets: true}, {name: from, range: -64..63, parameter: [0, 2]}]
  sound:
    size: 15
    fields:
      - {at: 0, name: name, type: text, size: 3, characters: [0x20, 0x41..0x5A], pad: 0, top_bits: marks, parameter: [1, 0]}
      - {at: 3, bits: 4, selects: effect, parameter: [effect, 0]}
      - {at: 3, name: effect, type: effect}
      - {at: 5, name: pairs, type: pair, count: 2, parameter: [4, 0], parameter_step: [1, 0]}
      - {at: 9, name: steps, type: step, count: 2}
      - {at: 10, bit: 0..2, name: pedal, labels: {0: NONE}, picks_target: true, parameter: [6, 0]}
      - {at: 10, bit: other, type: reserved, fill: 1}
      - {at: 11, name: heel, type: knob, like: pedal, parameter: [6, 1]}
      - {at: 12, transport: mirrored, fields: [{name: wide, size: 2, order: low_first}]}
      - {at: 14, name: rest, type: opaque, size: 1}
    parameters:
      - {name: solo, type: switch, parameter: [7, 0]}
  short: [{counts: data}, {name: data, type: opaque, size: 0..8}]
  anything: [{name: data, type: opaque, size: 0..12}]
variants:
  effect:
    size: 2
    cases:
      - {when: {0: CHORUS}, address_part: 2, fields: [{type: reserved, bits: 4}, {name: speed, type: speed, only: 0..12, target: {1: SPEED}, parameter: [2, 1]}]}
      - {when: [1, 2], name: drive, address_part: 3, fields: [{name: mode, bits: 4}, {name: gain, type: knob, target: {1: GAIN}, parameter: [3, 1]}]}
  song: {by_length: [short, anything]}
parameters: {message: change, address: [page, slot], value: value, records: [sound], stale_after: [dump]}
messages:
  request:
    direction: to_device
    body: [01, {name: bank, labels: [RAM, ROM]}, {name: number, by: bank, cases: {RAM: {range: 0..1, shows: 1..2}, ROM: {range: 0..9}}}]
    replies: [dump, refusal]
    examples: [{source: worked out, derived: true, bytes: F0 7D 1F 01 00 01 00 F7, fields: {bank: RAM, number: 2}}]
  dump:
    body: [02, {name: number, range: 0..1, shows: 1..2, identifies: true}, {name: sound, type: sound, transport: seven_in_eight_reversed}]
    overwrites: a sound
    accepts: {number: [1, 2]}
    pause_ms: 10
  change: {body: [03, {name: page}, {name: slot}, {name: value, size: 2, order: high_first}]}
  coming:
    body: [04, {name: size, offset: 1, range: 0..8}]
    announces: {message: song_dump, size_field: size, size_of: song.data, plus: 0, accept: {message: refusal, fields: {code: FINE}}, wait_ms: 5}
  song_dump: {frame: bare, body: [{name: song, type: song, transport: nybbles_low_first}]}
  refusal: {body: [05, {name: code, labels: [FINE, BUSY]}], failure: {field: code, meanings: {BUSY: it is busy}}}
  other: {fallback: true, body: [{name: data, type: opaque, size: 1..4}]}
examples:
  song_dump: [{source: worked out, bytes: F0 7D 00 02 00 (01 0A)*2 F7, fields: {song: {data: {hex bytes: A1*2}}}}]
files:
  library:
    extension: .lib
    fields: [{ascii: LIB1}, {name: sounds, type: sound, count: [2, 1..9]}]
    bank: {entries: sounds, message: dump, into: sound, each: number}
backup: [{message: request, fields: {bank: RAM}, each: number}]
errata: [{where: 1, problem: Wrong., resolution: Right., evidence: observed}]
unknown: [Much.]
