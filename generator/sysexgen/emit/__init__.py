"""The model to views, and views through templates to text."""
