import math
from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import lists

import covergame as cg
from game.exact.items import Items
from players.partition import Splitter


def split(rows, eps):
    splitter = Splitter(tuple(range(len(rows[0]))), float(eps))
    return [splitter.part(item) for item in Items.of(rows)]


def block_of(row, eps):
    alpha = (len(row) + eps) / (len(row) + len(row) * eps)
    return tuple(math.floor(math.log(x) / math.log(alpha)) if x else math.inf for x in row)


def paper_split(rows, eps):
    """A(d, ε), written out as §3 has it."""
    d = len(rows[0])
    parts, seen, handed = [0] * len(rows), Counter(), {}
    for t, row in enumerate(rows if d > 1 else ()):
        block = block_of(row, eps)
        k = min(range(d), key=lambda i: (-block[i], i))
        seen[block] += 1
        if seen[block] % d == 0:
            parts[t] = k
        else:
            handed.setdefault(k, []).append(t)
    for k, ts in handed.items():
        below = paper_split([rows[t][:k] + rows[t][k + 1 :] for t in ts], max(eps**2, 1e-6))
        for t, part in zip(ts, below, strict=True):
            parts[t] = part + (part >= k)
    return parts


def repeated(d):
    """Few kinds of item, many times over, so that blocks fill."""
    kinds = st.lists(
        st.tuples(*[st.sampled_from([0, 1, 0.013, 0.3, 0.31, 0.77])] * d), min_size=1, max_size=4
    )
    return kinds.flatmap(lambda menu: st.lists(st.sampled_from(menu), min_size=1, max_size=60))


@given(lists(1, 60))
def test_observation_4_1_greedy_covers_half_the_sum_less_one(rows):
    assert (
        cg.run("next-fit", cg.FixedList(rows), effort=0).covered >= sum(x for (x,) in rows) / 2 - 1
    )


@given(st.integers(1, 7).flatmap(repeated), st.sampled_from([0.1, 0.45]))
def test_the_splitter_is_the_recursive_algorithm_of_section_3(rows, eps):
    assert split(rows, eps) == paper_split(rows, eps)


@given(st.integers(2, 5).flatmap(repeated))
def test_every_dth_item_of_a_block_goes_to_its_smallest_coordinate(rows):
    d, parts = len(rows[0]), split(rows, 0.1)
    for block, count in Counter(block_of(row, 0.1) for row in rows).items():
        got = [part for row, part in zip(rows, parts, strict=True) if block_of(row, 0.1) == block]
        assert got.count(block.index(max(block))) == count // d


@given(st.integers(2, 4).flatmap(lambda d: lists(d, 4)), st.integers(1, 600))
def test_theorem_3_1_each_part_gets_its_share(kinds, copies):
    # The theorem's constant pays for every block. A list of few kinds pays only for its own.
    rows, d = kinds * copies, len(kinds[0])
    parts = split(rows, F(1, 10))
    for i in range(d):
        share = sum(
            row[i] * count
            for (row, part), count in Counter(zip(rows, parts, strict=True)).items()
            if part == i
        )
        assert share >= F(9, 10) / d * copies * sum(row[i] for row in kinds) - d * len(kinds)


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("player", ["partition", "random-split"])
def test_theorem_4_2_covers_a_2dth_of_q_where_greedy_covers_nothing(player, d):
    rows = [[int(i == j) for j in range(d)] for i in range(d) for _ in range(600)]
    assert cg.run("next-fit", cg.FixedList(rows)).covered == 1
    assert cg.run(player, cg.FixedList(rows)).covered >= 0.9 * 600 / (2 * d)


def test_partition_plays_in_many_dimensions():
    assert cg.run("partition", cg.FixedList([[1] * 60] * 180), effort=0).covered >= 1


@pytest.mark.parametrize(("d", "rate"), [(1, 0.36788), (2, 0.31676), (3, 0.29021)])
def test_next_fit_covers_the_known_share_of_uniform_items(d, rate):
    record = cg.run("next-fit", "uniform:n=50000", d, effort=0)
    assert record.covered / 50000 == pytest.approx(rate, abs=0.002)
