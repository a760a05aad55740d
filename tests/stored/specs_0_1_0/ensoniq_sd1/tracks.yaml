# yaml-language-server: $schema=../schema.json
format: 1

records:
  track_settings:
    doc: One of the 12 tracks. Which byte of each pair holds the value is unknown, and the manual gives few ranges.
    size: 22
    fields:
      - {at: 0,  name: program, type: program_number}
      - {at: 1,  name: pointer, type: opaque, size: 3, doc: The receiver works it out again.}
      - {at: 4,  name: timbre, count: 2}
      - {at: 6,  name: release, count: 2}
      - {at: 8,  name: mix, count: 2}
      - {at: 10, name: effect_routing, count: 2, doc: The value is 0 to 3.}
      - {at: 12, name: patch_select}
      - {at: 13, name: sustain}
      - {at: 14, name: midi_channel, type: channel, evidence: inferred}
      - {at: 15, name: midi_program}
      - {at: 16, name: pressure, doc: "Off, mono and poly, in an unknown order."}
      - {at: 17, name: midi_status, doc: "Local, MIDI and both, in an unknown order."}
      - {at: 18, name: low_key}
      - {at: 19, name: transpose, type: signed_byte, evidence: inferred}
      - {at: 20, name: high_key}
      - {at: 21, name: pan}
  track_parameters:
    doc: The 12 tracks, their status and their effect.
    size: 287
    fields:
      - {at: 0,   name: tracks, type: track_settings, count: 12}
      - {at: 264, name: track_status, count: 12}
      - {at: 276, name: effect, type: effect}

messages:
  track_parameters_dump:
    doc: The track parameters.
    size: 581
    body: [0B, {name: parameters, type: track_parameters, transport: nybbles}]
    replies: [error]
    overwrites: the track parameters
    examples:
      - source: sections 3.3.7 and 4.3
        derived: true
        bytes: F0 0F 05 00 00 0B  (03 0B 00*36 0F 04 00*4)*12  00*24  00*16 04 00 00 00 00 02  F7
        fields: {parameters: {tracks: {12 times: {program: 59, transpose: -12}}, effect: {fx1_mix: 64, type: DYNAMIC.REVERB}}}
