"""Views for the Markdown reference and the message builder."""
