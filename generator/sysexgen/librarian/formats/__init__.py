"""Readers that find the bytes of messages in each kind of file."""
