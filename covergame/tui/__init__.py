"""The terminal interface. It shows games, and decides nothing about them."""
