# yaml-language-server: $schema=../schema.json
format: 1

types:
  bi_chorus_mode: {labels: [S, P1, P2, P3]}
  duo_phase_mode: {labels: [S1, S2, P1, P2, P3]}
  polarity: {labels: [UP, DOWN]}
  vowels:
    labels: [A-E, A-I, A-O, A-U, E-I, E-O, E-U, I-O, I-U, O-U]
    evidence: public
    doc: The talk mod's TYPE. The manual gives the first and the last; the rest follow the SE.

variants:
  modulation:
    doc: The modulation effect (table 1-2).
    size: 6
    cases:
      - when: {0: CLASSIC CHORUS}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 05 00, target: {0x10: M/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, type: reserved}
          - {at: 3, name: manual, type: dial, parameter: 05 03, target: {0x12: M/MANUAL}}
          - {at: 4, name: mode, range: 0..2, shows: 1..3, parameter: 05 04}
          - {at: 5, type: reserved}
      - when: {1: MULTI TAP CHORUS}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 05 00, target: {0x10: M/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, type: reserved}
          - {at: 3, name: time, type: knob, parameter: 05 03}
          - {at: 4, type: reserved}
          - {at: 5, name: mix, type: knob, parameter: 05 05, target: {0x12: M/MIX}}
      - when: {2: CLASSIC FLANGER}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 05 00, target: {0x10: M/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: resonance, type: knob, parameter: 05 02, target: {0x12: M/RESO}}
          - {at: 3, name: manual, type: dial, parameter: 05 03, target: {0x13: M/MANUAL}}
          - {at: 4, name: offset, type: knob, parameter: 05 04}
          - {at: 5, name: mix, type: knob, parameter: 05 05, target: {0x14: M/MIX}}
      - when: {3: BI CHORUS}
        fields:
          - {at: 0, name: speed1, type: speed, parameter: 05 00, target: {0x10: M/SPEED1}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: resonance, type: knob, parameter: 05 02, target: {0x12: M/RESO}}
          - {at: 3, name: speed2, type: speed, parameter: 05 03, target: {0x13: M/SPEED2}}
          - {at: 4, name: mode, type: bi_chorus_mode, parameter: 05 04}
          - {at: 5, name: mix, type: knob, parameter: 05 05, target: {0x14: M/MIX}}
      - when: {4: DUO PHASE}
        fields:
          - {at: 0, name: speed1, type: speed, parameter: 05 00, target: {0x10: M/SPEED1}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: resonance, type: knob, parameter: 05 02, target: {0x12: M/RESO}}
          - {at: 3, name: speed2, type: speed, parameter: 05 03, target: {0x13: M/SPEED2}}
          - {at: 4, name: mode, type: duo_phase_mode, parameter: 05 04}
          - {at: 5, type: reserved}
      - when: {5: TEXTREM}
        fields:
          - {at: 0, name: speed, type: speed, only: 50..100, parameter: 05 00, target: {0x10: M/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, type: reserved, size: 2}
          - {at: 4, name: spread, type: knob, parameter: 05 04}
          - {at: 5, name: level, type: dial, parameter: 05 05, target: {0x12: M/LEVEL}}
      - when: {6: ROTARY}
        fields:
          - {at: 0, name: speed1, type: speed, only: 45..100, parameter: 05 00, target: {0x10: M/SPEED1}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, type: reserved}
          - {at: 3, name: speed2, type: speed, only: 45..100, parameter: 05 03, target: {0x12: M/SPEED2}}
          - {at: 4, name: accel, type: dial, parameter: 05 04, target: {0x13: M/ACCEL}}
          - {at: 5, type: reserved}
      - when: {7: PITCH SHIFTER}
        fields:
          - {at: 0, name: pitch, range: 0..48, shows: -24..24, unit: semitones, parameter: 05 00, target: {0x10: M/PITCH}}
          - {at: 1, name: fine, range: 0..100, shows: -50..50, unit: cents, parameter: 05 01, target: {0x11: M/FINE}}
          - {at: 2, type: reserved}
          - {at: 3, name: tracking, range: 5..75, shows: 10..150, unit: ms, parameter: 05 03}
          - {at: 4, name: direct, type: knob, parameter: 05 04, target: {0x12: M/DIRECT}}
          - {at: 5, name: effect, type: knob, parameter: 05 05, target: {0x13: M/EFFECT}}
      - when: {8: MOD DELAY}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 05 00, target: {0x10: M/SPEED}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: feedback, type: knob, parameter: 05 02, target: {0x12: M/FBACK}}
          - {at: 3, name: time, type: dial, parameter: 05 03, target: {0x13: M/TIME}}
          - {at: 4, name: mode, range: 0..2, shows: 1..3, parameter: 05 04}
          - {at: 5, name: mix, type: knob, parameter: 05 05, target: {0x14: M/MIX}}
      - when: {9: FILTRON}
        fields:
          - {at: 0, name: attack, type: dial, parameter: 05 00, target: {0x10: M/ATTACK}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: resonance, type: knob, parameter: 05 02, target: {0x12: M/RESO}}
          - {at: 3, name: manual, type: dial, parameter: 05 03, target: {0x13: M/MANUAL}}
          - {at: 4, name: polarity, type: polarity, parameter: 05 04}
          - {at: 5, name: sens, type: knob, parameter: 05 05, target: {0x14: M/SENS}}
      - when: {10: TALK MOD}
        fields:
          - {at: 0, name: attack, type: dial, parameter: 05 00, target: {0x10: M/ATTACK}}
          - {at: 1, name: depth, type: knob, parameter: 05 01, target: {0x11: M/DEPTH}}
          - {at: 2, name: vowels, type: vowels, parameter: 05 02}
          - {at: 3, name: manual, type: dial, parameter: 05 03, target: {0x12: M/MANUAL}}
          - {at: 4, name: polarity, type: polarity, parameter: 05 04}
          - {at: 5, name: sens, type: knob, parameter: 05 05, target: {0x13: M/SENS}}
