"""A game, its record, its trace and its history."""
