"""An adversary's whole strategy for a small game, and a check of it that does not search.

A position forgets what cannot matter: the order of items and bins, the contents of covered bins,
and any load past 1. An item put in a covered bin is treated as if it had opened a new bin, which
can only be better for the player.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from math import lcm
from typing import NamedTuple

import networkx as nx

from game.errors import InputError, VerificationError
from game.exact.items import Items
from game.exact.vector import Vector
from game.limits import MAX_SEARCH_MENU, MAX_SEARCH_MOVES
from game.optimum.witness import check_witness, label_bins
from game.rules.bins import Bins
from game.rules.board import Board
from game.rules.strategy import Adversary

Cut = tuple[int, ...]
"""A load cut off at 1, as numerators over its game's `denominator`."""
Covers = tuple[tuple[int, ...], ...]
"""A witness: for each of OPT's bins, its items as places in the menu."""


class SmallPosition(NamedTuple):
    sent: tuple[int, ...]  # how many of each item of the menu
    covered: int
    loads: tuple[Cut, ...]  # of the uncovered bins that hold more than zeros, sorted


@dataclass(frozen=True)
class SmallGame:
    """The adversary sends up to `moves` items of the menu, and may stop once OPT ≥ `min_opt`."""

    menu: Items
    moves: int
    min_opt: int

    def __post_init__(self) -> None:
        if not 1 <= self.moves <= MAX_SEARCH_MOVES or len(self.menu) > MAX_SEARCH_MENU:
            limits = f"1 to {MAX_SEARCH_MOVES} moves, and a menu of at most {MAX_SEARCH_MENU} items"
            raise InputError(f"a small game has {limits}")
        if self.min_opt < 1:
            raise InputError("min-opt must be at least 1")

    @cached_property
    def denominator(self) -> int:
        return lcm(*(item.denominator for item in self.menu))

    def cut(self, load: Vector) -> Cut:
        whole, own = self.denominator, load.denominator
        return tuple([min(x * whole // own, whole) for x in load.numerators])

    def fractions(self, load: Cut) -> list[Fraction]:
        return [Fraction(x, self.denominator) for x in load]


@dataclass(frozen=True)
class Certificate:
    """Claims that no player beats `value`. In each position it sends an item, or stops."""

    game: SmallGame
    value: Fraction
    plays: dict[SmallPosition, int | Covers]


def check_certificate(certificate: Certificate) -> nx.DiGraph:
    """Play every reply on the engine. Returns the positions, joined by the player's moves."""
    game, graph, worst = certificate.game, nx.DiGraph(), Fraction(0)
    load_text = cache(lambda load: f"({', '.join(map(str, game.fractions(load)))})")
    waiting: list[tuple[list[int], list[int]]] = [([], [])]
    graph.add_node(_position(game, [], Board(game.menu.d)))
    for sent, moves in waiting:
        board = Board.replay(game.menu.d, game.menu.take(sent), moves)
        here = _position(game, sent, board)
        text = f"{here.covered} covered; open: {', '.join(map(load_text, here.loads)) or 'none'}"
        play = certificate.plays.get(here)
        if play is None:
            raise VerificationError(f"it has no answer after {len(sent)} moves, with {text}")
        if isinstance(play, tuple):
            opt = len(check_witness(game.menu.take(sent), label_bins(_bins(play, sent), len(sent))))
            ratio = Fraction(here.covered, opt) if opt >= game.min_opt else Fraction(1)
            graph.nodes[here]["label"] = f"{text}\nstop: OPT ≥ {opt}, ratio ≤ {ratio}"
            worst = max(worst, ratio)
            continue
        if len(sent) == game.moves:
            raise VerificationError(f"it sends more than {game.moves} items")
        graph.nodes[here]["label"] = f"{text}\nsend {game.menu[play]}"
        replies = {game.cut(bin.load): i for i, bin in enumerate(board.bins) if not bin.covered}
        for load, index in [*replies.items(), ((), len(board.bins))]:
            line = [*sent, play], [*moves, index]
            after = Board.replay(game.menu.d, game.menu.take(line[0]), line[1])
            if (there := _position(game, line[0], after)) not in graph:
                waiting.append(line)
            graph.add_edge(here, there, label=load_text(load) if load else "new")
    if worst != certificate.value:
        raise VerificationError(f"it claims {certificate.value}, and its endings give {worst}")
    return graph


class Certified(Adversary):
    """Plays a certificate."""

    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate
        self.min_d = self.max_d = certificate.game.menu.d

    def most_items(self) -> int:
        return self.certificate.game.moves

    def items(self, bins: Bins) -> Iterator[Vector]:
        game, shadow = self.certificate.game, Board(self.d)
        twins: dict[int, int] = {}  # each of the player's bins, on the shadow board
        self.sent: list[int] = []
        while isinstance(play := self.certificate.plays[_position(game, self.sent, shadow)], int):
            counts = [bin.count for bin in bins] + [0]
            yield game.menu[play]
            index = next(i for i, bin in enumerate(bins) if bin.count != counts[i])
            twin = twins.setdefault(index, len(shadow.bins))
            wasted = twin < len(shadow.bins) and shadow.bins[twin].covered
            shadow.place(game.menu[play], len(shadow.bins) if wasted else twin)
            self.sent.append(play)
        self.covers = play

    def witness(self) -> list[list[int]]:
        return _bins(self.covers, self.sent)

    def explain(self) -> str:
        return f"The certificate's move: every reply ends at {self.certificate.value} or less."


def _position(game: SmallGame, sent: Sequence[int], board: Board) -> SmallPosition:
    counts = Counter(sent)
    loads = sorted(filter(any, [game.cut(bin.load) for bin in board.bins if not bin.covered]))
    return SmallPosition(
        tuple(counts[i] for i in range(len(game.menu))), board.covered, tuple(loads)
    )


def _bins(covers: Covers, sent: Sequence[int]) -> list[list[int]]:
    """The covers as indices of the items that were sent."""
    if Counter(kind for cover in covers for kind in cover) - Counter(sent):
        raise VerificationError("a witness uses an item that was not sent")
    unused = {kind: [t for t, other in enumerate(sent) if other == kind] for kind in set(sent)}
    return [[unused[kind].pop() for kind in cover] for cover in covers]
