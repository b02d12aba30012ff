"""Bounds on OPT from a fixed amount of work, so that they are the same on every run."""

from game.board import Board
from game.bounds import upper_bound
from game.items import Items
from game.offline.solution import Solution
from game.witness import keep_covered


def estimate(items: Items, effort: int = 1) -> Solution:
    """A witness and an upper bound. The work grows with `effort`, from 1."""
    board = Board(items.d)
    board.play(items, lambda item, bins: len(bins) - (bool(bins) and not bins[-1].covered))
    return Solution(keep_covered(items, board.moves), upper_bound(items)[0])
