import json
from fractions import Fraction as F
from functools import cache
from itertools import islice
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Scripted, brute_opt, covers

import covergame as cg
from covergame.catalog.make import make_player
from game.exact.items import Items
from game.exact.runs import runs_text
from game.search.certificate import Certified, SmallGame
from game.search.hunt import Hunt
from game.search.minimax import search

SAMPLE = Path(__file__).parents[2] / "samples" / "certificate-v1.json"


def solve(menu, moves, min_opt, budget=10**6):
    return search(SmallGame(Items.of(x.split(",") for x in menu.split()), moves, min_opt), budget)


def plain_minimax(menu, moves, min_opt):
    """No pruning, and the player may use covered bins too."""

    @cache
    def value(bins):
        sent = [item for bin in bins for item in bin]
        opt = brute_opt(sent)
        best = F(sum(map(covers, bins)), opt) if opt >= min_opt else F(1)
        for item in menu if len(sent) < moves else ():
            rooms = [*bins, ()]
            after = [
                [*rooms[:i], tuple(sorted([*b, item])), *rooms[i + 1 :]]
                for i, b in enumerate(rooms)
            ]
            best = min(best, max(value(tuple(sorted(filter(None, a)))) for a in after))
        return best

    return value(())


@pytest.mark.parametrize(
    ("menu", "moves", "min_opt", "value"),
    [
        ("1/10 4/5 9/10", 8, 3, "2/3"),
        ("1/10 4/5 9/10", 10, 4, "3/4"),
        ("15/16,1/2 1/16,1 0,1", 8, 2, "1/2"),
        ("15/16,1/2 1/16,1 0,1", 12, 3, "2/3"),
        ("9/10,1/3 1/10,1 0,1", 12, 2, "1/2"),
        ("3/4,1/4 1/4,3/4 1/2,1/2", 9, 2, "1/2"),
    ],
)
def test_small_games_have_their_reference_values(menu, moves, min_opt, value):
    outcome = solve(menu, moves, min_opt)
    assert outcome.lower == outcome.upper == F(value)


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(*[st.sampled_from([F(0), F(1, 4), F(1, 2), F(3, 4), F(1)])] * 2),
        min_size=1,
        max_size=3,
    ),
    st.integers(1, 5),
    st.integers(1, 2),
)
def test_the_search_agrees_with_plain_minimax(menu, moves, min_opt):
    outcome = search(SmallGame(Items.of(menu), moves, min_opt), 10**6)
    assert outcome.lower == outcome.upper == plain_minimax(tuple(menu), moves, min_opt)


@pytest.mark.parametrize("budget", [1, 300, 1500, 3000])
def test_a_search_out_of_budget_brackets_the_value(budget):
    outcome = solve("1/10 4/5 9/10", 10, 4, budget)
    assert outcome.positions <= budget
    assert outcome.lower <= F(3, 4) <= outcome.upper


def test_a_menu_too_long_for_the_budget_is_bounded_by_two_of_its_items():
    outcome = solve("15/16,1/2 1/16,1 0,1 1/2,1/2 1/3,1/3 1/4,1/4 1/5,1/5", 14, 4, 60_000)
    assert outcome.lower < outcome.upper < 1
    assert len({play for play in outcome.certificate.plays.values() if type(play) is int}) == 2


def test_a_menu_of_two_items_spends_the_rest_of_its_budget_on_the_lower_bound():
    outcome = solve("1/10 9/10", 24, 4, 20_000)
    assert (outcome.lower, outcome.upper) == (F(1, 18), F(5, 8))


CERTIFICATE = solve("1/10 4/5 9/10", 8, 3).certificate


@given(st.lists(st.integers(0, 8), min_size=8, max_size=8))
def test_no_player_beats_a_certificate(script):
    record = cg.run(Scripted(script), Certified(CERTIFICATE), effort=0)
    assert record.opt_lower >= 3
    assert record.ratio_upper <= F(2, 3)


def test_a_certificate_is_saved_drawn_verified_and_played(cli):
    menu = [
        "--item",
        "15/16,1/2",
        "--item",
        "1/16,1",
        "--item",
        "0,1",
        "--moves",
        8,
        "--min-opt",
        2,
    ]
    assert (
        cli("search", *menu, "--save", "c.json", "--dot", "c.dot", "--json").json["value"] == "1/2"
    )
    assert "no player holds more than 1/2" in cli("verify", "c.json").out
    assert "send (15/16, 1/2)" in Path("c.dot").read_text()
    assert F(cli("run", "hedge", "c.json", "--json").json["ratio_upper"]) <= F(1, 2)
    short = cli("search", *menu, "--budget", 10, "--json")
    assert short.json["value"] is None
    assert "budget of 10" in short.err


def test_a_version_1_certificate_opens(cli):
    assert "more than 1/2" in cli("verify", SAMPLE).out


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda c: c.update(value="1/3"), "claims 1/3"),
        (lambda c: c.update(moves=3), "more than 3 items"),
        (lambda c: c.update(min_opt=5), "endings give 1"),
        (lambda c: c["positions"].pop(), "no answer"),
        (lambda c: c["positions"][-1].update(loads=[["1/7", "1"]]), "add up to '1/7'"),
        (
            lambda c: next(p for p in c["positions"] if "witness" in p)["witness"][0].pop(),
            "witness",
        ),
        (
            lambda c: next(p for p in c["positions"] if "witness" in p)["witness"].append([0] * 9),
            "not sent",
        ),
    ],
)
def test_an_altered_certificate_is_rejected(cli, edit, message):
    edit(certificate := json.loads(SAMPLE.read_text()))
    Path("c.json").write_text(json.dumps(certificate))
    result = cli("verify", "c.json")
    assert result.status == 1
    assert message in result.err


@pytest.mark.parametrize(
    ("player", "d", "goal"), [("next-fit", 1, 0.55), ("next-fit", 2, 0.1), ("partition", 2, 0.3)]
)
def test_hunt_finds_a_bad_list_and_shrinks_it(player, d, goal):
    hunt = Hunt(lambda: make_player(player), d, 20, seed=0)
    next(_ for _ in islice(hunt.explore(), 5000) if hunt.ratio <= goal)
    found = hunt.ratio
    list(islice(hunt.shrink(), 300))
    record = hunt.play(hunt.best).record(player, runs_text(hunt.best))
    assert record.opt_lower >= 20
    assert record.ratio_upper == hunt.ratio <= found
    assert len(hunt.best) <= 3


def test_hunt_saves_a_record_that_verifies(cli):
    found = cli(
        "hunt", "next-fit", "--time-limit", 0.2, "--save", "g.json", "--trace", "t.csv", "--json"
    )
    assert found.json["opt_lower"] >= 20
    assert " of (" in found.json["adversary"]
    assert cli("verify", "g.json").status == 0
    assert len(Path("t.csv").read_text().splitlines()) == found.json["items"] + 1
