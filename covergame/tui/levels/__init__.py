"""The menu, the list of levels, and a level's game."""
