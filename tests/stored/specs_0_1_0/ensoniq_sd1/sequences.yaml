# yaml-language-server: $schema=../schema.json
# No real sequence dump is known. The layouts follow published figures and floppy files, and what does not fit them
# is kept whole. The largest dump has 310,704 data bytes.
format: 1

frames:
  sequence:
    - F0
    - {const: 0F 05, doc: Ensoniq VFX family}
    - {name: model, range: 0..1, identifies: true, default: 1, evidence: public, doc: The firmware is reported to refuse 0.}
    - {name: channel, type: channel, default: 1}
    - body
    - F7

types:
  long: {size: 4, order: high_first}

records:
  sequence_header:
    doc: The header of a sequence or song.
    evidence: public
    size: 188
    fields:
      - {at: 0,   name: original_slot, range: 0..59}
      - {at: 1,   bit: 1..7, name: flags, doc: Their meaning is unknown.}
      - {at: 1,   bit: 0, name: song, type: switch, evidence: observed}
      - {at: 2,   name: name, type: text, size: 11, top_bits: track_flags, evidence: observed, doc: Songs start with $.}
      - {at: 13,  bit: 7, name: track12_flag, type: switch}
      - {at: 13,  bit: 0..6, name: pad}
      - {at: 14,  name: bars, size: 2, order: high_first}
      - {at: 16,  name: meter_numerator}
      - {at: 17,  name: meter_denominator_log2}
      - {at: 18,  name: punch_in, count: 4}
      - {at: 22,  name: punch_out, count: 4}
      - {at: 26,  name: tempo}
      - {at: 27,  name: song_steps, doc: Usually 255 if this is no song.}
      - {at: 28,  name: tracks, type: track, count: 12, evidence: observed}
      - {at: 160, name: selected_track, range: 1..12}
      - {at: 161, name: layered_tracks, count: 11}
      - {at: 172, name: effect, type: packed_effect, evidence: observed}
      - {at: 183, name: data_size, size: 3, order: high_first, evidence: observed}
      - {at: 186, name: os_major}
      - {at: 187, name: os_minor}
  empty_header:
    doc: The header of a slot that holds nothing.
    evidence: observed
    size: 188
    fields: [FF, {type: reserved, size: 187, fill: 0xFF}]
  sequence_slot:
    doc: One of the 60 places for a sequence or song.
    fields: [{name: header, type: slot_header}]
  single_sequence:
    doc: One sequence and its header.
    evidence: inferred
    fields:
      - {name: size, size: 4, order: high_first, counts: size..data}
      - {name: data, type: opaque, size: 0..310512, doc: The sequence after its first four bytes. Its format is not published.}
      - {name: header, type: sequence_header}
  sequence_memory:
    doc: All sequences and songs, their headers, and the sequencer's globals.
    evidence: inferred
    fields:
      - {name: data, type: opaque, size: 252..299275, doc: "Two longs, 60 offsets, a long of 0, then the sequences."}
      - {name: undocumented, type: opaque, size: 128}
      - {name: slots, type: sequence_slot, count: 60}
      - {name: current_sequence, size: 2, order: high_first}
      - {size: 4, order: high_first, counts: data}
      - {name: globals, type: opaque, size: 15}
  opaque_sequences:
    doc: A sequence dump that does not fit the inferred layout.
    fields: [{name: payload, type: opaque, size: 0..310704}]

variants:
  slot_header: {by_length: [empty_header, sequence_header], doc: A header is empty if it starts with FF.}
  sequence: {by_length: [single_sequence, opaque_sequences], doc: The data of a single sequence dump.}
  sequences: {by_length: [sequence_memory, opaque_sequences], doc: The data of a dump of all sequences.}

messages:
  sequence_announcement:
    doc: Announces a single sequence dump.
    size: 17
    body: [00, {transport: nybbles, fields: [0B, {name: size, type: long, doc: Of the sequence data.}]}]
    replies: [error]
    announces: {message: sequence_dump, size_field: size, size_of: sequence.data, plus: 4,
                accept: {message: error, fields: {code: ACK}}, wait_ms: 1000}
    examples:
      - {source: section 3.1.12, derived: true, bytes: F0 0F 05 00 00 00 00 0B 00*4 01 02 03 04 F7, fields: {size: 0x1234}}
  all_sequences_announcement:
    doc: Announces a dump of all sequences.
    size: 17
    body: [00, {transport: nybbles, fields: [0C, {name: size, type: long, doc: Of the sequence data.}]}]
    replies: [error]
    announces: {message: all_sequences_dump, size_field: size, size_of: sequences.data,
                accept: {message: error, fields: {code: ACK}}, wait_ms: 1000}
    examples:
      - {source: section 3.1.13, derived: true, bytes: F0 0F 05 00 00 00 00 0C 00 00 00 04 09 00 00 00 F7, fields: {size: 299008}}
  sequence_dump:
    doc: One sequence, after its announcement.
    frame: sequence
    body: [09, {name: sequence, type: sequence, transport: nybbles}]
    replies: [error]
    overwrites: sequence memory
    examples:
      - source: sections 3.3.5 and 4.4
        derived: true
        bytes: >-
          F0 0F 05 01 00 09  00*7 06 08 00 0E 09  00 03 00 00 0C 01 (02 00)*10 00*26 07 08 00 00
          (00*6 04 00 0D 0D 00*12)*12  00 01 00*22  00*22  00*5 06 00*4  F7
        fields:
          sequence: {data: 80 E9, header: {original_slot: 3, name: A, track_flags: 1, tempo: 120, data_size: 6}}
  all_sequences_dump:
    doc: All sequence memory, after its announcement.
    frame: sequence
    body: [0A, {name: sequences, type: sequences, transport: nybbles}]
    replies: [error]
    overwrites: all sequences and songs
    examples:
      - source: sections 3.3.6 and 4.5
        derived: true
        doc: An empty sequencer, with 252 bytes of data.
        bytes: F0 0F 05 01 00 0A  00*504  00*256  0F*22560  00 00 00 05  00*6 0F 0C  00*30  F7
        fields:
          sequences: {data: {hex bytes: 00*252}, current_sequence: 5}
