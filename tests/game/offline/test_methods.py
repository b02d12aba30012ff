"""The off-line algorithms keep their guarantees, and their hard lists hold them to it."""

from fractions import Fraction as F
from itertools import product
from math import floor, log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import brute_opt, covers, fractions, lists

import covergame as cg
from game.exact.integer_matrix import integer_matrix
from game.exact.items import Items
from game.offline.coloring import derandomized, mu
from game.offline.compact_sum import _round_shares, compact_sum, lemma_8_2, proposition_8_1
from game.offline.methods import METHODS


def q_of(rows):
    return min(map(sum, zip(*rows, strict=True)))


def solved(rows, method, **more):
    """The bins of a method, after checking them with plain fractions."""
    result = cg.solve(rows, method=method, **more)
    used = [index for members in result.bins for index in members]
    assert len(used) == len(set(used))
    assert all(covers([rows[index] for index in members]) for members in result.bins)
    assert result.covered == len(result.bins)
    return result.bins


def random_rows(seed, n, d, den=20, density=1.0):
    rng = np.random.default_rng(seed)
    nums = rng.integers(den + 1, size=(n, d)) * (rng.random((n, d)) < density)
    return [[F(num, den) for num in row] for row in nums.tolist()]


def rows_of(*texts):
    return [[F(value) for value in text.split()] for text in texts]


@given(lists(2, 40))
def test_b2_covers_half_of_q_less_seven_quarters(rows):
    assert len(solved(rows, "b2")) >= q_of(rows) / 2 - F(7, 4)


@pytest.mark.parametrize("seed", range(6))
def test_b2_spends_at_most_2_of_q_on_a_bin_when_the_sums_differ(seed):
    rows = [[a / (1 + seed), b][:: (-1) ** seed] for a, b in random_rows(seed, 300, 2)]
    q, sums = q_of(rows), [sum(column) for column in zip(*rows, strict=True)]
    bins = solved(rows, "b2")
    assert len(bins) >= q / 2 - F(7, 4)
    for members in bins[:-1]:
        assert min(sum(rows[i][j] for i in members) * q / sums[j] for j in (0, 1)) <= 2
    assert sum(map(len, bins)) == len(rows), "the garbage joins a bin"


def test_b2_treats_both_coordinates_alike():
    rows = rows_of(*["1/10 9/10"] * 60, *["1 3/5"] * 120)
    assert len(solved(rows, "b2")) == len(solved([row[::-1] for row in rows], "b2")) >= 62


def test_b2_puts_one_item_of_each_type_in_the_garbage():
    # q/2 − 5/4 is above 0 here, so the constant of Lemma 7.1 needs the garbage to be a bin.
    assert solved(rows_of("1/2 1/2", "1 1/2", "1/2 1", "1 1"), "b2") == [[0, 1, 2, 3]]


@given(st.data(), st.integers(1, 4))
def test_proposition_8_1_keeps_the_sum_and_leaves_d_fractions(data, d):
    w = data.draw(st.lists(st.tuples(*[st.integers(-4, 4)] * d), min_size=1, max_size=12))
    before = [data.draw(fractions(6)) for _ in w]
    after = proposition_8_1(w, before)
    assert all(0 <= share <= 1 for share in after)
    assert sum(0 < share < 1 for share in after) <= d
    assert (np.array(after) @ np.array(w, object) == np.array(before) @ np.array(w, object)).all()


def assert_lemma_8_2(rows):
    chosen = lemma_8_2(*integer_matrix(Items.of(rows)))
    assert len(chosen) == len(set(chosen))
    for column in zip(*rows, strict=True):
        z = sum(column) / q_of(rows)
        assert z <= sum(column[j] for j in chosen) <= z + len(rows[0]) - 1


@given(st.integers(2, 4).flatmap(lists).filter(lambda rows: q_of(rows) >= 1))
def test_lemma_8_2_finds_a_subset_between_z_and_d_times_z(rows):
    assert_lemma_8_2(rows)


@pytest.mark.parametrize(
    "rows",
    [
        rows_of("1 1 9/10", "1 9/10 3/5", "1 7/10 1", "1 9/10 4/5"),
        rows_of("1 7/10 3/5", "1 1 1", "1 1/2 9/10", "1 1/2 4/5", "1 3/5 9/10"),
    ],
)
def test_lemma_8_2_drops_fractional_items_in_case_30(rows):
    assert_lemma_8_2(rows)
    x, unit = integer_matrix(Items.of(rows))
    whole, fractional = _round_shares(x, 1 / q_of(rows), lambda: None)
    assert len(lemma_8_2(x, unit)) < len(whole + fractional)


@given(st.integers(2, 5).flatmap(lambda d: lists(d, 30)))
def test_compact_sum_covers_q_over_d(rows):
    assert len(solved(rows, "compact-sum")) >= q_of(rows) // len(rows[0])


@pytest.mark.parametrize(("d", "density"), [(3, 1.0), (8, 0.5), (30, 0.2)])
def test_the_colourings_cover_what_theorem_6_1_promises(d, density):
    rows = random_rows(d, 400, d, den=1, density=density)
    colours = floor(q_of(rows) / mu(d))
    promise = colours * (1 - 1 / log(d))
    assert promise > 0
    assert promise <= len(solved(rows, "derandomized")) <= colours
    items = Items.of(rows)
    tries = [cg.solve(items, method="random-coloring", seed=seed) for seed in range(20)]
    assert promise <= np.mean([result.covered for result in tries]) <= colours
    assert colours == 1 or tries[0].bins != tries[1].bins


@given(st.integers(3, 5).flatmap(lambda d: lists(d, 12)), st.integers(1, 12))
def test_derandomized_keeps_its_promise_on_every_list(rows, copies):
    rows, d = sorted(rows * copies), len(rows[0])
    assert len(solved(rows, "derandomized")) >= floor(q_of(rows) / mu(d)) * (1 - 1 / log(d))


def test_derandomized_never_raises_the_estimator():
    items = Items.of(random_rows(1, 90, 3))
    x, c, t = items.grid.low / items.grid.unit, floor(items.q / mu(3)), log(mu(3))
    loads, values = np.zeros((c, 3)), []
    for done, colour in enumerate([*derandomized(items, lambda done: True), None]):
        to_come = np.prod(1 - 1 / c + np.exp(-t * x[done:]) / c, axis=0)
        values.append((np.exp(t * (1 - loads)) * to_come).sum())
        if colour is not None:
            loads[colour] += x[done]
    assert values[0] < c / log(3)
    assert (np.diff(values) <= 1e-12).all()


@pytest.mark.parametrize("method", ["derandomized", "random-coloring"])
def test_below_mu_there_is_one_colour(method):
    assert solved(rows_of("1 1", "1 1"), method) == [[0, 1]]


def test_a_long_method_stops_when_told_and_keeps_its_bins():
    labels = compact_sum(Items.of(random_rows(0, 100, 2)), lambda done: done < 0.5)
    assert 50 <= (labels >= 0).sum() < 60


@given(lists(1, 40))
def test_decreasing_covers_half_of_q_less_one(rows):
    assert len(solved(rows, "decreasing")) >= q_of(rows) / 2 - 1


@given(lists(1, 8))
def test_two_thirds_keeps_its_ratio_to_brute_force(rows):
    assert len(solved(rows, "two-thirds")) >= F(2 * (brute_opt(rows) - 1), 3)


@pytest.mark.parametrize(("pieces", "seed"), list(product([2, 3, 4, 7], range(3))))
def test_the_sorting_rules_keep_their_ratios_where_opt_is_planted(pieces, seed):
    def covered(method):
        name = f"planted:n={60 * pieces},pieces={pieces}"
        return cg.solve(name, method=method, seed=seed).covered

    assert covered("two-thirds") >= F(2 * (60 - 1), 3)
    assert covered("three-quarters") >= F(3 * (60 - 4), 4)


@given(lists(1, 6), st.integers(1, 20))
def test_three_quarters_keeps_its_ratio_to_any_witness(rows, copies):
    witnessed = max(copies * brute_opt(rows), len(solved(rows * copies, "two-thirds")))
    assert len(solved(rows * copies, "three-quarters")) >= F(3 * (witnessed - 4), 4)


def test_three_quarters_opens_with_the_larger_of_one_x_and_two_ys():
    rows = rows_of("9/10", "6/10", "4/10", "4/10", "3/10", "2/10", "1/10", "1/10")
    assert solved(rows, "three-quarters") == [[0, 7], [2, 3, 5, 6]]


def test_decreasing_covers_two_less_pi_squared_over_six_of_uniform_items():
    covered = cg.solve("uniform:n=40000", method="decreasing").covered
    assert covered / 40000 == pytest.approx(2 - np.pi**2 / 6, abs=0.004)


@pytest.mark.parametrize(
    ("adversary", "method", "covered", "opt"),
    [
        ("x-star:n=100", "b2", 50, 100),
        ("tight-decreasing:k=100", "decreasing", 100, 200),
        ("tight-two-thirds:k=100", "two-thirds", 201, 300),
        ("tight-three-quarters:k=100", "three-quarters", 301, 400),
    ],
)
def test_a_hard_list_holds_its_method_to_the_ratio(adversary, method, covered, opt):
    assert cg.solve(adversary, method=method).covered == covered
    game = cg.run("next-fit", adversary, effort=0)
    assert game.opt_lower == game.opt_upper == opt


def test_a_set_system_has_q_equal_to_d_and_a_falling_share_of_it_is_opt():
    shares = []
    for d in (3, 12):
        result = cg.solve("set-system", d, time_limit=600)
        assert len(result.items) == floor(d * log(d))
        assert {result.items.total(j) for j in range(d)} == {d}
        assert result.covered == result.opt_upper
        shares.append(result.covered / d)
    assert shares[0] > shares[1]


@pytest.mark.parametrize("name", METHODS)
def test_every_method_takes_an_empty_list_and_one_of_zeros(name):
    d = METHODS[name].min_d
    assert cg.solve([], d, method=name).bins == []
    assert cg.solve([[0] * d] * 5, method=name).bins == []
