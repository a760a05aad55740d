# yaml-language-server: $schema=../schema.json
format: 1

types:
  wave_number:
    range: 0..167
    evidence: public
    doc: Counted across all classes. The names were read from a scan of the musician's manual.
    display:
      - {range: 0..14, names: [STRINGS, PIZZI-STR, GRAND-PNO, PIANO.VAR, DIGIPIANO, CLAVPIANO, ACOUS-GTR, GUIT.VAR1,
         GUIT.VAR2, GTR-HARMO, EL-GUITAR, PLUCK-GTR, CHUKKA-GT, CRUNCH-GT, CRUNCH-LP]}
      - {range: 15..22, names: [UNI-BRASS, TRUMPET, TRUMP.VAR, FRENCHORN, FHORN.VAR, SAXOPHONE, SAX.VAR-1, SAX.VAR-2]}
      - {range: 23..28, names: [PICK-BASS, POP-BASS, PLUCKBASS, DOUBLBASS, SYNBASS-1, SYNBASS-2]}
      - {range: 29..33, names: [WOODFLUTE, CHIFFLUTE, OCARINA, VOX-OOOHS, VOCAL-PAD]}
      - {range: 34..46, names: [MARIMBA, KALIMBA, STEELDRUM, DOORBELL, POTLID-HT, SYN-PLUCK, PLINKHORN, FLUTEDRUM,
         PNO-PING, ORCH-HIT, KAGONG, RACK-BELL, CRASH-CYM]}
      - {range: 47..62, names: [WOODY-HIT, WOODBLOCK, TEMPL-BLK, DINKY-HIT, TOYHAMMER, AGOGO-BEL, SLINKYPOP,
         DUCT-TAPE, STEAMDRUM, BIG-BLAST, SPRAY-CAN, METALDINK, VOCALPERC, ANVIL-HIT, KICK-DRUM, SNAREDRUM]}
      - {range: 63..79, names: [SPECTRAL-X, DIGITAL-X, VOCAL-X, DOCTOR-X, INHARM-X, SYNCHRO-X, OMEGA-X, ESQBELL-X,
         FORMANT-X, PLANET-X, ELECTRO-X, PULSE.1-X, PULSE.2-X, RESONANT1, RESONANT2, RESONANT3, RESONANT4]}
      - {range: 80..102, names: [ORGAN-V.1, ORGAN-V.2, ORGAN-V.3, ORGAN-V.4, SAWTOOTH, SQUARE, SINE-WAVE, TRIANGLE,
         "1+2 HARMS", "2HARM-SAW", FRETLESS, DPNO-TINE, BUBBAWAVE, CLAV-WAVE, CLAV.VAR, WOODWIND, WWIND.VAR,
         PIPE-ORGN, BRASS-ORG, VOCAL-BEL, SYNTH-BEL, DIGI-VOX, CLARINET]}
      - {range: 103..107, names: [TRIANG-LP, ANVIL-LP, CLUSTR-LP, TUBULAR-L, NOISE-LP]}
      - {range: 108, names: [ALL-WAVES]}
      - {range: 109..125, names: [GATE-KICK, ROOM-KICK, GATE-SNARE, RIM-SNARE, CLOSE-HAT, OPEN-HAT, RIDE-CYMB,
         DRY-TOM-L, DRY-TOM-H, GAT-TOM-L, GAT-TOM-H, RM-TOM-L, RM-TOM-H, TIMBALE, CONGA-LO, CONGA-HI, TAMBORINE]}
      - {range: 126..140, names: [ALL-PERC, ALL-DRUMS, KICK-DRMS, SNAR-DRMS, HI-HATS, CYMBALS, TOM-TOMS, PERCUSSON,
         DRY-TOMS, ROOM-TOMS, GATE-TOMS, CONGAS, STD-KIT, GATED-KIT, ROOM-KIT]}
      - {range: 141..149, names: [PIANO-16, PNO16.VAR, PNO-NOISE, PNO16-HI, SYMPATHIC, EPNO-SOFT, EPNO-HARD, PNO16-LO,
         PNO-THUMP]}
      - {range: 150..160, names: [PIC-SNARE, SHAKER, HIP.KICK, HIP.SNARE, HIP.HIHAT, HIP.CONGA, HIP.COWBL, HIP.SHAKE,
         HIP.RIMSH, HIP.CLAPS, HIP.KIT-1]}
      - {range: 161..166, names: [VIBES, TYMPANI, VIOLIN, VIOLA.VAR, SLAP-BASS, SYNBASS-3]}
      - {range: 167, names: [DRUM-MAP]}

records:
  sampled_settings:
    - {at: 0, bits: 4, name: direction, type: direction, parameter: [7, 5]}
    - {at: 1, name: velocity_start_mod, type: amount, parameter: [7, 4]}
    - {at: 2, name: start_index, type: level, parameter: [7, 3]}

variants:
  wave:
    doc: >-
      The wave class and its settings. The instrument sends wave edits as page 7, but must receive them on the page of
      the class.
    key: class
    size: 3
    display: {range: 10..14, names: [DRUM-SOUND, MULTI-DRUM, PIANO-SOUND, HIP-PERCUSSN, MISC-SAMPLES]}
    cases:
      - when: {0: STRINGS, 1: BRASS, 2: BASS, 3: BREATH, 4: TUNED PERCUSSION, 5: PERCUSSION}
        name: wave_sampled
        address_part: 7
        fields: [{inline: sampled_settings}]
      - when: {6: TRANSWAVE}
        address_part: 8
        fields:
          - {at: 0, bits: 4, name: mod_source, type: mod_source, parameter: [7|8, 4]}
          - {at: 1, name: mod_amount, type: amount, parameter: [7|8, 5]}
          - {at: 2, name: start_index, type: level, parameter: [7|8, 3]}
      - when: {7: WAVEFORM, 8: INHARMONIC}
        name: wave_without_settings
        address_part: 9
        fields:
          - {at: 0, bits: 4, type: reserved}
          - {at: 1, size: 2, type: reserved}
      - when: {9: MULTI-WAVE}
        address_part: 10
        fields:
          - {at: 0, bits: 4, name: direction, type: direction, parameter: [7|10, 5]}
          - {at: 1, name: loop_length, range: 1..243, parameter: [7|10, 4]}
          - {at: 2, name: loop_start, range: 0..249, parameter: [7|10, 3], doc: The first wave of the loop.}
      - when: [10, 11, 12, 13, 14]
        name: wave_later_sampled
        was: wave_undocumented
        address_part: 7
        evidence: public
        doc: Sampled classes like 0 to 5, which the manual neither names nor describes.
        fields:
          - was: [{bits: 4, type: reserved}, {name: data, type: opaque, size: 2}]
          - {inline: sampled_settings}
      - when: {15: DRUM MAP}
        address_part: 7
        evidence: observed
        fields:
          - {at: 0, bits: 4, type: reserved}
          - {at: 1, name: data, type: opaque, size: 2}
