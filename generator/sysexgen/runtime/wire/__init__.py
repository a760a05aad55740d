"""The rules for bytes: framing, packing, lengths, and the interpreter that defines what a layout means."""
