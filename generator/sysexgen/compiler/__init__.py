"""Turns the nodes of a spec into the model, and reports each mistake at its node."""
