"""Rows of records, variants and messages to layouts."""
