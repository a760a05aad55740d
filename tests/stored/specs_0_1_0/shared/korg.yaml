# yaml-language-server: $schema=../schema.json
# What the VOX devices share through Korg's message format. The including spec defines the frame and the replies.
format: 1
include: [identity.yaml]

types:
  knob: {range: 0..100, shows: 0.0..10.0}

records:
  korg_version:
    - {name: minor, size: 2, order: low_first}
    - {name: major, size: 2, order: low_first}

messages:
  mode_request:
    doc: Asks for the mode and the selected program.
    direction: to_device
    body: [12]
    replies: [mode_data]
  current_program_request:
    doc: Asks for the program that is playing, with its edits.
    direction: to_device
    body: [10]
    replies: [current_program_dump, load_error]
  load_completed:
    doc: "ACK: the last message was carried out."
    direction: from_device
    body: [23]
  load_error:
    doc: "NAK: the last message was not carried out."
    direction: from_device
    body: [24]
    failure: the data was not loaded or processed (NAK)
  format_error:
    doc: The last message had an error.
    direction: from_device
    body: [26]
    failure: the message has a format error
