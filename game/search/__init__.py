"""Looking for bad lists and best play: minimax, its certificates, and the hunt."""
