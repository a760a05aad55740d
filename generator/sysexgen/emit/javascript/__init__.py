"""The JavaScript back end: the model as JSON, a package with TypeScript types, and the script of the editor."""
