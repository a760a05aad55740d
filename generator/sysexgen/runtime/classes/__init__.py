"""What ties the model to generated Python classes."""
