# yaml-language-server: $schema=../schema.json
format: 1

types:
  amp_model:
    doc: Models 1, 3, 9, 15 and 17 have no bright cap. On 6 and 7, presence is the tone control.
    labels: [DELUXE CL VIBRATO, DELUXE CL NORMAL, TWEED 4x10 BRIGHT, TWEED 4x10 NORMAL, BOUTIQUE CL, BOUTIQUE OD,
             VOX AC30, VOX AC30TB, BRIT 1959 TREBLE, BRIT 1959 NORMAL, BRIT 800, BRIT VM, SL-OD, DOUBLE REC, CALI ELATION,
             ERUPT III CH2, ERUPT III CH3, BOUTIQUE METAL, BRIT OR MKII, ORIGINAL CL]
  bias_shift: {labels: [Off, COLD, HOT]}
  amp_class: {labels: [A, A/B]}

records:
  program:
    doc: One program.
    size: 62
    fields:
      - {at: 0,  name: name, type: text, size: 16, parameter: 00 00}
      - {at: 16, name: nr_sens, title: Noise reduction, type: knob, parameter: 01 00}
      - {at: 17, bit: 1, name: pedal1_on, type: switch, parameter: 02 01}
      - {at: 17, bit: 2, name: pedal2_on, type: switch, parameter: 02 02}
      - {at: 17, bit: 4, name: reverb_on, type: switch, parameter: 02 04}
      - {at: 17, bit: other, type: reserved}
      - {at: 18, name: amp, type: amp}
      - {at: 31, selects: pedal1, parameter: 03 01}
      - {at: 32, name: pedal1, type: pedal1}
      - {at: 39, selects: pedal2, parameter: 03 02}
      - {at: 40, name: pedal2, type: pedal2}
      - {at: 47, type: reserved, size: 8}
      - {at: 55, selects: reverb, parameter: 03 04}
      - {at: 56, name: reverb, type: reverb}
  amp:
    doc: The amp model and its controls.
    size: 13
    fields:
      - {at: 0, name: model, type: amp_model, parameter: 03 00, resets: true}
      - {at: 1, name: gain, type: knob, parameter: 04 00}
      - {at: 2, name: treble, type: knob, parameter: 04 01}
      - {at: 3, name: middle, type: knob, parameter: 04 02}
      - {at: 4, name: bass, type: knob, parameter: 04 03}
      - {at: 5, name: volume, type: knob, parameter: 04 04}
      - {at: 6, inline: amp_circuit}
  amp_circuit:
    - {at: 0, name: presence, type: knob, parameter: 04 05, doc: Tone on the two VOX models.}
    - {at: 1, name: resonance, type: knob, parameter: 04 06}
    - {at: 2, name: bright_cap, type: switch, parameter: 04 07, doc: Often on for models that have none.}
    - {at: 3, name: low_cut, type: switch, parameter: 04 08}
    - {at: 4, name: mid_boost, type: switch, parameter: 04 09}
    - {at: 5, name: bias_shift, type: bias_shift, parameter: 04 0A}
    - {at: 6, name: amp_class, title: Class, type: amp_class, parameter: 04 0B}

  custom_amp:
    doc: The amp of a custom record, which has no gain, tone or volume.
    size: 13
    fields:
      - {at: 0, name: model, type: amp_model}
      - {at: 1, type: reserved, size: 5}
      - {at: 6, inline: amp_circuit}
  custom_start:
    - {at: 0,  type: reserved, size: 16, doc: "00 in real dumps, not spaces.", evidence: observed}
    - {at: 16, name: nr_sens, type: knob}
    - {at: 17, bit: 0, name: amp_enabled, type: switch, doc: Covers nr_sens too.}
    - {at: 17, bit: 1, name: pedal1_enabled, type: switch}
    - {at: 17, bit: 2, name: pedal2_enabled, type: switch}
    - {at: 17, bit: 4, name: reverb_enabled, type: switch}
    - {at: 17, bit: other, type: reserved}
    - {at: 18, name: amp, type: custom_amp}

variants:
  custom:
    doc: A custom amp and effects record. Its number limits the effect types.
    key: number
    size: 62
    cases:
      - when: 0
        doc: The amp is USER A.
        fields:
          - {inline: custom_start}
          - {at: 31, selects: pedal1}
          - {at: 32, name: pedal1, type: pedal1, only: [COMP]}
          - {at: 39, selects: pedal2}
          - {at: 40, name: pedal2, type: pedal2, only: [FLANGER]}
          - {at: 47, type: reserved, size: 8}
          - {at: 55, selects: reverb}
          - {at: 56, name: reverb, type: reverb, only: [ROOM]}
      - when: 1
        doc: The amp is USER B.
        fields:
          - {inline: custom_start}
          - {at: 31, selects: pedal1}
          - {at: 32, name: pedal1, type: pedal1, only: [CHORUS]}
          - {at: 39, selects: pedal2}
          - {at: 40, name: pedal2, type: pedal2, only: [BLACK, ORANGE 1, ORANGE 2]}
          - {at: 47, type: reserved, size: 8}
          - {at: 55, selects: reverb}
          - {at: 56, name: reverb, type: reverb, only: [SPRING]}
      - when: 2
        doc: The amp is USER C.
        fields:
          - {inline: custom_start}
          - {at: 31, selects: pedal1}
          - {at: 32, name: pedal1, type: pedal1, only: [TUBE OD, GOLD DRIVE, TREBLE BOOST, RC TURBO]}
          - {at: 39, selects: pedal2}
          - {at: 40, name: pedal2, type: pedal2, only: [TREMOLO]}
          - {at: 47, type: reserved, size: 8}
          - {at: 55, selects: reverb}
          - {at: 56, name: reverb, type: reverb, only: [HALL]}
      - when: 3
        doc: This one has no amp; real dumps hold 0 in the amp and NR bytes.
        fields:
          - {inline: custom_start}
          - {at: 31, selects: pedal1}
          - {at: 32, name: pedal1, type: pedal1, only: [ORANGE DIST, FAT DIST, BRIT LEAD, FUZZ]}
          - {at: 39, selects: pedal2}
          - {at: 40, name: pedal2, type: pedal2, only: [TAPE ECHO, ANALOG DELAY]}
          - {at: 47, type: reserved, size: 8}
          - {at: 55, selects: reverb}
          - {at: 56, name: reverb, type: reverb, only: [PLATE]}
