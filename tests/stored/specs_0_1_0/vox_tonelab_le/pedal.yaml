# yaml-language-server: $schema=../schema.json
format: 1

types:
  order: {labels: [PRE, POST]}
  wah_model: {labels: [V847, V848]}
  phaser_model: {labels: [BLK, ORG1, ORG2]}

variants:
  pedal:
    doc: The pedal effect (table 1-1). A parameter that the manual calls TYPE is model here.
    size: 6
    cases:
      - when: {0: COMP}
        fields:
          - {at: 0, name: sens, type: dial, parameter: 04 00, target: {0x08: P/SENS}}
          - {at: 1, name: level, type: knob, parameter: 04 01, target: {0x09: P/LEVEL}}
          - {at: 2, type: reserved, size: 4}
      - when: {1: ACOUSTIC}
        fields:
          - {at: 0, name: body, type: knob, parameter: 04 00, target: {0x08: P/BODY}}
          - {at: 1, name: bass, type: knob, evidence: inferred, parameter: 04 01, target: {0x09: P/BASS}}
          - {at: 2, name: treble, type: knob, evidence: inferred, parameter: 04 02, target: {0x0A: P/TREBLE}}
          - {at: 3, type: reserved}
          - {at: 4, name: model, range: 0..3, shows: 1..4, parameter: 04 04}
          - {at: 5, type: reserved}
      - when: {2: VOX WAH}
        fields:
          - {at: 0, type: reserved}
          - {at: 1, name: close, type: dial, parameter: 04 01}
          - {at: 2, name: open, type: dial, parameter: 04 02}
          - {at: 3, name: manual, type: dial, parameter: 04 03, target: {0x08: P/MANUAL}}
          - {at: 4, name: model, type: wah_model, parameter: 04 04}
          - {at: 5, name: order, type: order, parameter: 04 05}
      - when: {3: U-VIBE}
        fields:
          - {at: 0, name: speed, type: speed, only: 50..100, parameter: 04 00, target: {0x08: P/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 04 01, target: {0x09: P/DEPTH}}
          - {at: 2, name: mix, type: knob, parameter: 04 02}
          - {at: 3, type: reserved, size: 3}
      - when: {4: BLK/ORG PHASE}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 04 00, target: {0x08: P/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 04 01, target: {0x09: P/DEPTH}}
          - {at: 2, name: resonance, type: knob, parameter: 04 02, target: {0x0A: P/RESO}}
          - {at: 3, name: manual, type: dial, parameter: 04 03, target: {0x0B: P/MANUAL}}
          - {at: 4, name: model, type: phaser_model, parameter: 04 04}
          - {at: 5, name: order, type: order, parameter: 04 05}
      - when: {5: OCTAVE}
        fields:
          - {at: 0, name: direct, type: knob, parameter: 04 00, target: {0x08: P/DIRECT}}
          - {at: 1, name: one_octave, type: knob, parameter: 04 01, target: {0x09: P/1OCT}}
          - {at: 2, name: two_octaves, type: knob, parameter: 04 02, target: {0x0A: P/2OCT}}
          - {at: 3, type: reserved, size: 3}
      - when: {6: RING MODULATOR}
        fields:
          - {at: 0, name: direct, type: knob, parameter: 04 00, target: {0x08: P/DIRECT}}
          - {at: 1, name: effect, type: knob, parameter: 04 01, target: {0x09: P/EFFECT}}
          - {at: 2, name: filter, type: dial, parameter: 04 02, target: {0x0A: P/FILTER}}
          - {at: 3, name: manual, type: knob, parameter: 04 03, target: {0x0B: P/MANUAL}}
          - {at: 4, type: reserved, size: 2}
      - when: {7: TREBLE BOOST, 8: TUBE OD, 9: SUPER OD, 10: BOUTIQUE, 11: FAT DIST, 12: ORANGE DIST, 14: FUZZ, 15: OCTAFUZZ}
        name: pedal_drive
        fields:
          - {at: 0, name: drive, type: dial, parameter: 04 00, target: {0x08: P/DRIVE}}
          - {at: 1, name: level, type: knob, parameter: 04 01, target: {0x09: P/LEVEL}}
          - {at: 2, name: tone, type: dial, parameter: 04 02, target: {0x0A: P/TONE}}
          - {at: 3, type: reserved, size: 3}
      - when: {13: METAL DIST}
        fields:
          - {at: 0, name: drive, type: dial, parameter: 04 00, target: {0x08: P/DRIVE}}
          - {at: 1, name: level, type: knob, parameter: 04 01, target: {0x09: P/LEVEL}}
          - {at: 2, name: treble, type: knob, parameter: 04 02, target: {0x0A: P/TREBLE}}
          - {at: 3, name: middle, type: knob, parameter: 04 03, target: {0x0B: P/MIDDLE}}
          - {at: 4, name: bass, type: knob, parameter: 04 04, target: {0x0C: P/BASS}}
          - {at: 5, type: reserved}
