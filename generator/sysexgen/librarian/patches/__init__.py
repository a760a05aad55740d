"""Patches, whichever messages and files they are in."""
