"""Numbers as text, and games as pictures. Nothing here reads or writes a file."""
