import heapq
from dataclasses import dataclass
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import Scripted, any_lists, brute_opt, covers

import covergame as cg
from game import limits
from game.play.match import Match
from game.rules.board import Board


class LastOpen(cg.Player):
    def place(self, item, bins):
        if bins and not bins[-1].covered:
            return len(bins) - 1
        return len(bins)


class Sends(cg.Adversary):
    def __init__(self, *rows, bins=None):
        self.rows, self.bins = rows, bins

    def items(self, bins):
        yield from self.rows

    def witness(self):
        return self.bins


class Answers(cg.Player):
    def __init__(self, answer):
        self.answer = answer

    def place(self, item, bins):
        return self.answer if bins else 0


def test_two_methods_are_all_that_strategies_need():
    assert cg.run(LastOpen(), "lower-bound:k=10", d=2, seed=0).covered == 20
    assert cg.run("next-fit", Sends(*[[F(1, 3)] * 2] * 9), d=2).covered == 3


@pytest.mark.parametrize("k", [3, 6, 7, 10, 13, 14, 15, 19])
def test_k_floats_of_one_kth_cover_a_bin_and_one_fewer_do_not(k):
    assert list(cg.run("next-fit", Sends(*[[1 / k]] * 2 * k), d=1).covered_at) == [k, 2 * k]


@given(any_lists(), st.lists(st.integers(0, 5), min_size=1, max_size=8))
def test_the_engine_agrees_with_plain_fractions(rows, script):
    record = cg.run(Scripted(script), Sends(*rows), d=len(rows[0]), effort=0)
    for t in (len(rows) // 2, len(rows)):
        bins = record.bins_after(t)
        for index, bin in enumerate(bins):
            held = [row for row, move in zip(rows[:t], record.moves, strict=False) if move == index]
            assert list(bin.load) == [sum(column) for column in zip(*held, strict=True)]
            assert bin.floats == pytest.approx([float(x) for x in bin.load], abs=1e-30)
            assert (bin.count, bin.covered) == (len(held), covers(held))
        assert record.trace.covered[t] == sum(bin.covered for bin in bins)


@given(any_lists(most=7), st.integers(0, 1))
def test_the_trace_brackets_the_true_opt_after_every_move(rows, effort):
    record = cg.run("partition", cg.FixedList(rows), effort=effort)
    for t in range(len(rows) + 1):
        assert record.trace.opt_lower[t] <= brute_opt(rows[:t]) <= record.trace.opt_upper[t]
    assert record.opt_lower <= brute_opt(rows) <= record.opt_upper
    assert len(record.witness) == record.opt_lower
    assert all(covers([rows[i] for i in bin]) for bin in record.witness.bins)


@given(any_lists(most=2), st.integers(1, 5), st.integers(1, 4))
def test_the_trace_of_two_runs_brackets_the_true_opt(kinds, first, second):
    rows = [kinds[0]] * first + [kinds[-1]] * second
    trace = cg.run("next-fit", cg.FixedList(rows)).trace
    for t in range(len(rows) + 1):
        assert trace.opt_lower[t] <= brute_opt(rows[:t]) <= trace.opt_upper[t]


def test_a_users_list_of_two_runs_gets_its_exact_opt():
    record = cg.run("next-fit", cg.FixedList([["4999/5000"]] * 2000 + [["1/5000"]] * 2000))
    assert (record.covered, record.opt_lower, record.opt_upper) == (1000, 2000, 2000)


def test_a_bin_of_many_denominators_is_covered_at_exactly_one():
    parts = [F(1, n) for n in range(5000, 5600)]
    rest, hair = 1 - sum(parts), F(1, 10**500)
    record = cg.run("next-fit", Sends(*([x] for x in [*parts, rest - hair, hair])), d=1)
    assert list(record.covered_at) == [602]
    assert (record.opt_lower, record.opt_upper) == (1, 1)
    assert cg.run("next-fit", Sends(*([x] for x in [*parts, rest - hair])), d=1).opt_upper == 0


@pytest.mark.parametrize("answer", [2, -1, None, 0.0, "0", True, 10**5000], ids=range(7))
def test_an_illegal_bin_names_the_side_and_the_move(answer):
    with pytest.raises(cg.IllegalMoveError, match="illegal move 2 by the player"):
        cg.run(Answers(answer), "uniform")


def test_a_numpy_integer_is_a_legal_bin():
    assert list(cg.run(Answers(np.int64(0)), "uniform:n=3").moves) == [0, 0, 0]


@pytest.mark.parametrize(
    "item",
    [[1.5, 0], [-0.1, 0], [float("nan"), 0], [1], [0, 0, 0], None, "ab", {0, 1}, [], iter(int, 1)],
    ids=range(10),
)
def test_an_illegal_item_names_the_side_and_the_move(item):
    with pytest.raises(cg.IllegalMoveError, match="illegal move 2 by the adversary"):
        cg.run("next-fit", Sends([0, 0], item), d=2)


def test_a_load_past_one_cannot_be_sent_as_an_item():
    class Echo(cg.Adversary):
        def items(self, bins):
            yield from [[1, 0], [1, 0]]
            yield bins[0].load

    with pytest.raises(cg.IllegalMoveError, match=r"move 3 by the adversary.*x1 is above 1"):
        cg.run("next-fit", Echo(), d=2)


@pytest.mark.parametrize(
    "attempt",
    [
        "bins.append(bins[0])",
        "list.clear(bins)",
        "heapq.heappop(bins)",
        "bins[0] = None",
        "del bins[0]",
        "bins.__len__ = None",
        "bins[0].covered = True",
        "bins[0].count = 0",
        "bins[0].load = item",
        "bins[0].load[0] = 1",
        "item[0] = 1",
    ],
)
def test_a_strategy_cannot_change_what_it_is_given(attempt):
    board = Board(1)
    board.place([0.5], 0)
    with pytest.raises((AttributeError, TypeError)):
        exec(attempt, {"bins": board.bins, "item": board.items[0], "heapq": heapq})
    assert [(list(b.load), b.count, b.covered) for b in board.bins] == [([F(1, 2)], 1, False)]


def test_a_failed_move_leaves_the_game_playable():
    game = Match(None, Sends([0.5], [0.5]), 1)
    with pytest.raises(cg.IllegalMoveError):
        game.place(3)
    game.place(0), game.place(0)
    assert (game.board.covered, game.next_item(), game.over) == (1, None, True)


@pytest.mark.parametrize(
    ("bins", "message"),
    [
        ([[0]], "not covered"),
        ([[0, 1], [1, 2]], "second time"),
        ([[0, 7]], "not one of the 3 items"),
        ([[0, 1], []], "empty"),
    ],
)
def test_a_false_witness_is_refused(bins, message):
    with pytest.raises(cg.IllegalMoveError, match=message):
        cg.run("next-fit", Sends([0.5], [0.5], [0.5], bins=bins), d=1)


def test_a_witness_raises_the_lower_bound_and_never_lowers_the_upper():
    rows = [0.9], [0.9], [0.1], [0.1]
    full = cg.run("next-fit", Sends(*rows, bins=[[0, 2], [1, 3]]), d=1, effort=0)
    poor = cg.run("next-fit", Sends(*rows, bins=[]), d=1, effort=0)
    assert (full.opt_lower, full.opt_upper, poor.opt_lower, poor.opt_upper) == (2, 2, 1, 2)


def test_a_game_without_items_has_no_ratio(tmp_path):
    cg.save(cg.run("partition", Sends(), d=2), tmp_path / "g.json")
    record = cg.load(tmp_path / "g.json")
    assert (record.opt_upper, record.ratio_lower, record.ratio_upper) == (0, None, None)
    assert record.trace.ratios(0) is None


def test_an_adversary_that_never_stops_is_stopped(monkeypatch):
    class Endless(cg.Adversary):
        def items(self, bins):
            while True:
                yield [0.5]

    monkeypatch.setattr(limits, "MAX_UNANNOUNCED", 20_000)
    with pytest.raises(cg.IllegalMoveError, match=r"move 20001 by the adversary.*limit of 20,000"):
        cg.run("next-fit", Endless(), d=1)
    assert len(cg.run("next-fit", Sends(*[[0.5]] * 20_000), d=1, effort=0).items) == 20_000
    assert len(cg.run("next-fit", "uniform:n=20001", d=1, effort=0).items) == 20_001


def test_a_list_that_is_changed_and_sent_again_is_a_new_item():
    class Reuses(cg.Adversary):
        def items(self, bins):
            item = [0]
            for item[0] in (0.1, 0.1, F(0.1), 0.5):
                yield item

    assert [x for (x,) in cg.run("next-fit", Reuses(), d=1).items] == [
        F(1, 10),
        F(1, 10),
        F(0.1),
        0.5,
    ]


def test_the_sides_have_separate_coins():
    games = [cg.run(player, "uniform:n=50", seed=3) for player in ("next-fit", "random-split")]
    assert games[0].items == games[1].items
    assert games[0].items != cg.run("next-fit", "uniform:n=50", seed=4).items


def test_a_priority_player_sees_the_open_bins_and_an_empty_one():
    class Oldest(cg.PriorityPlayer):
        def start(self):
            self.seen = []

        def priority(self, item, loads):
            self.seen.append(loads.tolist())
            loads += 5  # its own copy
            return [0] * (len(loads) - 1) + [item[0] > 0.5]

    record = cg.run(player := Oldest(), cg.FixedList([[0.75], [0.875], [0.25], [0.125]]))
    assert list(record.moves) == [0, 1, 0, 1]
    assert player.seen == [[[0]], [[0.75], [0]], [[0.75], [0.875], [0]], [[0.875], [0]]]


@pytest.mark.parametrize("scores", [[], [float("nan")], None, ["a"], [[1], [1, 2]]], ids=range(5))
def test_a_priority_that_is_not_a_score_for_each_bin_fails(scores):
    class Wrong(cg.PriorityPlayer):
        def priority(self, item, loads):
            return scores

    with pytest.raises(cg.StrategyError, match="move 1"):
        cg.run(Wrong(), "uniform")


def test_a_second_run_that_never_helps_leaves_opt_exact(tmp_path):
    cg.save(cg.run("next-fit", cg.FixedList([[0.9]] * 6 + [[0.01]] * 6)), tmp_path / "g.json")
    record = cg.load(tmp_path / "g.json")
    assert (record.opt_lower, record.opt_upper) == (3, 3)


def test_numpy_integers_and_frozen_dataclasses_are_welcome(tmp_path):
    @dataclass(frozen=True)
    class Frozen(LastOpen):
        opponents = "yao"

    cg.save(cg.run(Frozen(), "yao", d=np.int64(2), seed=np.int64(1)), tmp_path / "g.json")
    assert cg.load(tmp_path / "g.json").covered == 20


def test_the_traces_witness_keeps_up_with_the_start_of_a_random_list():
    trace = cg.run("next-fit", "uniform:n=2000").trace
    assert all(trace.opt_lower[t] >= 0.8 * trace.opt_upper[t] for t in (150, 300, 1000))
