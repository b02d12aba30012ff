"""The solver's witnesses and bounds are true, and its quick form is good and repeatable."""

import subprocess
import sys
from fractions import Fraction as F
from functools import cache
from itertools import count, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import any_lists, brute_opt

import covergame as cg
from game.exact.items import Items
from game.exact.vector import Vector
from game.optimum.solver.anytime import find_optimum
from game.optimum.solver.cheap_covers import list_covers
from game.optimum.solver.cover_program import CoverProgram
from game.optimum.solver.covers import find_types
from game.optimum.solver.estimate import estimate
from game.optimum.solver.exhaustive_search import exhaust
from game.optimum.upper_bounds import upper_bound


def finish(steps):
    """What a search returns when it is left to run."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def uniform(n, d, seed=0, top=10**6):
    return Items.over(np.random.default_rng(seed).integers(top + 1, size=(n, d)), 10**6)


def runs(*pairs):
    return Items.of_runs([(Vector(item), copies) for item, copies in pairs], len(pairs[0][0]))


def proved(items):
    solution = find_optimum(items, lambda incumbent: True)
    assert solution.covered == solution.opt_upper
    return solution.covered


@given(any_lists(8))
def test_the_solver_agrees_with_brute_force(rows):
    assert proved(Items.of(rows)) == brute_opt(rows)


@cache
def lists_that_formulas_miss(how_many):
    found = (uniform(9, 1 + seed % 4, seed) for seed in count())
    hard = (items for items in found if estimate(items).covered < upper_bound(items)[0])
    return [next(hard) for _ in range(how_many)]


def test_the_solver_agrees_with_brute_force_where_no_formula_is_tight():
    for items in lists_that_formulas_miss(6):
        assert proved(items) == brute_opt(list(items))


def test_false_duals_cannot_make_a_false_bound(monkeypatch):
    honest, rng = CoverProgram.relax, np.random.default_rng(0)

    def lying(program):
        value, duals = yield from honest(program)
        return value, duals * rng.uniform(0.7, 1.1, len(duals))

    monkeypatch.setattr(CoverProgram, "relax", lying)
    for items in lists_that_formulas_miss(6):
        steps = count()
        solution = find_optimum(items, lambda incumbent, steps=steps: next(steps) < 1000)
        assert solution.covered <= brute_opt(list(items)) <= solution.opt_upper


@pytest.mark.parametrize(("last", "opt"), [(1, 3), (F(1, 2), 2)])
def test_opt_turns_on_differences_that_no_float_sees(last, opt):
    tiny = F(1, 10**30)
    rows = [[1 - tiny], [1 - 2 * tiny], [1 - 3 * tiny], [last * tiny], [2 * tiny], [3 * tiny]]
    assert proved(Items.of([*rows, [tiny / 4]])) == opt


def test_exhaustion_closes_a_gap_that_the_linear_program_leaves():
    # Any two items of one triangle cover a bin, so halves of covers make 3 and whole ones 2.
    triangles = [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5]]
    # A coordinate for each maximal set that holds no edge: its two items have 0 there.
    free = list(product(range(3), range(3, 6)))
    rows = [[int(item not in pair) for pair in free] for item in range(6)]
    assert all(min(np.add(rows[i], rows[j])) >= 1 for i, j in triangles)
    assert upper_bound(Items.of(rows))[0] > 2
    assert proved(Items.of(rows)) == brute_opt(rows) == 2


@given(any_lists(6), st.data(), st.sampled_from([1, 3, 1000]), st.sampled_from([1, 4, 1000]))
def test_a_listing_misses_no_cover_below_its_floor(rows, data, most, beam):
    types = finish(find_types(Items.of(rows + rows[:2])))
    prices = np.array([data.draw(st.integers(0, 9)) for _ in types.counts])
    listing = finish(list_covers(types, prices, 20, most, beam))
    assert listing.floor == 20 or min(most, beam) < 1000
    listed = [[dict(cover).get(t, 0) for t in range(len(prices))] for cover in listing.covers]
    assert [copies @ prices for copies in listed] == listing.prices
    assert all(min(np.array(copies, object) @ types.sizes) >= types.unit for copies in listed)
    for copies in map(np.array, product(*(range(c + 1) for c in types.counts))):
        if min(copies.astype(object) @ types.sizes) >= types.unit:
            assert copies @ prices >= listing.least
            assert copies @ prices >= listing.floor or any((copies >= c).all() for c in listed)


@given(any_lists(7), st.data())
def test_exhaustion_finds_opt_and_no_more_at_any_prices(rows, data):
    types, opt = finish(find_types(Items.of(rows))), brute_opt(rows)
    prices = np.array([data.draw(st.integers(0, 9)) for _ in types.counts])
    listing = finish(list_covers(types, prices, 100, 1000, 1000))
    assert finish(exhaust(types.counts, prices, listing, opt + 1)) is None
    picked = finish(exhaust(types.counts, prices, listing, opt))
    assert types.label((cover, 1) for cover in picked).max() + 1 == opt


def test_a_long_list_of_few_types_is_settled():
    # A bin takes two of the first, or one with two of the second, or three of the second.
    assert proved(runs((["0.55"], 10_000), (["0.35"], 15_000))) == 10_000


def test_the_solver_finds_planted_bins_without_being_told():
    assert proved(cg.run("next-fit", "planted:n=45,pieces=3", 3, effort=0).items) == 15


def test_ctrl_c_returns_the_best_so_far():
    items, seen = uniform(300, 6), []

    def impatient(incumbent):
        seen.append(incumbent.covered)
        if len(seen) == 400:
            raise KeyboardInterrupt
        return True

    solution = find_optimum(items, impatient)
    assert seen[0] < seen[-1] == solution.covered < solution.opt_upper


def test_the_quick_form_reaches_093_q_on_uniform_pairs():
    items = uniform(100_000, 2)
    solution = estimate(items)
    assert solution.covered >= F(93, 100) * items.q
    assert (solution.witness.covered_at <= 10_000).sum() >= 0.9 * items[:10_000].q


@given(any_lists(8))
def test_the_quick_form_brackets_opt(rows):
    solution = estimate(Items.of(rows))
    assert solution.covered <= brute_opt(rows) <= solution.opt_upper


@pytest.mark.parametrize(
    ("items", "share"),
    [
        (lambda: uniform(30_000, 2, top=2000), 0.95),
        (lambda: uniform(60, 1000), 0.4),
        (lambda: runs((["0.999", "0.01"], 3000), (["0.001", 1], 3000)), 1),
        (lambda: runs(([0, 0], 900), ([1, 0], 900), ([0, "1/3"], 900)), 1),
        (lambda: Items.of([[F(k // 3, k)] for k in range(10**6, 10**6 + 400)]), 0.7),
        (lambda: Items([], 3), 1),
    ],
    ids=["specks", "d=1000", "two runs", "zeros", "inexact", "empty"],
)
def test_the_quick_form_copes_with_odd_lists(items, share):
    solution = estimate(items())
    assert solution.opt_upper >= solution.covered >= share * solution.opt_upper


def test_more_effort_narrows_opt_and_each_effort_repeats_itself():
    items = uniform(40, 3, seed=1)
    little, much = estimate(items), estimate(items, 3)
    assert little.covered <= much.covered == much.opt_upper < little.opt_upper
    assert estimate(items).witness.bins == little.witness.bins
    assert estimate(items, 3).witness.bins == much.witness.bins


def test_an_ordinary_run_does_not_load_the_lp_solver():
    code = "import sys, covergame as cg; cg.run('next-fit', 'uniform:n=50'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "game.optimum.solver.estimate" in loaded.split()
    assert "highspy" not in loaded


def test_a_list_of_two_item_types_gets_its_opt_by_default():
    record = cg.run("next-fit", runs((["1/10", "4/5"], 61), (["1997/3000", "1/1000"], 61)))
    assert (record.opt_lower, record.opt_upper, record.proof) == (30, 30, "solver")


@pytest.mark.parametrize(("types", "d"), [(2, 2), (3, 1), (5, 3), (12, 2)])
def test_a_few_item_types_in_any_order_get_their_opt_by_default(types, d):
    rng = np.random.default_rng(types)
    items = Items.over(rng.integers(1000, size=(types, d))[rng.integers(types, size=400)], 1000)
    solution = estimate(items)
    assert solution.covered == solution.opt_upper == proved(items)
