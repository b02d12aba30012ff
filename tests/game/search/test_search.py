import json
from fractions import Fraction as F
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Scripted, brute_opt, covers

import covergame as cg
from covergame.api.search import search as api_search
from game.exact.items import Items
from game.search import minimax
from game.search.certificate import Certified, SmallGame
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
    line = "--item 15/16,1/2 --item 1/16,1 --item 0,1 --moves 8 --min-opt 2"
    menu = line.split()
    saved = cli("search", *menu, "--save", "c.json", "--dot", "c.dot", "--json")
    assert saved.json["value"] == "1/2"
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


@pytest.mark.parametrize("budget", [1, 700, 1900, 2500, 9000])
def test_the_budget_counts_the_positions_that_are_checked(budget, monkeypatch):
    searched, checked = [], []
    spend, replies = minimax._Minimax.spend, SmallGame.replies
    monkeypatch.setattr(minimax._Minimax, "spend", lambda self: searched.append(spend(self)))
    monkeypatch.setattr(SmallGame, "replies", lambda *a: checked.append(a) or replies(*a))
    outcome = solve("1/20,1/10 1,0 0,1 1/3,1/7", 40, 2, budget)
    assert len(checked) < len(outcome.certificate.plays)
    assert len(searched) + len(outcome.certificate.plays) == outcome.positions <= budget


def test_search_from_python_is_the_command(cli):
    result = api_search(["1/10", 0.8, [F(9, 10)]], moves=8, min_opt=3)
    assert result.value == F(2, 3)
    line = "search --item 1/10 --item 4/5 --item 9/10 --moves 8 --min-opt 3 --json"
    assert {name: str(x) for name, x in result.summary().items()} == cli(*line.split()).json
    assert "2/3" in result._repr_html_()
    ends = [row for row in result.rows() if row["send"] is None]
    assert max(F(row["covered"], row["opt_lower"]) for row in ends) == F(2, 3)
    cg.save(result, "c.json")
    assert "more than 2/3" in cli("verify", "c.json").out
    assert api_search(["(1/10, 1)", "9/10,0"], 8, 3, budget=5).value is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("1/10", 8), "not a list of items"),
        (([], 8), "no items"),
        ((["1/2"], 2.5), "moves must be a whole number"),
        ((["1/2"], 61), "1 to 60 moves"),
        ((["1/2"], 4, 1, 0), "the budget must"),
        ((["1/2", "1,1"], 4), "item 1 has 2 coordinates"),
    ],
)
def test_a_bad_search_is_refused_with_its_cause(arguments, message):
    with pytest.raises(cg.InputError, match=message):
        api_search(*arguments)
