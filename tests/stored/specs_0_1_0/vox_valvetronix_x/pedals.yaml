# yaml-language-server: $schema=../schema.json
# The first parameter of a pedal takes two bytes for every type.
format: 1

types:
  word: {size: 2, order: low_first}
  wide_knob: {type: knob, size: 2, order: low_first}
  speed: {type: word, range: 100..10000, shows: 0.100..10.000, unit: Hz}

records:
  drive_controls:
    - {at: 0, name: drive, type: wide_knob, parameter: 05 00}
    - {at: 2, name: tone, type: knob, parameter: 05 01}
    - {at: 3, name: level, type: knob, parameter: 05 02}
    - {at: 4, name: treble, type: knob, parameter: 05 03}
    - {at: 5, name: middle, type: knob, parameter: 05 04}
    - {at: 6, name: bass, type: knob, parameter: 05 05}

variants:
  pedal1:
    doc: The first pedal.
    size: 7
    cases:
      - when: {0: COMP}
        fields:
          - {at: 0, name: sens, type: wide_knob, parameter: 05 00}
          - {at: 2, name: level, type: knob, parameter: 05 01}
          - {at: 3, name: attack, type: knob, parameter: 05 02}
          - {at: 4, name: voice, range: 0..2, shows: 1..3, parameter: 05 03, evidence: public, doc: Numbered as in Tone Room.}
          - {at: 5, type: reserved, size: 2}
      - when: {1: CHORUS}
        fields:
          - {at: 0, name: speed, type: speed, parameter: 05 00}
          - {at: 2, name: depth, type: knob, parameter: 05 01}
          - {at: 3, name: manual, type: knob, parameter: 05 02}
          - {at: 4, name: mix, type: knob, parameter: 05 03}
          - {at: 5, name: low_cut, type: switch, parameter: 05 04}
          - {at: 6, name: high_cut, type: switch, parameter: 05 05}
      - when: {2: TUBE OD, 3: GOLD DRIVE, 4: TREBLE BOOST, 5: RC TURBO}
        name: pedal1_overdrive
        fields: [{inline: drive_controls}]
      - when: {6: ORANGE DIST, 7: FAT DIST, 8: BRIT LEAD, 9: FUZZ}
        name: pedal1_distortion
        fields: [{inline: drive_controls}]
  pedal2:
    doc: The second pedal.
    size: 7
    cases:
      - when: {0: FLANGER}
        fields:
          - {at: 0, name: speed, type: speed, only: 100..5000, parameter: 06 00}
          - {at: 2, name: depth, type: knob, parameter: 06 01}
          - {at: 3, name: manual, type: knob, parameter: 06 02}
          - {at: 4, name: low_cut, type: switch, parameter: 06 03}
          - {at: 5, name: high_cut, type: switch, parameter: 06 04}
          - {at: 6, name: resonance, type: knob, parameter: 06 05}
      - when: {1: BLACK, 2: ORANGE 1, 3: ORANGE 2}
        name: pedal2_phaser
        doc: Tone Room calls these BLK PHASER, ORG PHASER 1 and ORG PHASER 2.
        fields:
          - {at: 0, name: speed, type: speed, parameter: 06 00}
          - {at: 2, name: resonance, type: knob, parameter: 06 01}
          - {at: 3, name: manual, type: knob, parameter: 06 02}
          - {at: 4, name: depth, type: knob, parameter: 06 03}
          - {at: 5, type: reserved, size: 2}
      - when: {4: TREMOLO}
        fields:
          - {at: 0, name: speed, type: speed, only: 1650..10000, parameter: 06 00}
          - {at: 2, name: depth, type: knob, parameter: 06 01}
          - {at: 3, name: duty, type: knob, parameter: 06 02}
          - {at: 4, name: shape, type: knob, parameter: 06 03}
          - {at: 5, name: level, type: knob, parameter: 06 04}
          - {at: 6, type: reserved}
      - when: {5: TAPE ECHO, 6: ANALOG DELAY}
        name: pedal2_delay
        fields:
          - {at: 0, name: time, type: word, range: 30..1200, unit: ms, parameter: 06 00}
          - {at: 2, name: level, type: knob, parameter: 06 01}
          - {at: 3, name: feedback, type: knob, parameter: 06 02}
          - {at: 4, name: tone, type: knob, parameter: 06 03}
          - {at: 5, name: mod_speed, type: knob, parameter: 06 04}
          - {at: 6, name: mod_depth, type: knob, parameter: 06 05}
  reverb:
    doc: The reverb.
    size: 6
    cases:
      - when: {0: ROOM, 1: SPRING, 2: HALL, 3: PLATE}
        name: reverb_controls
        fields:
          - {at: 0, name: mix, type: knob, parameter: 08 00}
          - {at: 1, name: time, type: knob, parameter: 08 01}
          - {at: 2, name: pre_delay, range: 0..70, unit: ms, parameter: 08 02}
          - {at: 3, name: low_damp, type: knob, parameter: 08 03}
          - {at: 4, name: high_damp, type: knob, parameter: 08 04}
          - {at: 5, type: reserved}
