"""The computer's MIDI ports: a module for each library, behind the classes in `base`."""
