"""What is known about OPT for one list."""

from dataclasses import dataclass

from game.optimum.witness import Witness


@dataclass(frozen=True)
class Solution:
    """A checked partition, and a proven bound on what any partition covers."""

    witness: Witness
    opt_upper: int

    @property
    def covered(self) -> int:
        return len(self.witness)
