from collections import Counter
from fractions import Fraction as F
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import Grouper, Scripted, brute_opt

import covergame as cg
from adversaries.lower_bound import LowerBound, Yao
from covergame import prove
from game.play.match import Match
from players.quota import advise

TABLE = [
    (2, 3, "6/11", "1/2", 36, 6, 5, 18, "4/11"),
    (2, 4, "1/2", "1/2", 64, 8, 8, 32, "3/8"),
    (2, 6, "6/13", "4/9", 144, 12, 18, 72, "5/13"),
    (2, 10, "10/23", "17/40", 400, 20, 50, 200, "9/23"),
    (2, 100, "25/62", "8041/20000", 40000, 200, 5000, 20000, "99/248"),
    (3, 7, "14/43", "107/343", 1372, 14, 115, 686, "562/2107"),
    (4, 6, "6/23", "1/4", 5184, 12, 324, 2592, "5/23"),
]
SIZES = [(2, 2), (2, 3), (2, 5), (2, 7), (3, 2), (3, 3), (3, 4), (4, 2), (4, 3), (5, 2)]
players = st.builds(Grouper, st.lists(st.integers(1, 9), min_size=1, max_size=12)) | st.builds(
    Scripted, st.lists(st.integers(0, 99), min_size=1)
)


def bound(d, k):
    return F(2 * k, (2 * d + 1) * k - 2 * d)


@pytest.mark.parametrize(("d", "k", "v", "par", "n", "greedy", "split", "opt", "expects"), TABLE)
def test_the_reference_games(d, k, v, par, n, greedy, split, opt, expects):
    for player, covered in (("next-fit", greedy), ("partition", split)):
        game = cg.run(player, f"lower-bound:k={k}", d)
        assert (len(game.items), game.covered, game.ending) == (n, covered, "X2")
        assert game.opt_lower == game.opt_upper == opt
    proof = prove(f"yao:k={k}", d, "partition")
    assert (proof.bound, proof.par, proof.expected_ratio) == (F(v), F(par), F(expects))
    assert prove(f"yao:k={k}", d, "next-fit").expected_ratio == F(v)
    assert cg.run("quota", f"lower-bound:k={k}", d).ratio_lower == F(par)


@given(st.sampled_from(SIZES), players)
def test_theorem_5_1_no_player_beats_par_or_the_bound(size, player):
    d, k = size
    adversary = LowerBound(k)
    assert cg.run(player, adversary, d).ratio_upper <= adversary.par() <= bound(d, k)


@given(st.sampled_from(SIZES), players)
def test_theorem_5_2_no_player_expects_more_than_the_bound(size, player):
    d, k = size
    weights = prove(f"yao:k={k}", d).weights
    ratios = {
        name: cg.run(player, LowerBound(k, name), d, effort=0).ratio_upper for name in weights
    }
    assert sum(weights[name] * ratios[name] for name in weights) <= bound(d, k)


@pytest.mark.parametrize(("d", "k"), [*SIZES, (8, 100)])
def test_the_weights_have_their_closed_form(d, k):
    v, proof = bound(d, k), prove(f"lower-bound:k={k}", d)
    levels = [f"Y{d - 1 - j}" for j in range(1, d - 1)] + ["stop"]
    weights = {name: v * (1 - F(2 if j == 0 else 1, k)) for j, name in enumerate(levels)}
    assert proof.weights == {"X2": v, "X3": v / 2, **weights}
    assert proof.bound == v > proof.limit == F(2, 2 * d + 1)


@pytest.mark.parametrize(("d", "k"), SIZES)
def test_opt_is_exact_after_every_move_of_every_ending(d, k):
    n = 2 * k**d
    needs = {"stop": 0, "X2": 1, "X3": 2, **{f"Y{i}": k ** (d - i - 1) for i in range(1, d - 1)}}
    for ending, need in needs.items():
        game = cg.run("partition", f"lower-bound:k={k},ending={ending}", d, effort=0)
        moves = [(min(t, n), max(t - n, 0)) for t in range(len(game.items) + 1)]
        opt = [s + (t - s * need) // k ** (d - 1) for t, s in moves]
        assert game.trace.opt_lower.tolist() == game.trace.opt_upper.tolist() == opt
        assert (game.ending, game.opt_lower, game.opt_upper) == (ending, opt[-1], opt[-1])
        assert len(game.phases[0].witness) == 2 * k


def test_opt_of_the_smallest_game_agrees_with_brute_force():
    game = cg.run("next-fit", "lower-bound:k=2,ending=X3")
    assert game.opt_upper == brute_opt([tuple(item) for item in game.items[:11]]) == 4


@pytest.mark.parametrize(("d", "k"), SIZES)
def test_quota_reaches_par_under_every_ending(d, k):
    proof = prove(f"lower-bound:k={k}", d, "quota")
    assert min(proof.ratios.values()) == proof.par


@pytest.mark.parametrize("k", [3, 4, 5])
def test_par_is_the_best_of_all_ways_to_fill_bins(k):
    n = 2 * k * k
    best = max(
        min(F(m, 2 * k), F(m + z2, k * k), F(n - (k - 1) * m - z2, n))
        for m, z2 in product(range(2 * k + 1), range(k * k + 1))
        if k * m + 2 * z2 <= n
    )
    assert prove(f"lower-bound:k={k}").par == best


def test_a_hint_makes_the_best_of_a_spoiled_opening():
    game = Match(None, LowerBound(5), 2)
    game.play(lambda item, bins: 0, moves=15)
    game.play(lambda item, bins: next(advise(game.board.items[0], item, bins))[0])
    # 35 items are left: 3 more bins of 5, 6 of 2 and 8 of 1 cost exactly that.
    assert game.record("", "").ratio_lower == F(18, 50)


def test_yao_draws_its_ending_by_the_weights_whoever_plays():
    endings = [cg.run("next-fit", Yao(3), seed=seed, effort=0).ending for seed in range(440)]
    for name, weight in prove("yao:k=3").weights.items():
        assert Counter(endings)[name] / 440 == pytest.approx(weight, abs=0.07)
    assert [cg.run("random-split", "yao:k=3", seed=s).ending for s in range(30)] == endings[:30]


class Halves(cg.StagedAdversary):
    def plan(self):
        endings = [cg.Stage("stop"), cg.Stage("crumbs", [F(1, 100)], 20)]
        return cg.Stage("nearly", [F(99, 100)], 20, then=endings)


def test_a_users_staged_adversary_gets_a_bound_and_witnesses_without_recipes():
    record = cg.run("next-fit", adversary := Halves(), d=1)
    assert (record.ending, record.covered, record.opt_lower, record.opt_upper) == (
        "crumbs",
        10,
        20,
        20,
    )
    assert (adversary.bound(), adversary.par()) == (F(2, 3), F(13, 20))


def test_a_recipe_that_covers_nothing_is_refused():
    class Boasts(cg.StagedAdversary):
        def plan(self):
            return cg.Stage("halves", [0.5], 10, recipe=[1])

    with pytest.raises(cg.StrategyError, match="recipe of halves does not cover"):
        cg.run("next-fit", Boasts(), d=1)
