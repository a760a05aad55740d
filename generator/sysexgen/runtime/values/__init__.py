"""Work on the values of records: checking, dicts, paths and descriptions."""
