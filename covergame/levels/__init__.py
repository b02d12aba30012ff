"""Levels: the built-in ones, and what a student has achieved at any."""
