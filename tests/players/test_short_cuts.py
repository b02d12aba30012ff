"""What makes the players quick changes none of their moves."""

import copy
import zlib

import numpy as np
import pytest

import covergame as cg
from game.play.match import Match
from players.best_fit import BestFit
from players.best_fit_costs import QuickCosts

RELEASE_0_1 = [
    ("best-fit", 1, 2576960935),
    ("best-fit", 2, 2584452233),
    ("best-fit", 5, 205689460),
    ("guarded", 2, 2584452233),
    ("hedge", 3, 624549053),
    ("partition", 2, 1023178876),
    ("partition", 4, 1345786895),
    ("random-split", 2, 1798213141),
    ("dual-harmonic", 1, 633058907),
    ("next-fit", 2, 1977445792),
]


def moves(player, rows):
    return list(cg.run(player, cg.FixedList(rows), effort=0).moves)


@pytest.mark.parametrize(("player", "d", "checksum"), RELEASE_0_1)
def test_a_player_moves_on_floats_as_it_did_in_release_0_1(player, d, checksum):
    rng = np.random.default_rng(d)
    rows = np.repeat(rng.random((600, d)) ** 3, rng.integers(1, 3, 600), axis=0)
    assert zlib.crc32(str(moves(player, rows)).encode()) == checksum


@pytest.mark.parametrize("d", [1, 2, 3, 9])
@pytest.mark.parametrize(
    "values", [np.arange(11) / 10, [0, 1], [1e-9, 0.5 - 1e-9, 0.5, 1 - 1e-9], np.arange(50) * 1e-8]
)
def test_best_fit_makes_the_cheapest_move_of_its_plain_rule_even_among_ties(values, d, monkeypatch):
    rows = np.random.default_rng(d).choice(values, (180, d))
    rows[:60, -1] = 0
    quick = moves("best-fit", rows)
    monkeypatch.setattr(QuickCosts, "clear_winner", lambda *_: None)
    assert moves("best-fit", rows) == quick


def test_a_copy_of_best_fit_plays_on_as_the_original_would():
    rows = np.random.default_rng(0).random((200, 2))
    game = Match(BestFit(), cg.FixedList(rows), 2)
    game.play(moves=100)
    game.play(copy.deepcopy(game.player).place)
    assert list(game.board.moves) == moves("best-fit", rows)
