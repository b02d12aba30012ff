"""An adversary's tree, the bound that its endings prove, and how a player fares against each."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import numpy as np

from covergame.catalog.make import default_d, make_adversary, make_player
from game.errors import InputError, NotApplicableError
from game.limits import MAX_PROOF_DIMENSIONS, check_dimensions, whole_number
from game.play.game import Game
from game.play.record import Record
from game.rules.bins import Bins
from game.rules.faults import running_strategy
from game.rules.pairing import start
from game.rules.strategy import tossed_coins
from game.trees.stage import Ending, Stage
from game.trees.staged_adversary import StagedAdversary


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
    coins: str = ""  # for a random player, the words that say which of its draws these are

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
    if adversary.ending is not None:
        raise InputError("a proof weighs every ending, so none can be forced: leave out ending=")
    start(adversary, d, np.random.default_rng(whole_number(seed, "the seed")))
    with running_strategy("the adversary failed to give its plan", InputError):
        tree = _tree(adversary.plan(), d)
        weighing, figures = adversary.weighing(), adversary.figures()
        endings = list(nx.get_node_attributes(tree, "ending").values())
    games, coins = {}, ""
    if player is not None:
        _, side, random = _play(player, name, d, seed, ())
        *opening, _ = side.path
        coins = f" with the coins of seed {seed}" if random else ""
        names = tuple(stage.name for stage in opening)
        endings = [e for e in endings if tuple(stage.name for stage in e.path[:-1]) == names]
        games = {e.name: _play(player, name, d, seed, (*names, e.name))[0] for e in endings}
    bound, limit, par = (figures.get(figure) for figure in ("bound", "limit", "par"))
    weights = weighing.weights if weighing else None
    return Proof(name, adversary, tree, endings, bound, limit, par, weights, player, games, coins)


def _staged(name: str) -> StagedAdversary:
    adversary = make_adversary(name)
    if not isinstance(adversary, StagedAdversary):
        raise NotApplicableError(
            f"{name} has no endings to prove a bound from: try lower-bound, yao or dust"
        )
    return adversary


def _play(
    player: str, name: str, d: int, seed: int, route: tuple[str, ...]
) -> tuple[Record, StagedAdversary, bool]:
    """A game along the stages with these names; with none, as the adversary chooses."""
    adversary = _staged(name)

    def follow(options: Sequence[Stage], bins: Bins) -> Stage:
        return next(stage for stage in options if stage.name == route[len(adversary.path)])

    if route:
        vars(adversary)["choose"] = follow
    game = Game(side := make_player(player), adversary, d, seed)
    game.play()
    return game.record(player, name), adversary, tossed_coins(side)


def _tree(root: Stage, d: int) -> nx.DiGraph:
    tree = nx.DiGraph()
    paths: list[tuple[Stage, ...]] = [(root,)]
    for path in paths:
        stage, node = path[-1], tuple(step.name for step in path)
        if stage.vector is not None and len(stage.vector) != d:
            raise InputError(f"stage {stage.name} has items with d={len(stage.vector)}, not d={d}")
        tree.add_node(node, stage=stage, **({} if stage.then else {"ending": Ending(path, d)}))
        if len(path) > 1:
            tree.add_edge(node[:-1], node)
        paths += [(*path, following) for following in stage.then]
    return tree
