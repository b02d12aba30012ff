"""The off-line algorithms of §6 to §8 of Alon et al., and the sorting rules for d=1."""
