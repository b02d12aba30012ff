"""The lessons. Each is a Markdown file, and a class that works out its figures on the engine."""
