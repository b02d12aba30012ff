"""The lower-bound proofs of staged adversaries, with every figure computed from the endings."""
