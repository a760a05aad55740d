"""Changes to a record by path, and what they do to its other fields."""
