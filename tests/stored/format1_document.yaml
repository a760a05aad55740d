# A document as a user stored it in format 1. Every later release must read it unchanged, so never edit it.
format: 1
messages:
  - device: chd_vs_midi
    message: patch_save
    fields: {device_id: ALL, patch: 32}
  - device: vox_valvetronix_x
    message: program_dump
    fields:
      bank: USER
      number: A2
      program:
        name: {raw: "A\0              "}
        nr_sens: 0.0
        pedal1_on: true
        pedal2_on: false
        reverb_on: false
        reserved_17: 17
        amp:
          model: DELUXE CL VIBRATO
          gain: {raw: 255}
          treble: 0.0
          middle: 0.0
          bass: 0.0
          volume: 0.0
          presence: 0.0
          resonance: 0.0
          bright_cap: false
          low_cut: false
          mid_boost: false
          bias_shift: 'Off'
          amp_class: A
        pedal1:
          type: {raw: 77}
        pedal2:
          type: FLANGER
          speed: 0.1
          depth: 0.0
          manual: 0.0
          low_cut: false
          high_cut: false
          resonance: 0.0
        reserved_47: 01 00 00 00 00 00 00 00
        reverb:
          type: ROOM
          mix: 0.0
          time: 0.0
          pre_delay: 0
          low_damp: 0.0
          high_damp: 0.0
      spare_bits: 64
  - device: vox_valvetronix_x
    message: parameter_change
    fields: {id: 4, sub_id: 0, value: 75}
    note: amp.gain = 7.5
  - device: vox_valvetronix_x
    message: custom_dump
    fields:
      custom:
        number: 3
        reserved_0: 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20 20
        nr_sens: 0.0
        amp_enabled: false
        pedal1_enabled: false
        pedal2_enabled: false
        reverb_enabled: false
        amp:
          model: DELUXE CL VIBRATO
          presence: 0.0
          resonance: 0.0
          bright_cap: false
          low_cut: false
          mid_boost: false
          bias_shift: 'Off'
          amp_class: A
        pedal1:
          type: FUZZ
          drive: 0.0
          tone: 0.0
          level: 0.0
          treble: 0.0
          middle: 0.0
          bass: 0.0
        pedal2:
          type: TAPE ECHO
          time: 30
          level: 0.0
          feedback: 0.0
          tone: 0.0
          mod_speed: 0.0
          mod_depth: 0.0
        reverb:
          type: {raw: 0}
  - device: vox_tonelab_le
    message: current_program_dump
    fields:
      channel: 4
      program:
        name: ECHO
        level: 0.0
        nr_sens: 'OFF'
        pedal_on: false
        modulation_on: false
        delay_on: false
        reverb_on: false
        amp_on: false
        cabinet_on: false
        insert_on: false
        chain: M-D-R
        pedal: {type: COMP, sens: 1.0, level: 0.0}
        modulation:
          type: CLASSIC CHORUS
          speed: 0.1
          depth: 0.0
          manual: 1.0
          mode: 1
        delay:
          type: ECHO PLUS
          time: 26
          feedback: 0.0
          tone: 1.0
          lo_damp: 0.0
          mix: 0.0
        reverb:
          type: SLAP
          time: 1.0
          lo_damp: 0.0
          hi_damp: 0.0
          pre_delay: 0
          mix: 0.0
        amp:
          model: AC15
          gain: 0.0
          vr_gain: 0.0
          treble: 0.0
          middle: 0.0
          bass: 0.0
          channel_volume: 0.0
          presence: 0.0
        cabinet: TWEED 1x8
        expression_target: D/TIME
        expression_min: 100
        expression_max: 2000
        control_target: I/OnOFF
        tap_factor: 1/6
  - device: vox_tonelab_le
    message: global_dump
    fields:
      channel: 1
      globals:
        form: short_globals
        midi_channel: 1
        program_change_out: false
        control_change_in_out: false
        sysex_out: false
        expression_pedal_init: false
        expression_pedal_cc: 'Off'
        control_pedal_cc: 'Off'
        pedal_on_cc: 'Off'
        modulation_on_cc: 'Off'
        delay_on_cc: 'Off'
        reverb_on_cc: 'Off'
        insert_on_cc: 'Off'
        amp_on_cc: 'Off'
        cabinet_on_cc: 'Off'
        output_select: AP1
        eq_trim: -10.0
        eq_low_gain: -10.0
        eq_mid_frequency: 1
        eq_mid_gain: -10.0
  - device: ensoniq_sd1
    message: preset_dump
    fields:
      channel: 1
      preset:
        tracks:
        - volume: 0
          midi_channel: 5
          midi_status: BOTH
          timbre: 4
          transpose: 12
          low_key: {raw: 1}
          high_key: {raw: 2}
          patch_select: 4
          midi_program: 6
          pressure: 0
          release: 56
          pan: 4
          effect_routing: 1
          sustain: false
          reserved_9: 16
          program: 10
        - volume: 104
          midi_channel: 2
          midi_status: MIDI
          timbre: 11
          transpose: 7
          low_key: {raw: 7}
          high_key: 64
          patch_select: 1
          midi_program: 8
          pressure: 2
          release: 18
          pan: 50
          effect_routing: 0
          sustain: false
          reserved_9: 40
          program: 21
        - volume: 52
          midi_channel: 8
          midi_status: LOCAL
          timbre: 1
          transpose: -119
          low_key: 66
          high_key: 99
          patch_select: 3
          midi_program: 3
          pressure: 2
          release: 46
          pan: 30
          effect_routing: 1
          sustain: true
          reserved_9: 56
          program: 32
        track_status: [33, 34, 35]
        effect:
          type: DIRTY-ROTO+DELAY
          fx1_mix: 41
          fx2_mix: 12
          parameter1: 156
          parameter2: 130
          parameter3: 146
          parameter4: 138
          parameter5: 154
          parameter6: 134
          parameter7: 150
          parameter8: 142
          reserved_10: 4
        reserved_47: 2F
  - device: ensoniq_sd1
    message: all_sequences_dump
    fields:
      model: 1
      channel: 1
      sequences: {form: opaque_sequences, payload: 6F 64 64}
  - bytes: F0 43 10 01 06 00 F7
    note: Yamaha; no spec matches
  - bytes: F0 00 20 21 7F 58 30 01
    error: cut off after 8 bytes, at line 10
