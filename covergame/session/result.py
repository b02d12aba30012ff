"""A finished game in words, with the best bins known for the same items."""

from dataclasses import dataclass
from fractions import Fraction

from covergame.display.text import fraction_text, plural
from covergame.session.position import Position
from covergame.session.setup import HUMAN
from game.play.history import Groups, History


@dataclass(frozen=True)
class Result:
    position: Position
    best: Groups  # the witness's bins

    @classmethod
    def of(cls, position: Position) -> "Result":
        items, witness = position.record.items, position.record.witness
        history = History(items, witness.labels, witness.covered_at)
        return cls(position, history.groups(len(witness.labels)))

    @property
    def score(self) -> str:
        position = self.position
        who = "You" if position.record.player == HUMAN else position.record.player
        return (
            f"{who} covered {plural(position.covered, 'bin')}, and OPT is {position.opt_text}. "
            f"Ratio: {position.ratio_text}."
        )

    @property
    def best_title(self) -> str:
        lower, upper = self.position.opt
        return f"{'OPT' if lower == upper else 'The best found'}: {lower:,} covered"

    def remarks(self) -> list[str]:
        """How the score compares with par and the bound, and why the game ended so."""
        position, prospects = self.position, self.position.prospects
        said = [position.adversary_says] if position.record.ending else []
        if prospects is None:
            return said
        par, bound = prospects.figures.get("par"), prospects.figures.get("bound")
        drawn = bool(prospects.odds)
        lower, upper = position.opt
        if par is not None:
            said.append(f"Par, the best that whole bins can hold, is {fraction_text(par)}.")
            if not drawn and lower == upper > 0 and Fraction(position.covered, lower) == par:
                said[-1] += " This game reached it."
        if bound is not None:
            verb = "expect" if drawn else "be sure of"
            caveat = f" ({prospects.caveat})" if prospects.caveat else ""
            said.append(
                f"By the proof{caveat}, no player can {verb} more than {fraction_text(bound)}."
            )
        if drawn:
            said.append("One draw may be lucky or not: the bound is on the average.")
        return said
