"""The error that every expected failure of sysexgen itself derives from."""


class SysexgenError(Exception):
    """Bad input, a bad spec or a failed transfer. The text says what and where."""


class NotMidiError(SysexgenError):
    """A file holds no System Exclusive data. Inside a folder or an archive, that is no failure."""


class FindingsError(SysexgenError):
    """Every problem found in one or more files, each with its place."""
