"""Fast ways to check a record and to turn it into a dict and back. Each is compiled for its layout on first use.

A shortcut handles only the usual case, and raises one of `MISSES` for all else. The walks in `values` then do the work,
and name any fault. Its tables are filled by those walks, so the two cannot read a value differently.
"""
