"""Reads and writes whole files, whatever their format."""
