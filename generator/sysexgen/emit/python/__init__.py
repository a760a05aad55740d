"""Views for the generated Python package."""
