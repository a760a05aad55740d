# yaml-language-server: $schema=../schema.json
format: 1

types:
  level: {range: 0..100}
  signed_level: {range: 0..100, shows: -50..50}
  sensitivity: {range: 0..14, shows: -7..7}
  gain: {range: 0..24, shows: -12..12}
  follow: {range: 0..4}
  end_level: {range: 0..1, shows: 0..100}
  keyfollow: {labels: [-1, -1/2, -1/4, 0, 1/8, 1/4, 3/8, 1/2, 5/8, 3/4, 7/8, 1, 5/4, 3/2, 2, s1, s2], default: 1}
  lfo_select: {labels: [+1, -1, +2, -2, +3, -3], doc: The polarity and the number of the LFO.}
  lfo_waveform: {labels: [TRI, SAW, SQU, RND]}
  tones: {labels: [U, L, UL], doc: "Upper, lower or both."}
  name:
    type: text
    characters: {0: " ", 1: A..Z, 27: a..z, 53: 1..9, 62: "0-"}
  bias_point:
    range: 0..127
    display:
      names: ["<A1", "<A#1", "<B1", "<C2", "<C#2", "<D2", "<D#2", "<E2", "<F2", "<F#2", "<G2", "<G#2", "<A2", "<A#2", "<B2",
              "<C3", "<C#3", "<D3", "<D#3", "<E3", "<F3", "<F#3", "<G3", "<G#3", "<A3", "<A#3", "<B3", "<C4", "<C#4", "<D4",
              "<D#4", "<E4", "<F4", "<F#4", "<G4", "<G#4", "<A4", "<A#4", "<B4", "<C5", "<C#5", "<D5", "<D#5", "<E5", "<F5",
              "<F#5", "<G5", "<G#5", "<A5", "<A#5", "<B5", "<C6", "<C#6", "<D6", "<D#6", "<E6", "<F6", "<F#6", "<G6",
              "<G#6", "<A6", "<A#6", "<B6", "<C7", ">A1", ">A#1", ">B1", ">C2", ">C#2", ">D2", ">D#2", ">E2", ">F2", ">F#2",
              ">G2", ">G#2", ">A2", ">A#2", ">B2", ">C3", ">C#3", ">D3", ">D#3", ">E3", ">F3", ">F#3", ">G3", ">G#3", ">A3",
              ">A#3", ">B3", ">C4", ">C#4", ">D4", ">D#4", ">E4", ">F4", ">F#4", ">G4", ">G#4", ">A4", ">A#4", ">B4", ">C5",
              ">C#5", ">D5", ">D#5", ">E5", ">F5", ">F#5", ">G5", ">G#5", ">A5", ">A#5", ">B5", ">C6", ">C#6", ">D6",
              ">D#6", ">E6", ">F6", ">F#6", ">G6", ">G#6", ">A6", ">A#6", ">B6", ">C7"]
  pcm_wave:
    doc: 1 to 47 play once, and the others loop.
    range: 0..99
    shows: 1..100
    display:
      names: [Marmba, Vibes, Xylo1, Xylo2, Log_Bs, Hammer, JpnDrm, Kalmba, Pluck, Chink, Agogo, 3angle, Bells, Nails, Pick,
              Lpiano, Mpiano, Hpiano, Harpsi, Harp, OrgPrc, Steel, Nylon, Eguit1, Eguit2, Dirt, P_Bass, Pop, Thump, Uprite,
              Clarnt, Breath, Steam, FluteH, FluteL, Guiro, IndFlt, Harmo, Lips1, Lips2, Trumpt, Bones, Contra, Cello,
              VioBow, Violns, Pizz, Drawbr, Horgan, Lorgan, EP_lp1, EP_lp2, CLAVlp, HC_lp, EB_lp1, AB_lp, EB_lp2, EB_lp3,
              EG_lp, CELLlp, VIOLlp, Reedlp, SAXlp1, SAXlp2, Aah_lp, Ooh_lp, Manlp1, Spect1, Spect2, Spect3, Spect4, Spect5,
              Spect6, Spect7, Manlp2, Noise, Loop01, Loop02, Loop03, Loop04, Loop05, Loop06, Loop07, Loop08, Loop09, Loop10,
              Loop11, Loop12, Loop13, Loop14, Loop15, Loop16, Loop17, Loop18, Loop19, Loop20, Loop21, Loop22, Loop23, Loop24]
  structure:
    doc: Partials 1 and 2, each from the synthesizer (S) or PCM (P). Ring mixes partial 1 with the ring modulation of both.
    range: 0..6
    shows: 1..7
    display: {names: [S S, S S ring, P S, P S ring, S P ring, P P, P P ring]}
  chorus_type:
    range: 0..7
    shows: 1..8
    display: {names: [Chorus 1, Chorus 2, Flanger 1, Flanger 2, Feedback Chorus, Tremolo, Chorus Tremolo, Dimension]}
  reverb_type:
    doc: 17 to 32 come with the bank, so they have no fixed names.
    range: 0..31
    shows: 1..32
    display:
      range: 0..15
      names: [Small Hall, Medium Hall, Large Hall, Chapel, Box, Small Metal Room, Small Room, Medium Room,
              Medium Large Room, Large Room, Single Delay 102 ms, Cross Delay 180 ms, Cross Delay 224 ms,
              Cross Delay 148-296 ms, Short Gate 200 ms, Long Gate 480 ms]
  low_frequency:
    unit: Hz
    table: [{range: 0, shows: 63}, {range: 1, shows: 75}, {range: 2, shows: 88}, {range: 3, shows: 105},
            {range: 4, shows: 125}, {range: 5, shows: 150}, {range: 6, shows: 175}, {range: 7, shows: 210},
            {range: 8, shows: 250}, {range: 9, shows: 300}, {range: 10, shows: 350}, {range: 11, shows: 420},
            {range: 12, shows: 500}, {range: 13, shows: 600}, {range: 14, shows: 700}, {range: 15, shows: 840}]
  high_frequency:
    unit: Hz
    table: [{range: 0, shows: 250}, {range: 1, shows: 300}, {range: 2, shows: 350}, {range: 3, shows: 420},
            {range: 4, shows: 500}, {range: 5, shows: 600}, {range: 6, shows: 700}, {range: 7, shows: 840},
            {range: 8, shows: 1000}, {range: 9, shows: 1200}, {range: 10, shows: 1400}, {range: 11, shows: 1700},
            {range: 12, shows: 2000}, {range: 13, shows: 2400}, {range: 14, shows: 2800}, {range: 15, shows: 3400},
            {range: 16, shows: 4000}, {range: 17, shows: 4800}, {range: 18, shows: 5700}, {range: 19, shows: 6700},
            {range: 20, shows: 8000}, {range: 21, shows: 9500}]
  high_q:
    table: [{range: 0, shows: 0.3}, {range: 1, shows: 0.5}, {range: 2, shows: 0.7}, {range: 3, shows: 1.0},
            {range: 4, shows: 1.4}, {range: 5, shows: 2.0}, {range: 6, shows: 3.0}, {range: 7, shows: 4.2},
            {range: 8, shows: 6.0}]
