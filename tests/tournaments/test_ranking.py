from itertools import count

import pytest

from covergame.tournaments.entrants import Blueprint, Entrant, PlannedGame
from covergame.tournaments.game_result import GameResult
from covergame.tournaments.ranking import leaderboards, student_t
from covergame.tournaments.report.figures import by_dimension
from covergame.tournaments.report.tables import (
    footnotes,
    leaderboard_table,
    matchup_text,
    span_text,
)

SKIPPED, HUNG = GameResult("skipped", "no"), GameResult("timeout", "slow")


def ok(covered, lower=100, upper=None):
    return GameResult("ok", items=9, covered=covered, opt_lower=lower, opt_upper=upper or lower)


def board_of(**players):
    """For each player, a list of outcomes for each of the adversaries a, b, c."""
    adversaries = [Entrant("", name, name, name, Blueprint("adversary")) for name in "abc"]
    results = []
    for name, row in players.items():
        player = Entrant("", name, name, name, Blueprint("player"))
        for adversary, outcomes in zip(adversaries, row, strict=False):
            games = (PlannedGame(player, adversary, 2, seed) for seed in count())
            results += zip(games, outcomes, strict=False)
    return leaderboards(results)[0]


def ranks(board):
    return [(line.player.label, line.rank) for line in board.lines]


def test_the_worst_ratio_decides_and_not_the_mean():
    board = board_of(flashy=[[ok(90)], [ok(10)]], steady=[[ok(30)], [ok(20)]])
    assert ranks(board) == [("steady", 1), ("flashy", 2)]
    line = board.lines[0]
    assert (line.worst.low, line.against.label, line.mean.low) == (0.2, "b", 0.25)


def test_players_that_tie_get_markers_side_by_side():
    (panel,) = by_dimension([board_of(one=[[ok(30)]], twin=[[ok(30)]], other=[[ok(10)]])])
    x = {player.label: mark.x for player, (mark,) in panel.series.items()}
    assert x["one"] == x["other"] != x["twin"]


def test_seeds_are_averaged_before_the_worst_is_taken():
    board = board_of(steady=[[ok(30), ok(30)]], gambler=[[ok(0), ok(80)]])
    assert ranks(board) == [("gambler", 1), ("steady", 2)]
    assert board.lines[0].worst_game[0].seed == 0


def test_ratios_are_averaged_and_not_bins():
    assert board_of(p=[[ok(1, 1), ok(0, 99)]]).lines[0].worst.low == 0.5


def test_equal_ratios_share_a_rank():
    board = board_of(p=[[ok(10), ok(20)]], q=[[ok(15), ok(15)]], r=[[ok(1), ok(1)]])
    assert [rank for _, rank in ranks(board)] == [1, 1, 3]


def test_only_opponents_in_common_count():
    board = board_of(all=[[ok(50)], [ok(1)]], picky=[[ok(40)], [SKIPPED]], none=[[SKIPPED]] * 2)
    assert ranks(board) == [("all", 1), ("picky", 2), ("none", None)]
    assert footnotes(board)[1] == "Not counted: b (not met by picky)."


def test_an_interval_stays_an_interval():
    board = board_of(p=[[ok(30, 50, 100)], [ok(40)]])
    row = leaderboard_table(board).rows[0]
    assert (row[2], row[5]) == ("0.300–0.400", "0.350–0.500")
    assert span_text((0.33349, 0.33351)) == "0.333–0.334"


def test_an_opt_that_may_be_zero_allows_any_ratio_and_one_that_is_zero_has_none():
    board = board_of(p=[[ok(0, 0, 1)], [ok(0, 0)]])
    assert [*map(matchup_text, board.matchups.values())] == ["0.000–1.000", "OPT is 0"]


@pytest.mark.parametrize("failure", [HUNG, GameResult("error", "x", "player")])
def test_one_failed_game_costs_a_player_its_rank(failure):
    board = board_of(flaky=[[ok(90)] * 9 + [failure], [ok(90)]], sound=[[ok(10)], [ok(20)]])
    assert ranks(board) == [("sound", 1), ("flaky", None)]
    assert leaderboard_table(board).rows[1][2:] == ("–",) * 5 + ("1 of 11",)
    assert not board.left_out


@pytest.mark.parametrize("other", [HUNG, GameResult("illegal", "x", "adversary")])
def test_a_broken_adversary_costs_no_player_its_rank(other):
    board = board_of(p=[[ok(10)], [HUNG]], q=[[ok(20)], [other]])
    assert ranks(board) == [("q", 1), ("p", 2)]
    assert [line.failed for line in board.lines] == [1, 1]
    assert footnotes(board)[1] == "Not counted: b (its games failed)."


def test_a_lone_player_is_not_excused_its_timeouts():
    assert ranks(board_of(p=[[ok(90)], [HUNG]])) == [("p", None)]


@pytest.mark.parametrize(("freedom", "t"), [(1, 12.706), (2, 4.303), (19, 2.093), (10**6, 1.96)])
def test_students_t_is_that_of_the_tables(freedom, t):
    assert student_t(freedom) == pytest.approx(t, abs=1e-3)


def test_a_confidence_interval_takes_two_seeds():
    line = board_of(p=[[ok(48), ok(50), ok(52)]]).lines[0]
    margin = 4.303 * 0.02 / 3**0.5
    assert line.worst.confidence == pytest.approx((0.5 - margin, 0.5 + margin), abs=1e-4)
    assert line.mean.confidence == pytest.approx(line.worst.confidence)
    assert board_of(p=[[ok(50)]]).lines[0].worst.confidence is None
