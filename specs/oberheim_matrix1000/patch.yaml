# yaml-language-server: $schema=../schema.json
format: 1

types:
  level: {range: 0..63}
  semitones: {range: 0..63, unit: semitones}
  amount: {range: -63..63, evidence: public}
  patch_name:
    type: text
    size: 8
    characters: {0x20: " ..~", 0x00: "@.._"}
    evidence: observed
  source:
    labels: [
      UNUSED, ENVELOPE 1, ENVELOPE 2, ENVELOPE 3, LFO 1, LFO 2, VIBRATO, RAMP 1, RAMP 2, KEYBOARD, PORTAMENTO,
      TRACKING GENERATOR, KEYBOARD GATE, VELOCITY, RELEASE VELOCITY, PRESSURE, PEDAL 1, PEDAL 2, LEVER 1, LEVER 2, LEVER 3]
  destination:
    labels: [
      UNUSED, DCO 1 FREQUENCY, DCO 1 PULSE WIDTH, DCO 1 WAVE SHAPE, DCO 2 FREQUENCY, DCO 2 PULSE WIDTH, DCO 2 WAVE SHAPE,
      MIX LEVEL, VCF FM AMOUNT, VCF FREQUENCY, VCF RESONANCE, VCA 1 LEVEL, VCA 2 LEVEL,
      ENVELOPE 1 DELAY, ENVELOPE 1 ATTACK, ENVELOPE 1 DECAY, ENVELOPE 1 RELEASE, ENVELOPE 1 AMPLITUDE,
      ENVELOPE 2 DELAY, ENVELOPE 2 ATTACK, ENVELOPE 2 DECAY, ENVELOPE 2 RELEASE, ENVELOPE 2 AMPLITUDE,
      ENVELOPE 3 DELAY, ENVELOPE 3 ATTACK, ENVELOPE 3 DECAY, ENVELOPE 3 RELEASE, ENVELOPE 3 AMPLITUDE,
      LFO 1 SPEED, LFO 1 AMPLITUDE, LFO 2 SPEED, LFO 2 AMPLITUDE, PORTAMENTO TIME]

records:
  dco1:
    - {name: frequency, type: semitones, parameter: [0]}
    - {name: wave_shape, type: level, parameter: [5], doc: 0 is a sawtooth.}
    - {name: pulse_width, type: level, parameter: [3]}
    - {bit: 0, name: bend, type: switch, parameter: [7]}
    - {bit: 1, name: vibrato, type: switch, parameter: [7]}
    - {bit: other, type: reserved}
    - {bit: 0, name: pulse, type: switch, parameter: [6]}
    - {bit: 1, name: wave, type: switch, parameter: [6]}
    - {bit: other, type: reserved}
  dco2:
    - {name: frequency, type: semitones, parameter: [10]}
    - {name: wave_shape, type: level, parameter: [15], doc: 0 is a sawtooth.}
    - {name: pulse_width, type: level, parameter: [13]}
    - {bit: 0, name: bend, type: switch, parameter: [17]}
    - {bit: 1, name: vibrato, type: switch, parameter: [17]}
    - {bit: other, type: reserved}
    - {bit: 0, name: pulse, type: switch, parameter: [16]}
    - {bit: 1, name: wave, type: switch, parameter: [16]}
    - {bit: 2, name: noise, type: switch, parameter: [16]}
    - {bit: other, type: reserved}
    - {name: detune, range: -31..31, parameter: [12], evidence: public}
  vcf:
    - {name: frequency, range: 0..127, unit: semitones, parameter: [21]}
    - {name: resonance, type: level, parameter: [24]}
    - {bit: 0, name: bend, type: switch, parameter: [25]}
    - {bit: 1, name: vibrato, type: switch, parameter: [25]}
    - {bit: other, type: reserved}
    - {bit: 0, name: portamento, type: switch, parameter: [26]}
    - {bit: 1, name: keyboard_tracking, type: switch, parameter: [26]}
    - {bit: other, type: reserved}
    - {name: fm_amount, type: level, parameter: [30]}
  portamento:
    - {name: rate, type: level, parameter: [44]}
    - name: mode
      labels: [CONSTANT SPEED, CONSTANT TIME, EXPONENTIAL, EXPONENTIAL 2]
      parameter: [46]
      doc: The last two are the same.
    - {name: legato, type: switch, parameter: [47]}
  lfo:
    size: 7
    fields:
      - {name: speed, type: level, parameter: [0]}
      - {name: trigger, labels: [NONE, SINGLE, MULTI, EXTERNAL], parameter: [6]}
      - {name: lag, type: switch, parameter: [7]}
      - {name: wave, labels: [TRIANGLE, UP SAWTOOTH, DOWN SAWTOOTH, SQUARE, RANDOM, NOISE, SAMPLED], parameter: [2]}
      - {name: retrigger_point, type: level, parameter: [3], evidence: observed}
      - {name: sampled_source, type: source, parameter: [8]}
      - {name: amplitude, type: level, parameter: [4]}
  envelope:
    size: 9
    fields:
      - {bit: 0, name: reset, type: switch, parameter: [7]}
      - {bit: 1, name: multi_trigger, type: switch, parameter: [7]}
      - {bit: 2, name: external_trigger, type: switch, parameter: [7]}
      - {bit: other, type: reserved}
      - {name: delay, type: level, parameter: [0]}
      - {name: attack, type: level, parameter: [1]}
      - {name: decay, type: level, parameter: [2]}
      - {name: sustain, type: level, parameter: [3]}
      - {name: release, type: level, parameter: [4]}
      - {name: amplitude, type: level, parameter: [5]}
      - {bit: 0, name: lfo_gated, type: switch, parameter: [9]}
      - {bit: 1, name: lfo_trigger, type: switch, parameter: [9]}
      - {bit: other, type: reserved}
      - {bit: 0, name: dadr, title: DADR, type: switch, parameter: [8]}
      - {bit: 1, name: free_run, type: switch, parameter: [8]}
      - {bit: other, type: reserved}
  ramp:
    - {name: rate, type: level, parameter: [0]}
    - {name: mode, labels: [SINGLE TRIGGER, MULTI TRIGGER, EXTERNAL TRIGGER, EXTERNAL GATED], parameter: [1]}
  bus: [{name: source, type: source}, {name: amount, type: amount}, {name: destination, type: destination}]

  patch:
    size: 134
    panels: [dco1, dco2, vcf, envelopes, lfos, ramps, portamento, tracking]
    fields:
      - {at: 0,   name: name, type: patch_name, doc: "The Matrix-1000 keeps no names. It sends its bank and number, as in BNK0: 42."}
      - {at: 8,   name: keyboard_mode, labels: [REASSIGN, ROTATE, UNISON, REASSIGN WITH ROB], parameter: [48]}
      - {at: 9,   name: dco1, type: dco1}
      - {at: 14,  name: dco2, type: dco2}
      - {at: 20,  name: mix, type: level, parameter: [20], doc: 31 is the centre.}
      - {at: 21,  bit: 0, name: dco1_portamento, type: switch, parameter: [8]}
      - {at: 21,  bit: other, type: reserved}
      - {at: 22,  name: dco1_click, type: switch, parameter: [9]}
      - {at: 23,  bit: 0, name: dco2_portamento, type: switch, parameter: [18]}
      - {at: 23,  bit: 1, name: dco2_keyboard_tracking, type: switch, parameter: [18]}
      - {at: 23,  bit: other, type: reserved}
      - {at: 24,  name: dco2_click, type: switch, parameter: [19]}
      - {at: 25,  name: dco_sync, labels: [OFF, SOFT, MEDIUM, HARD], parameter: [2], evidence: public}
      - {at: 26,  name: vcf, type: vcf}
      - {at: 31,  name: vca1_amount, type: level, parameter: [27]}
      - {at: 32,  name: portamento, type: portamento}
      - {at: 35,  name: lfos, type: lfo, count: 2, parameter: [80], parameter_step: [10]}
      - {at: 49,  name: envelopes, type: envelope, count: 3, parameter: [50], parameter_step: [10]}
      - {at: 76,  name: tracking_input, type: source, parameter: [33]}
      - {at: 77,  name: tracking_points, type: level, count: 5, parameter: [34]}
      - {at: 82,  name: ramps, type: ramp, count: 2, parameter: [40], parameter_step: [2]}
      - {at: 86,  name: dco1_frequency_by_lfo1, type: amount, parameter: [1]}
      - {at: 87,  name: dco1_pulse_width_by_lfo2, type: amount, parameter: [4]}
      - {at: 88,  name: dco2_frequency_by_lfo1, type: amount, parameter: [11]}
      - {at: 89,  name: dco2_pulse_width_by_lfo2, type: amount, parameter: [14]}
      - {at: 90,  name: vcf_frequency_by_envelope1, type: amount, parameter: [22]}
      - {at: 91,  name: vcf_frequency_by_pressure, type: amount, parameter: [23]}
      - {at: 92,  name: vca1_by_velocity, type: amount, parameter: [28]}
      - {at: 93,  name: vca2_by_envelope2, type: amount, parameter: [29]}
      - {at: 94,  name: envelope1_amplitude_by_velocity, type: amount, parameter: [56]}
      - {at: 95,  name: envelope2_amplitude_by_velocity, type: amount, parameter: [66]}
      - {at: 96,  name: envelope3_amplitude_by_velocity, type: amount, parameter: [76]}
      - {at: 97,  name: lfo1_amplitude_by_ramp1, type: amount, parameter: [85]}
      - {at: 98,  name: lfo2_amplitude_by_ramp2, type: amount, parameter: [95]}
      - {at: 99,  name: portamento_rate_by_velocity, type: amount, parameter: [45]}
      - {at: 100, name: vcf_fm_by_envelope3, type: amount, parameter: [31]}
      - {at: 101, name: vcf_fm_by_pressure, type: amount, parameter: [32]}
      - {at: 102, name: lfo1_speed_by_pressure, type: amount, parameter: [81]}
      - {at: 103, name: lfo2_speed_by_keyboard, type: amount, parameter: [91]}
      - {at: 104, name: buses, type: bus, count: 10, doc: They have no parameter numbers; modulation_change sets one.}
