"""Finds the edits to a spec that would break its users' programs, or change what their documents encode to."""
