"""Text, YAML and file handling that both the generator and the librarian use."""
