"""One function for each command. `covergame` exports the public ones."""
