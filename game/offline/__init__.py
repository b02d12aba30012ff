"""Off-line algorithms, and the referee that pins OPT down."""
