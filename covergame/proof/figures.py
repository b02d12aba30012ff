"""An adversary's tree, the bound that its endings prove, and how a player fares against each."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import numpy as np

from covergame.catalog.make import default_d, make_adversary, make_player
from game.blame import blaming
from game.endings import Ending, Stage
from game.errors import InputError, NotApplicableError
from game.game import Game, start
from game.limits import MAX_PROOF_DIMENSIONS, check_dimensions
from game.record import Record
from game.stages import StagedAdversary


@dataclass(frozen=True)
class Proof:
    name: str
    adversary: StagedAdversary
    tree: nx.DiGraph  # a node for each stage, keyed by the names on the way to it
    endings: list[Ending]  # with a player, only those that its opening leads to
    bound: Fraction | None
    limit: Fraction | None
    par: Fraction | None
    weights: dict[str, Fraction] | None
    player: str | None
    games: dict[str, Record]  # the player's game against each ending

    @property
    def d(self) -> int:
        return self.adversary.d

    @property
    def ratios(self) -> dict[str, Fraction | None]:
        """Over the witnessed OPT, so the true ratio is no higher."""
        return {name: game.ratio_upper for name, game in self.games.items()}

    @property
    def expected_ratio(self) -> Fraction | None:
        if not (self.weights and self.games):
            return None
        return sum((w * (self.ratios[e] or 0) for e, w in self.weights.items()), Fraction(0))


def prove(name: str, d: int | None = None, player: str | None = None, seed: int = 0) -> Proof:
    adversary = _staged(name)
    d = default_d(adversary) if d is None else d
    check_dimensions(d)
    if d > MAX_PROOF_DIMENSIONS:
        raise InputError(f"proofs are worked out up to d={MAX_PROOF_DIMENSIONS}, not d={d}")
    start(adversary, d, np.random.default_rng(seed))
    with blaming("the adversary failed to give its plan", InputError):
        tree, weighing = _tree(adversary.plan()), adversary.weighing()
        bound, limit, par = adversary.bound(), adversary.limit(), adversary.par()
        for leaf in (node for node in tree if not tree.out_degree(node)):
            tree.nodes[leaf]["ending"] = Ending(_stages_to(tree, leaf), d)
        endings = list(nx.get_node_attributes(tree, "ending").values())
    games = {}
    if player is not None:
        play = _games_of(player, name, d, seed)
        path = play(None)[1].path
        endings = adversary.endings(path[:-1])
        games = {ending.name: play(ending.name)[0] for ending in endings}
    weights = weighing.weights if weighing else None
    return Proof(name, adversary, tree, endings, bound, limit, par, weights, player, games)


def _staged(name: str) -> StagedAdversary:
    adversary = make_adversary(name)
    if not isinstance(adversary, StagedAdversary):
        raise NotApplicableError(
            f"{name} has no endings to prove a bound from: try lower-bound, yao or dust"
        )
    return adversary


def _games_of(
    player: str, name: str, d: int, seed: int
) -> Callable[[str | None], tuple[Record, StagedAdversary]]:
    def play(ending: str | None) -> tuple[Record, StagedAdversary]:
        adversary = _staged(name)
        adversary.ending = ending
        game = Game(make_player(player), adversary, d, seed)
        game.play()
        return game.record(player, name), adversary

    return play


def _tree(root: Stage) -> nx.DiGraph:
    tree = nx.DiGraph()
    waiting: list[tuple[tuple[str, ...], Stage]] = [((), root)]
    for before, stage in waiting:
        tree.add_node(node := (*before, stage.name), stage=stage)
        if before:
            tree.add_edge(before, node)
        waiting += [(node, following) for following in stage.then]
    return tree


def _stages_to(tree: nx.DiGraph, leaf: tuple[str, ...]) -> tuple[Stage, ...]:
    return tuple(tree.nodes[node]["stage"] for node in nx.shortest_path(tree, leaf[:1], leaf))
