"""Spec files to nodes that know their file, line and column, checked against the schema."""
