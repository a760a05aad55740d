"""Runs the generator: specs to checked devices, and those to a loaded package, a folder or a site."""
