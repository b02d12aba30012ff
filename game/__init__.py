"""The rules: exact vectors, bins, the engine, records, and the bounds on OPT."""
