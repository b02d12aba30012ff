"""Exact numbers, vectors, and lists of items."""
