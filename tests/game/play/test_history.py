from collections import Counter
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

import covergame as cg
from game.exact.items import Items
from game.play.history import History
from game.rules.board import Board

VALUES = [0, 1, Fraction(1, 3), Fraction(1, 2), Fraction(2, 3), 1 - Fraction(1, 10**30)]
MOVES = st.lists(st.tuples(*[st.sampled_from(VALUES)] * 2, st.integers(0, 6)), max_size=25)


@given(MOVES)
def test_the_groups_are_the_engines_bins_after_every_move(moves):
    board = Board(2)
    for *item, index in moves:
        board.place(item, min(index, len(board.bins)))
    history = History(Items(board.items, 2), board.moves, board.covered_at)
    for t in range(len(moves) + 1):
        bins, groups = Board.replay(2, board.items, board.moves[:t]).bins, history.groups(t)
        rows = [groups.row_of(index) for index in range(len(bins))]
        assert Counter(rows) == {row: group.size for row, group in enumerate(groups)}
        assert groups.row_of(len(bins)) is None
        for bin, row in zip(bins, rows, strict=True):
            group = groups[row]
            assert (group.count, group.load, group.covered) == (bin.count, bin.load, bin.covered)
            assert rows[group.bin] == row
        assert [g.covered for g in groups] == sorted(g.covered for g in groups)


def test_the_same_items_in_another_order_share_a_row():
    items = Items([cg.Vector([x]) for x in ("1/2", "1/3", "1/3", "0.5")], 1)
    assert [group.size for group in History(items, [0, 0, 1, 1], []).groups(4)] == [2]


def test_items_that_a_witness_leaves_out_are_in_no_bin():
    groups = History(Items.of([[1], ["1/2"], [1]]), [1, -1, 0], [3, 1]).groups(3)
    assert [(group.size, group.covered) for group in groups] == [(2, True)]
