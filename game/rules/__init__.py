"""Bins, the board, what a strategy is, and who is at fault when one fails."""
