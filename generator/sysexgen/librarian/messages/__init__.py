"""Work on decoded messages: summaries, differences, explanations and edits."""
