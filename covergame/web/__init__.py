"""The game in a browser, on textual-serve. Each visitor has a process and a folder."""
