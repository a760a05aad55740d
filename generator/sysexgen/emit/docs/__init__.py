"""Views for the Markdown reference."""
