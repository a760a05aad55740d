"""What every generated codec needs. Standard library only; each generated package has its own copy."""
