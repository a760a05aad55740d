# yaml-language-server: $schema=../schema.json
# Addresses are [page, slot], or [voice, page, slot].
format: 1

types:
  voice_mask:
    range: 0..63
    display: {flags: [V1, V2, V3, V4, V5, V6]}
    evidence: observed
    doc: The voices that sound. Bit 0 is voice 1.
  delay_multiplier: {labels: [X1, X2, X4, X8]}
  voice_status: {labels: [OFF, ON, SOLO]}

records:
  program:
    doc: One program. The manual lost the 32 global bytes; they follow the VFX-SD edition and real data.
    size: 530
    fields:
      - {at: 0,   name: voice1, type: voice, parameter: [0, 0, 0]}
      - {at: 83,  name: voice2, type: voice, parameter: [1, 0, 0]}
      - {at: 166, name: voice3, type: voice, parameter: [2, 0, 0]}
      - {at: 249, name: voice4, type: voice, parameter: [3, 0, 0]}
      - {at: 332, name: upper, title: Voices 5 and 6, type: upper}
      - {at: 498, name: name, type: text, size: 11, evidence: observed, doc: Often starts with spaces.}
      - {at: 509, bit: 6..7, name: pressure_mode, range: 0..2, evidence: public}
      - {at: 509, bit: 0..5, name: patch1_voices, type: voice_mask, doc: With no patch button held.}
      - {at: 510, bit: 6..7, type: reserved}
      - {at: 510, bit: 0..5, name: patch2_voices, type: voice_mask}
      - {at: 511, bit: 6..7, type: reserved}
      - {at: 511, bit: 0..5, name: patch3_voices, type: voice_mask}
      - {at: 512, bit: 6..7, type: reserved}
      - {at: 512, bit: 0..5, name: patch4_voices, type: voice_mask}
      - {at: 513, bits: 4, type: reserved}
      - {at: 513, bits: 4, selects: upper, parameter: [5, 0|1], evidence: observed}
      - {at: 514, name: glide_time, type: time, parameter: [5, 5]}
      - {at: 515, bits: 4, name: delay_multiplier, type: delay_multiplier, parameter: [5, 3]}
      - {at: 515, bits: 4, name: bend_range, range: 0..13, labels: {13: GLOBAL}, parameter: [5, 2]}
      - {at: 516, name: restrike_time, type: time, parameter: [5, 4]}
      - {at: 517, name: timbre, type: level, evidence: public}
      - {at: 518, name: release, range: -128..127, evidence: inferred, doc: -64 to 63 occur in real programs.}
      - {at: 519, name: effect, type: effect}
    parameters:
      - {name: voice1_status, type: voice_status, parameter: [38, 0], evidence: inferred}
      - {name: voice2_status, type: voice_status, parameter: [38, 1], evidence: inferred}
      - {name: voice3_status, type: voice_status, parameter: [38, 2], evidence: inferred}
      - {name: voice4_status, type: voice_status, parameter: [38, 3], evidence: inferred}
      - {name: voice5_status, type: voice_status, parameter: [38, 4], evidence: inferred}
      - {name: voice6_status, type: voice_status, parameter: [38, 5], evidence: inferred}
  key_tuning:
    doc: What one key of a pitch table plays. The entries follow each other bit by bit, not mirrored.
    bits: 14
    fields:
      - {name: key, bits: 7, type: midi_note}
      - {name: fine, bits: 7}

variants:
  upper:
    doc: Voices 5 and 6, or the pitch table or drum map that takes their place.
    key: pitch_table
    size: 166
    cases:
      - when: {0: OFF}
        name: upper_voices
        fields:
          - {at: 0,  name: voice5, type: voice, parameter: [4, 0, 0]}
          - {at: 83, name: voice6, type: voice, parameter: [5, 0, 0]}
      - when: {1: ON}
        name: pitch_table
        fields:
          - {at: 0, name: keys, type: key_tuning, count: 88, doc: For keys 21 to 108.}
          - {at: 154, type: reserved, size: 12, evidence: observed, doc: "Leftovers, usually not zero."}
      - when: {2: MAP}
        name: drum_map
        evidence: observed
        fields:
          - {at: 0, name: data, type: opaque, size: 166, doc: Its fields are unknown.}

messages:
  program_dump:
    doc: The current program. The instrument puts it in the compare buffer.
    size: 1067
    body: [02, {name: program, type: program, transport: nybbles}]
    replies: [error]
    examples:
      - source: sections 3.3.1 and 4.1
        derived: true
        bytes: >-
          F0 0F 05 00 00 02  00*18 0F 06 00*78 06 04 00*20 01 05 06 0C 00*42  (00*120 01 05 06 0C 00*42)*5
          05 00 04 01 04 04 (02 00)*8  00*12 01 0D 00*26 01 0A  F7
        fields:
          program:
            voice1: {env1: {release_time: -10}, filter1_cutoff: 100}
            name: PAD
            delay_multiplier: X2
            bend_range: GLOBAL
            effect: {type: PLATE.REVERB}
  all_programs_dump:
    doc: The 60 programs of the 10 internal banks.
    size: 63607
    body: [03, {name: programs, type: program, count: 60, transport: nybbles}]
    replies: [error]
    overwrites: all 60 internal programs
    wait_ms: 3000
    examples:
      - source: sections 3.3.2 and 4.1
        derived: true
        bytes: F0 0F 05 00 00 03 ((00*120 01 05 06 0C 00*42)*6 04 01 (02 00)*10 00*42)*60 F7
        fields: {programs: {60 times: {name: A}}}
