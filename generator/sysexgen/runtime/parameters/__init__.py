"""Parameter changes by name."""
