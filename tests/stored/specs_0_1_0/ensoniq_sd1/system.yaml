# yaml-language-server: $schema=../schema.json
# The Master and MIDI Control pages. Addresses are [page, slot]. No dump holds these.
format: 1

types:
  touch:
    labels: [SOFT 1, SOFT 2, SOFT 3, SOFT 4, MED 1, MED 2, MED 3, MED 4, FIRM 1, FIRM 2, FIRM 3, FIRM 4,
             HARD 1, HARD 2, HARD 3, HARD 4]
    evidence: inferred
    doc: The manual gives the four words and 1 to 4, but not their order.
  footswitch1:
    range: 0..4
    labels: [UNUSED, SOSTENU, PATCH L, ADVANCE]
    evidence: inferred
    doc: The manual gives four labels for five values. Any of them may be one too low, the later ones more likely.

records:
  system:
    doc: The system parameters.
    parameters:
      - {name: master_tune, type: signed_byte, parameter: [0, 0]}
      - {name: touch, type: touch, parameter: [0, 1]}
      - {name: bend_range, range: 0..12, parameter: [0, 2]}
      - {name: footswitch1, type: footswitch1, parameter: [0, 4]}
      - {name: footswitch2, labels: [SUSTAIN, PATCH R], parameter: [0, 5]}
      - {name: slider, labels: [NORMAL, TIMBRE], parameter: [1, 1]}
      - {name: cv_pedal, labels: [VOL, MOD], parameter: [1, 2]}
      - {name: pitch_table, labels: [CUSTOM, NORMAL], parameter: [1, 5]}
      - {name: maximum_velocity, type: level, parameter: [2, 0]}
      - {name: midi_track_naming, type: switch, parameter: [2, 1|2]}
      - {name: voice_muting, type: switch, parameter: [2, 3|4], evidence: inferred, doc: The manual leaves the range blank.}
      - {name: keyboard_naming, type: switch, parameter: [2, 5]}
      - {name: base_channel, type: channel, parameter: [3, 0]}
      - {name: all_notes_off, type: switch, parameter: [3, 1], doc: Not on the VFX-SD.}
      - {name: send_channel, labels: [BASE, TRACK], parameter: [3, 2]}
      - {name: midi_mode, labels: [OMNI, POLY, MULTI, MONO A, MONO B], parameter: [3, 3]}
      - {name: midi_transpose, labels: [SEND, RECV, BOTH], parameter: [3, 4]}
      - {name: external_controller, range: 0..95, parameter: [3, 5]}
      - {name: midi_loop, type: switch, parameter: [4, 0]}
      - {name: controllers, type: switch, parameter: [4, 1]}
      - {name: song_select, type: switch, parameter: [4, 2]}
      - {name: send_start_stop, type: switch, parameter: [4, 3]}
      - {name: system_exclusive, type: switch, parameter: [4, 4]}
      - {name: program_change, labels: [OFF, ON, NEW], parameter: [4, 5]}
