"""Address maps, and the kinds of patch."""
