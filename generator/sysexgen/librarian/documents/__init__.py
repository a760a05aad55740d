"""Decoded documents, in YAML and JSON."""
