"""Checks that look at several finished parts of a device together."""
