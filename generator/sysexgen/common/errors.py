"""The error that every expected failure of sysexgen itself derives from."""


class SysexgenError(Exception):
    """Bad input, a bad spec or a failed transfer. The text says what and where."""
