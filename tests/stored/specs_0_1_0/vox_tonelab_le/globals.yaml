# yaml-language-server: $schema=../schema.json
format: 1

types:
  controller: {range: 1..96, shows: 0..95, labels: {0: Off}, doc: A control change number.}
  eq_gain: {range: 0..100, shows: -10.0..10.0, doc: The manual gives the ends and the centre; even steps are assumed.}
  output: {labels: [AP1, AP2, AP3, Ln1, Ln2]}

records:
  globals:
    doc: The global parameters (table 2).
    size: 18
    fields:
      - {at: 0x00, inline: short_globals}
      - {at: 0x10, name: eq_high_gain, type: eq_gain, parameter: 43 06}
      - {at: 0x11, name: digital_out_level, range: 0..4, shows: -12..12, unit: dB, parameter: 43 00}
  short_globals:
    doc: The global parameters at the size that the manual's notes print, read as the start of table 2.
    evidence: inferred
    size: 16
    fields:
      - {at: 0x00, bit: 0..3, name: midi_channel, type: channel, parameter: 40 00}
      - {at: 0x00, bit: 4..7, type: reserved}
      - {at: 0x01, bit: 0, name: program_change_out, type: switch, parameter: 41 00, doc: PCHG OUT. Program changes are sent.}
      - {at: 0x01, bit: 1, name: control_change_in_out, type: switch, parameter: 41 01, doc: CCHG I/O. Control changes are sent and received.}
      - at: 0x01
        bit: 2
        name: sysex_out
        type: switch
        parameter: 41 02
        doc: SYEX OUT. System Exclusive is sent and received. Requests are answered even when it is off.
      - {at: 0x01, bit: 5, name: expression_pedal_init, type: switch, parameter: 41 05}
      - {at: 0x01, bit: other, type: reserved}
      - {at: 0x02, name: expression_pedal_cc, type: controller, parameter: 42 00}
      - {at: 0x03, name: control_pedal_cc, type: controller, parameter: 42 02}
      - {at: 0x04, name: pedal_on_cc, type: controller, parameter: 42 03}
      - {at: 0x05, name: modulation_on_cc, type: controller, parameter: 42 04}
      - {at: 0x06, name: delay_on_cc, type: controller, parameter: 42 05}
      - {at: 0x07, name: reverb_on_cc, type: controller, parameter: 42 06}
      - {at: 0x08, name: insert_on_cc, type: controller, parameter: 42 07}
      - {at: 0x09, name: amp_on_cc, type: controller, parameter: 42 09, doc: Received only.}
      - {at: 0x0A, name: cabinet_on_cc, type: controller, parameter: 42 0A, doc: Received only.}
      - {at: 0x0B, name: output_select, type: output, parameter: 43 01}
      - {at: 0x0C, name: eq_trim, type: eq_gain, parameter: 43 02}
      - {at: 0x0D, name: eq_low_gain, type: eq_gain, parameter: 43 03}
      - {at: 0x0E, name: eq_mid_frequency, range: 0..4, shows: 1..5, parameter: 43 04}
      - {at: 0x0F, name: eq_mid_gain, type: eq_gain, parameter: 43 05}
