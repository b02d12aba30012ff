"""An adversary's figures, each marked as proved here or as only stated by its class."""

from dataclasses import dataclass
from fractions import Fraction

from game.trees.staged_adversary import StagedAdversary


@dataclass(frozen=True)
class Claim:
    value: Fraction
    proved: bool


def claims_of(adversary: StagedAdversary) -> dict[str, Claim]:
    """Those of "par", "bound" and "limit" that are known. Quick enough for a screen."""
    weighing = StagedAdversary.weighing(adversary)
    proved = {"par": StagedAdversary.par(adversary), "bound": weighing and weighing.bound}
    return {
        name: Claim(value, value == proved.get(name)) for name, value in adversary.figures().items()
    }
