# yaml-language-server: $schema=../schema.json
# The manual prints the ToneLab SE's dump sizes. Each dump is read at those and at the sizes that the LE's tables give.
format: 1

records:
  all_data:
    doc: All data at the recomputed size.
    evidence: inferred
    size: 11150
    fields:
      - {name: programs, type: program, count: 120}
      - {name: dummy, type: reserved, size: 92}
      - {name: globals, type: globals}
  short_all_data:
    doc: All data at the printed size.
    size: 8940
    fields:
      - {name: programs, type: program, count: 96}
      - {name: dummy, type: reserved, size: 92}
      - {name: globals, type: short_globals}

variants:
  any_globals: {by_length: [globals, short_globals], doc: The global parameters at either size.}
  any_all_data: {by_length: [all_data, short_all_data], doc: All data at either size.}

messages:
  current_program_dump:
    doc: The program that is playing. Sending it changes the sound and stores nothing.
    size: 113
    body: [40, {name: program, type: program, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    examples:
      - source: message 7 and table 1
        derived: true
        bytes: >-
          F0 42 30 6D 10 40 00 45 43 48 4F 20*3 08 20 00*2 04 00*18 03 01 68 00*13 06 00*8 20 00 19 00 64 07 50 00*43
          F7
        fields:
          program: {name: ECHO, delay_on: true, insert_on: true, delay: {type: ECHO PLUS, time: 1000}, amp: {model: UK '80S},
                    expression_target: D/TIME, expression_min: 100, expression_max: 2000}
  program_dump:
    doc: One stored program.
    size: 115
    body:
      - 4C
      - {const: 20, doc: "Kind: one program"}
      - {name: number, type: program_number}
      - {name: program, type: program, transport: seven_in_eight}
    replies: [load_completed, load_error]
    overwrites: a stored program
    examples:
      - source: message 8 and table 1
        derived: true
        bytes: F0 42 30 6D 10 4C 20 05 00 41 20*6 00 20 00*23 1A 00*72 F7
        fields: {number: 2-2, program: {name: A}}
  all_programs_dump:
    doc: All stored programs as one stream, 120 as recomputed or 96 as printed.
    body:
      - 4C
      - {const: 00, doc: "Kind: all programs"}
      - {type: reserved}
      - {name: programs, type: program, count: [120, 96], transport: seven_in_eight, evidence: inferred}
    replies: [load_completed, load_error]
    overwrites: all stored programs
    examples:
      - source: message 8 and table 1
        derived: true
        doc: Seven programs fill 92 groups, after which the pattern repeats.
        bytes: >-
          F0 42 30 6D 10 4C 00 00 (00 41 20*6 00 20 00*23 1A 00*72 41 20*5 00 20*2 00*23 1A 00*72 41 20*4 00 20*3
          00*23 1A 00*72 41 20*3 00 20*4 00*23 1A 00*72 41 20*2 00 20*5 00*23 1A 00*72 41 20 00 20*6 00*23 1A 00*72 41
          00 20*7 00*23 1A 00*72)*17 00 41 20*6 00 20 00*23 1A 00*72 F7
        fields: {programs: {120 times: {name: A}}}
  global_dump:
    doc: The global parameters, 18 bytes as recomputed or 16 as printed.
    body: [51, {name: globals, type: any_globals, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    overwrites: the global parameters
    examples:
      - source: message 9 and table 2
        derived: true
        bytes: F0 42 30 6D 10 51 00 0F 00 0C 00*10 32*2 00*2 32*2 04 F7
        fields: {globals: {midi_channel: 16, expression_pedal_cc: 11, digital_out_level: 12}}
      - source: message 9 and note 4
        derived: true
        bytes: F0 42 30 6D 10 51 00*14 32*2 00*2 32 F7
        fields: {globals: {form: short_globals}}
  all_data_dump:
    doc: All programs, a dummy record and the global parameters.
    body: [50, {name: data, type: any_all_data, transport: seven_in_eight}]
    replies: [load_completed, load_error]
    overwrites: all stored programs and the global parameters
    examples:
      - source: message 10 and tables 1 and 2
        derived: true
        bytes: >-
          F0 42 30 6D 10 50 (00 41 20*6 00 20 00*23 1A 00*72 41 20*5 00 20*2 00*23 1A 00*72 41 20*4 00 20*3 00*23 1A
          00*72 41 20*3 00 20*4 00*23 1A 00*72 41 20*2 00 20*5 00*23 1A 00*72 41 20 00 20*6 00*23 1A 00*72 41 00 20*7
          00*23 1A 00*72)*17 00 41 20*6 00 20 00*23 1A 00*191 32*2 00 32*2 02 F7
        fields: {data: {programs: {120 times: {name: A}}}}
