# yaml-language-server: $schema=schema.json
# The example spec, bundled. Later Yamaha instruments share its first bytes, so what does not fit it is passed on.
format: 1
include: [examples/yamaha_dx7.yaml]
tolerant: true
