"""Nodes to a resolved, checked device. Its layouts are the runtime's own classes, so there is one model."""
