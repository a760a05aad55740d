# yaml-language-server: $schema=../schema.json
format: 1

variants:
  delay:
    doc: The delay effect (table 1-3).
    size: 7
    cases:
      - when: {0: ECHO PLUS}
        fields:
          - {at: 0, name: time, type: word, range: 26..2000, unit: ms, parameter: 06 00, target: {0x19: D/TIME}}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x1A: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1B: D/TONE}}
          - {at: 4, type: reserved}
          - {at: 5, name: lo_damp, type: knob, parameter: 06 04, target: {0x1C: D/LODAMP}}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1D: D/MIX}}
      - when: {1: MULTI HEAD}
        fields:
          - {at: 0, name: time, type: word, range: 1..2000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, type: reserved}
          - {at: 5, name: mode, range: 0..4, shows: 1..5, parameter: 06 04}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1B: D/MIX}}
      - when: {2: ANALOG DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 1..2000, unit: ms, parameter: 06 00, target: {0x19: D/TIME}}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x1A: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1B: D/TONE}}
          - {at: 4, type: reserved, size: 2}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1C: D/MIX}}
      - when: {3: MOD DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 3..2000, unit: ms, parameter: 06 00, target: {0x19: D/TIME}}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x1A: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1B: D/TONE}}
          - {at: 4, type: reserved}
          - {at: 5, name: speed, type: speed, parameter: 06 04, target: {0x1C: D/SPEED}}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1D: D/MIX}}
      - when: {4: SWEEP DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 26..2000, unit: ms, parameter: 06 00, target: {0x19: D/TIME}}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x1A: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1B: D/TONE}}
          - {at: 4, type: reserved}
          - {at: 5, name: sens, type: knob, parameter: 06 04, target: {0x1C: D/SENS}}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1D: D/MIX}}
      - when: {5: STEREO DELAY, 6: CROSS DELAY}
        name: delay_two_channel
        fields:
          - {at: 0, name: time, type: word, range: 1..4000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, name: ducking, type: knob, parameter: 06 03, target: {0x1B: D/DUCK}}
          - {at: 5, type: reserved}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1C: D/MIX}}
      - when: {7: 2TAP DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 1..4000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, name: ducking, type: knob, parameter: 06 03, target: {0x1B: D/DUCK}}
          - {at: 5, name: tap_time, type: knob, parameter: 06 04}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1C: D/MIX}}
      - when: {8: RHYTHM DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 1..4000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, name: ducking, type: knob, parameter: 06 03, target: {0x1B: D/DUCK}}
          - {at: 5, name: rhythm, range: 0..10, shows: 1..11, parameter: 06 04}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1C: D/MIX}}
      - when: {9: HOLD DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 1..8000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, type: reserved, size: 2}
          - {at: 6, name: mix, type: knob, parameter: 06 05, target: {0x1B: D/MIX}}
      - when: {10: REVERSE DELAY}
        fields:
          - {at: 0, name: time, type: word, range: 26..8000, unit: ms, parameter: 06 00}
          - {at: 2, name: feedback, type: knob, parameter: 06 01, target: {0x19: D/FBACK}}
          - {at: 3, name: tone, type: dial, parameter: 06 02, target: {0x1A: D/TONE}}
          - {at: 4, type: reserved, size: 2}
          - {at: 6, name: mix, type: knob, parameter: 06 05}
